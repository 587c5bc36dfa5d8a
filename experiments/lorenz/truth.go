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
	cumulants [][]metric.Cumulants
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
		r.Record(table, "sliced_w1", measureShape(x, many.cloud, t.directions, t.plan.Stream("directions")))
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
	times := slices.DeleteFunc(slices.Clone(t.times), func(time float64) bool { return time > end+r.Step/2 })
	return r.Metrics(table, times, func(i int, x sde.Ensemble, record study.Record) error {
		many, err := t.many(r.Job)
		if err != nil {
			return err
		}
		for k, variable := range r.Variables {
			measureCumulants(variable, x[k], many.cumulants[i][k], record)
		}
		return nil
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
			row = append(row, math.Abs(metric.CumulantsOf(column).Std-many.cumulants[i][k].Std))
		}
		r.Table("std_errors", "run", "method", "rep", "t", "x", "y", "z").Add(row...)
		return nil
	}}
}

func cumulants(x sde.Ensemble) (all []metric.Cumulants) {
	for _, column := range x {
		all = append(all, metric.CumulantsOf(column))
	}
	return all
}
