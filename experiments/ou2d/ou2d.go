package ou2d

import (
	"math"

	"gonum.org/v1/gonum/stat/distmv"

	"fpflow/core/exact"
	"fpflow/core/metric"
	"fpflow/core/sde"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// The process is linear, so its law is a Gaussian known at all times.
func setUp(p *lab.Plan, std, step float64) (study.System, exact.OU) {
	lab.Set(p, lab.Paper, "drift matrix", "[[−4, 1], [1, −4]]")
	lab.Set(p, lab.Scripts, "noise σ", 1)
	lab.Set(p, lab.Paper, "start mean", "(0.5, 0.5)")
	process := study.CoupledOU(2, 1, std)
	return study.New(p, study.System{
		Name: "ou2d", Variables: []string{"x", "y"}, Equation: process.Equation(), Start: process.Start,
		End: lab.Set(p, lab.Paper, "horizon T", 3.0), Step: step,
	}), process
}

// Figure 1: one run of each method, beside the analytic law.
func planRun(p *lab.Plan) {
	system, process := setUp(p, lab.Set(p, lab.Paper, "start std", 0.05), lab.Set(p, lab.Paper, "step dt", 0.001))
	n := lab.Set(p, lab.Paper, "particles N", 1000, 400)
	m := lab.Set(p, lab.Paper, "inducing points M", 100, 50)
	bins := study.Bins{Lo: -1.4, Hi: 1.4, Count: 35}
	plane := study.Plane{Name: "xy", A: 0, B: 1, X: bins, Y: bins}

	system.Compare("figure", []int{n}, []int{m}, 1, func(r study.Run) []study.Probe {
		return []study.Probe{r.Cumulants(), r.Joint(system.End, plane)}
	})
	p.Add("analytic", 0.01, func(job *lab.Job) error {
		for _, t := range system.SeriesTimes() {
			law := process.At(t)
			for k, variable := range system.Variables {
				study.AddCumulants(job, study.Analytic, variable, t, metric.Cumulants{Mean: law.Mean[k], Std: math.Sqrt(law.Cov.At(k, k))})
			}
		}
		final := process.At(system.End)
		normal, _ := distmv.NewNormal(final.Mean, final.Cov, nil) // the noise reaches both coordinates
		plane.AddLaw(job, system.End, func(x, y float64) float64 { return normal.Prob([]float64{x, y}) })
		return nil
	})
}

// Figure 2: the distance to the analytic law, over N and M.
func planSweep(p *lab.Plan) {
	system, process := setUp(p, lab.Set(p, lab.Scripts, "start std", 0.25), lab.Set(p, lab.Paper, "step dt", 0.001, 0.004))
	ns := lab.Set(p, lab.Scripts, "particles N", study.Ladder(500, 2500), []int{200, 400})
	ms := lab.Set(p, lab.Paper, "inducing points M", study.Ladder(50, 200), []int{25, 50})
	draws := lab.Set(p, lab.Scripts, "draws from A for W1", 2000, 400)
	times := system.Every(system.End / float64(lab.Set(p, lab.Ours, "times at which W1 is measured", 10, 5)))[1:]
	momentErrors := study.GaussianErrors("sweep", process, system.Every(lab.Set(p, lab.Ours, "time between moment errors", 0.02))[1:])
	study.SetDivisor(p)
	laws := study.Laws(process, times)

	// Every trial of a repetition meets the same draws.
	distance := func(r study.Run, i int, x sde.Ensemble) ([]float64, error) {
		w1, err := metric.Transport(r, x, laws()[i].Sample(draws, p.Stream("draws", r.Rep, i)))
		return []float64{w1}, err
	}
	system.Compare("sweep", ns, ms, p.Reps(lab.Scripts, 20, 3), func(r study.Run) []study.Probe {
		probes := []study.Probe{
			r.Metrics("sweep", []string{"w1"}, times, func(i int, x sde.Ensemble) ([]float64, error) { return distance(r, i, x) }),
			momentErrors(r),
		}
		if r.N == ns[1] && (r.M == 0 || r.M == ms[1]) { // the N and M of Figure 1
			probes = append(probes, r.Roughness())
		}
		return probes
	})
}
