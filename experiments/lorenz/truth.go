package lorenz

import (
	"math"
	"slices"

	"fpflow/core/metric"
	"fpflow/core/sde"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// truth measures runs against S∞, which the first of them computes.
type truth struct {
	plan       *lab.Plan
	snapshot   float64
	times      []float64
	directions int
	many       func(*lab.Job) (reference, error)
}

// reference is S∞: its cloud at the snapshot, and its cumulants at each time.
type reference struct {
	cloud     sde.Ensemble
	cumulants [][]float64
}

func newTruth(p *lab.Plan, system study.System, paths int, snapshot, spacing float64, directions int) truth {
	times := system.Every(spacing)[1:]
	many := study.Shared(func(job *lab.Job) (many reference, err error) {
		keepCloud := study.Probe{Times: []float64{snapshot}, Observe: func(_ int, x sde.Ensemble) error {
			many.cloud = x.Clone()
			return nil
		}}
		keepCumulants := study.Probe{Times: times, Observe: func(_ int, x sde.Ensemble) error {
			many.cumulants = append(many.cumulants, cumulants(x))
			return nil
		}}
		err = study.Run{Job: job, System: system, Trial: study.Many(paths)}.Simulate(keepCloud, keepCumulants)
		return many, err
	})
	return truth{p, snapshot, times, directions, many}
}

// probes records a run's distance to S∞ at the snapshot, and the errors of its cumulants.
func (t truth) probes(r study.Run, table string) []study.Probe {
	distance := study.Probe{Times: []float64{t.snapshot}, Observe: func(_ int, x sde.Ensemble) error {
		many, err := t.many(r.Job)
		if err != nil {
			return err
		}
		r.Record(table, "sliced_w1", metric.SlicedW1(x, many.cloud, t.directions, t.plan.Stream("directions")))
		return nil
	}}
	probes := []study.Probe{distance, t.cumulantErrors(r, table, r.End)}
	if table == "errors" || table == "control" {
		probes = append(probes, t.stdErrors(r, table))
	}
	return probes
}

// cumulantErrors records each cumulant's absolute error, up to some time.
func (t truth) cumulantErrors(r study.Run, table string, end float64) study.Probe {
	var names []string
	for _, variable := range r.Variables {
		for _, cumulant := range study.CumulantNames {
			names = append(names, cumulant+"_"+variable+"_error")
		}
	}
	times := slices.DeleteFunc(slices.Clone(t.times), func(time float64) bool { return time > end+r.Step/2 })
	return r.Metrics(table, names, times, func(i int, x sde.Ensemble) ([]float64, error) {
		many, err := t.many(r.Job)
		if err != nil {
			return nil, err
		}
		errors := cumulants(x)
		for k := range errors {
			errors[k] = math.Abs(errors[k] - many.cumulants[i][k])
		}
		return errors, nil
	})
}

// stdErrors records the absolute error of each standard deviation over time, for the figure.
func (t truth) stdErrors(r study.Run, run string) study.Probe {
	return study.Probe{Times: t.times, Observe: func(i int, x sde.Ensemble) error {
		many, err := t.many(r.Job)
		if err != nil {
			return err
		}
		row := []any{run, r.Method, r.Rep, t.times[i]}
		for k, column := range x {
			trueStd := many.cumulants[i][k*len(study.CumulantNames)+1]
			row = append(row, math.Abs(metric.CumulantsOf(column).Std-trueStd))
		}
		r.Table("std_errors", "run", "method", "rep", "t", "x", "y", "z").Add(row...)
		return nil
	}}
}

// cumulants lists the four cumulants of each coordinate in turn.
func cumulants(x sde.Ensemble) (all []float64) {
	for _, column := range x {
		four := study.List(metric.CumulantsOf(column))
		all = append(all, four[:]...)
	}
	return all
}
