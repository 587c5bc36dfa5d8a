package ou2d

import (
	"math"

	"gonum.org/v1/gonum/stat/distmv"

	"fpflow/core/metric"
	"fpflow/core/sde"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// showOneRun adds one run of each method, and the analytic law.
func showOneRun(p *lab.Plan, ou study.System) {
	n := lab.Param(p, keys.Particles, lab.Paper, "particles N", 1000, 400)
	m := lab.Param(p, keys.Inducing, lab.Paper, "inducing points M", 100, 50)
	final := ou.Linear.At(ou.End)
	bins := study.Around(final.Mean[0], math.Sqrt(final.Cov.At(0, 0)), 35) // the two coordinates are alike
	plane := study.Plane{Name: "xy", A: 0, B: 1, X: bins, Y: bins}

	ou.Compare("figure", []int{n}, []int{m}, 1, func(r study.Run) []study.Probe {
		return []study.Probe{r.Cumulants(), r.Joint(ou.End, plane)}
	})
	p.Add("analytic", 0.01, func(job *lab.Job) error {
		for _, t := range ou.SeriesTimes() {
			law := ou.Linear.At(t)
			for k, variable := range ou.Variables {
				study.AddCumulants(job, study.Analytic, variable, t, metric.Cumulants{Mean: law.Mean[k], Std: math.Sqrt(law.Cov.At(k, k))})
			}
		}
		normal, definite := distmv.NewNormal(final.Mean, final.Cov, nil)
		if !definite {
			return sde.ErrCollapsed
		}
		plane.AddLaw(job, ou.End, func(x, y float64) float64 { return normal.Prob([]float64{x, y}) })
		return nil
	})
}

// mostTransported limits each cloud of an exact transport, whose time grows faster than the product of their sizes.
const mostTransported = 20_000

// sweep measures both methods at every N and M.
func sweep(p *lab.Plan, ou study.System) {
	ns := lab.Param(p, keys.Count("particles", 10, mostTransported), lab.Scripts, "particles N", study.Ladder(500, 2500), []int{200, 400})
	ms := lab.Param(p, keys.Inducing, lab.Paper, "inducing points M", study.Ladder(50, 200), []int{25, 50})
	draws := lab.Param(p, keys.Count("draws", 10, mostTransported), lab.Scripts, "draws from A for W1", 2000, 400)
	count := lab.Param(p, keys.Times, lab.Ours, "times at which W1 is measured", 10, 5)
	spacing := lab.Param(p, keys.Spacing, lab.Ours, "time between moment errors", 0.02)
	study.SetDivisor(p)

	times := ou.Every(ou.End / float64(count))[1:]
	laws := study.Laws(*ou.Linear, times)
	moments := ou.Against("sweep", ou.Every(spacing)[1:], measureMoments)
	second := func(list []int) int { return list[min(1, len(list)-1)] }
	ou.Compare("sweep", ns, ms, p.Reps(lab.Scripts, 20, 3), func(r study.Run) []study.Probe {
		shape := r.Metrics("sweep", times, func(i int, x sde.Ensemble, record study.Record) error {
			// Every trial of a repetition meets the same draws.
			return measureShape(r, x, laws()[i].Sample(draws, p.Stream("draws", r.Rep, i)), record)
		})
		probes := []study.Probe{shape, moments(r)}
		if r.Has(second(ns), second(ms)) { // the N and M of Figure 1
			probes = append(probes, r.Roughness())
		}
		return probes
	})
}
