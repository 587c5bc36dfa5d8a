package bistable

import (
	"math"
	"sync"

	"fpflow/core/exact"
	"fpflow/core/metric"
	"fpflow/core/sde"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// showOneRun adds one run of each method and of S∞, and returns its N and M.
func showOneRun(p *lab.Plan, well study.System, truth study.Truth) study.Trial {
	n := lab.Param(p, keys.ShownParticles, lab.Paper, "N of the run shown", 1000, 400)
	m := lab.Param(p, keys.ShownInducing, lab.Paper, "M of the run shown", 150, 50)
	snapshots := well.SetSnapshots([]float64{0.005, 0.231, 1.244})
	var bins []study.Bins
	for _, t := range snapshots {
		bins = append(bins, binsAt(well, t))
	}
	show := func(r study.Run) []study.Probe { return []study.Probe{r.Cumulants(), r.Histograms(snapshots, bins)} }
	well.Add("figure", study.Many(truth.Paths), show)
	well.Compare("figure", []int{n}, []int{m}, 1, func(r study.Run) []study.Probe { return append(show(r), tracks(r)) })
	return study.Trial{N: n, M: m}
}

func sigmaOf(well study.System) float64 { return well.Equation.Noise[0].Value }

// binsAt spans both wells, or only the barrier while the cloud has had no time to leave it.
func binsAt(well study.System, t float64) study.Bins {
	const barrier, wells, count = 0.4, 1.8, 40
	sigma := sigmaOf(well)
	const fastestGrowth = 4 // the drift's slope on the barrier
	reach := math.Abs(well.Start.Mean[0]) + 4*math.Sqrt(well.Start.Cov.At(0, 0)+sigma*sigma*t)
	if reach*math.Exp(fastestGrowth*t) < barrier {
		return study.Bins{Lo: -barrier, Hi: barrier, Count: count}
	}
	return study.Bins{Lo: -wells, Hi: wells, Count: count}
}

// sweep measures both methods at every N and M: against the truth, and at T against the Gibbs law.
func sweep(p *lab.Plan, well study.System, truth study.Truth, measure study.Measure, shown study.Trial) {
	ns := lab.Param(p, keys.Particles, lab.Scripts, "particles N", study.Ladder(500, 2500), []int{200, 400})
	ms := lab.Param(p, keys.Inducing, lab.Scripts, "inducing points M", study.Ladder(50, 200), []int{25, 50})
	reps := p.Reps(lab.Scripts, 20, 3)
	gibbs := sync.OnceValue(func() exact.Density {
		return exact.Gibbs(study.DoubleWell, sigmaOf(well), -study.Wall, study.Wall, study.Cells)
	})
	well.Compare("sweep", ns, ms, reps, func(r study.Run) []study.Probe {
		atRest := study.Probe{Times: []float64{well.End}, Observe: func(_ int, x sde.Ensemble) error {
			r.Record("sweep", "w1_gibbs_final", metric.W1Density(x[0], gibbs().Edges, gibbs().Mass))
			return nil
		}}
		probes := []study.Probe{truth.Probe(r, "sweep", measure), atRest}
		if r.Has(shown.N, shown.M) {
			probes = append(probes, r.Roughness())
		}
		return probes
	})

	// A control: the corners of the sweep as the authors' script runs them.
	lab.Set(p, lab.Scripts, "control", "inducing points on a grid, λ = 1/N")
	for _, n := range study.Ends(ns) {
		control := well
		control.Grid, control.Lambda = true, 1/float64(n)
		control.Compare("control", []int{n}, study.Ends(ms), reps, func(r study.Run) []study.Probe {
			return []study.Probe{truth.Probe(r, "control", measure)}
		})
	}
}
