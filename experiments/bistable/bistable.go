package bistable

import (
	"math"
	"slices"
	"sync"

	"fpflow/core/exact"
	"fpflow/core/metric"
	"fpflow/core/sde"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

func plan(p *lab.Plan) {
	// A narrow cloud on top of the barrier splits into the two wells.
	lab.Set(p, lab.Paper, "drift", "4x − 4x³")
	system := study.New(p, study.System{
		Name: "bistable", Variables: []string{"x"},
		Equation:    sde.Equation{Drift: study.DoubleWellForce, Noise: sde.Additive(lab.Set(p, lab.Paper, "noise σ", 1.0))},
		Start:       sde.Isotropic(lab.Set(p, lab.Paper, "start std", 0.05), lab.Set(p, lab.Paper, "start mean", 0.0)),
		End:         lab.Set(p, lab.Scripts, "horizon T", 5.0, 2.0),
		Step:        lab.Set(p, lab.Paper, "step dt", 0.001),
		LengthScale: lab.Set(p, lab.Paper, "length scale l", 0.5),
	})
	paths := lab.Set(p, lab.Scripts, "paths N∞", 26000)

	// Panels a and b: one run of each method.
	n, m := lab.Set(p, lab.Paper, "N of the run shown", 1000, 400), lab.Set(p, lab.Paper, "M of the run shown", 150, 50)
	snapshots := lab.Set(p, lab.Paper, "snapshots", []float64{0.005, 0.231, 1.244})
	bins := []study.Bins{{Lo: -0.4, Hi: 0.4, Count: 40}, {Lo: -1.8, Hi: 1.8, Count: 40}, {Lo: -1.8, Hi: 1.8, Count: 40}}
	show := func(r study.Run) []study.Probe { return []study.Probe{r.Cumulants(), r.Histograms(snapshots, bins)} }
	system.Add("figure", study.Many(paths), show)
	system.Compare("figure", []int{n}, []int{m}, 1, func(r study.Run) []study.Probe { return append(show(r), tracks(r)) })

	// Panels c to f: the distance to S∞, to the finite-volume solution, and at T to the Gibbs law.
	ns := lab.Set(p, lab.Scripts, "particles N", study.Ladder(500, 2500), []int{200, 400})
	ms := lab.Set(p, lab.Scripts, "inducing points M", study.Ladder(50, 200), []int{25, 50})
	reps := p.Reps(lab.Scripts, 20, 3)
	truth := system.Truth(paths, lab.Set(p, lab.Ours, "times at which W1 is measured", 100, 40))
	gibbs := sync.OnceValue(func() exact.Density { return exact.Gibbs(study.DoubleWell, 1, -study.Wall, study.Wall, study.Cells) })
	system.Compare("sweep", ns, ms, reps, func(r study.Run) []study.Probe {
		probes := []study.Probe{truth.Probe(r, "sweep", imbalance, "imbalance"), {
			Times: []float64{system.End},
			Observe: func(_ int, x sde.Ensemble) error {
				r.Record("sweep", "w1_gibbs_final", metric.W1Density(x[0], gibbs().Edges, gibbs().Mass))
				return nil
			},
		}}
		if r.N == n && (r.M == 0 || r.M == m) {
			probes = append(probes, r.Roughness())
		}
		return probes
	})

	// A control: the corners of the sweep as the authors' script runs them.
	lab.Set(p, lab.Scripts, "control", "inducing points on a grid, λ = 1/N")
	for _, n := range []int{ns[0], ns[len(ns)-1]} {
		control := system
		control.Grid, control.Lambda = true, 1/float64(n)
		control.Compare("control", []int{n}, []int{ms[0], ms[len(ms)-1]}, reps, func(r study.Run) []study.Probe {
			return []study.Probe{truth.Probe(r, "control", imbalance, "imbalance")}
		})
	}
}

// imbalance is how far the right well's mass is from ½.
func imbalance(x, _ []float64, _ exact.Density) []float64 {
	left, _ := slices.BinarySearch(x, 0)
	return []float64{math.Abs(float64(left)/float64(len(x)) - 0.5)}
}
