package multiplicative

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"fpflow/core/exact"
	"fpflow/core/sde"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

func plan(p *lab.Plan) {
	// The noise vanishes at the barrier, so the cloud stays in the right well and grows a long left tail.
	lab.Set(p, lab.Paper, "drift", "4x − 4x³")
	lab.Set(p, lab.Paper, "diffusion D", "sin²x, in Itô's sense")
	system := study.New(p, study.System{
		Name: "multiplicative", Variables: []string{"x"},
		Equation:    sde.Equation{Drift: study.DoubleWellForce, Noise: study.SineNoise},
		Start:       sde.Isotropic(lab.Set(p, lab.Scripts, "start std", 0.05), lab.Set(p, lab.Scripts, "start mean", 1.0)),
		End:         lab.Set(p, lab.Scripts, "horizon T", 4.5, 1.0),
		Step:        lab.Set(p, lab.Paper, "step dt", 0.001),
		LengthScale: lab.Set(p, lab.Paper, "length scale l", 0.25),
		Grid:        true,
	})
	paths := lab.Set(p, lab.Paper, "paths N∞", 35000, 15000)

	// Panels a to c: one run of each method.
	n, m := lab.Set(p, lab.Paper, "N of the run shown", 1000, 400), lab.Set(p, lab.Ours, "M of the run shown", 50)
	snapshots := lab.Set(p, lab.Paper, "snapshots", []float64{0.1, 3.2, 4.4}, []float64{0.1, 0.5, 1})
	bins := study.Bins{Lo: 0, Hi: 1.8, Count: 45}
	show := func(r study.Run) []study.Probe {
		return []study.Probe{r.Cumulants(), r.Histograms(snapshots, []study.Bins{bins, bins, bins})}
	}
	system.Add("figure", study.Many(paths), show)
	system.Compare("figure", []int{n}, []int{m}, 1, show)

	// Panels d to i: the distance to S∞ and to the finite-volume solution.
	ns := lab.Set(p, lab.Scripts, "particles N", study.Ladder(500, 2500), []int{200, 400})
	ms := lab.Set(p, lab.Scripts, "inducing points M", study.Ladder(50, 200), []int{25, 50})
	truth := system.Truth(paths, lab.Set(p, lab.Ours, "times at which W1 is measured", 100, 40))
	system.Compare("sweep", ns, ms, p.Reps(lab.Paper, 20, 3), func(r study.Run) []study.Probe {
		probes := []study.Probe{truth.Probe(r, "sweep", tailErrors, "q01_error", "q01_exact_error", "q99_error", "q99_exact_error")}
		if r.N == n && (r.M == 0 || r.M == m) {
			probes = append(probes, r.Roughness())
		}
		return probes
	})
}

// tailErrors compares the 1% and 99% quantiles with those of S∞ and of finite volumes.
func tailErrors(x, many []float64, density exact.Density) (errors []float64) {
	// Particle i of N, counted from 1, stands for the quantile (i − ½)/N.
	quantile := func(p float64, sorted []float64) float64 {
		return stat.Quantile(p+0.5/float64(len(sorted)), stat.LinInterp, sorted, nil)
	}
	for _, p := range []float64{0.01, 0.99} {
		errors = append(errors, math.Abs(quantile(p, x)-quantile(p, many)), math.Abs(quantile(p, x)-density.Quantile(p)))
	}
	return errors
}
