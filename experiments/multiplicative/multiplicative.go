package multiplicative

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"fpflow/core/flow"
	"fpflow/core/metric"
	"fpflow/core/montecarlo"
	"fpflow/core/sde"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/internal/systems"
	"fpflow/experiments/lab"
)

// Figure 4. The noise vanishes on the barrier of a double well, so a cloud stays in the right
// well and grows a long left tail. Do deterministic particles still beat Monte Carlo, out in that tail too?
func plan(p *lab.Plan) {
	// The equation is dX = (4X − 4X³) dt + sin X dW, in Itô's sense.
	well := systems.Multiplicative(p)

	// D, the paper's method. Where the diffusion sin²x depends on the state, the particles follow
	// the drift less ½ (sin²x ∇ln p + ∇sin²x), with the score from a sparse kernel on a grid.
	well.D = func(r study.Run) sde.Integrator {
		return flow.Euler{Estimator: r.Estimator("flow"), Step: r.Step}
	}

	// S, Monte Carlo from the same start.
	well.S = func(r study.Run) sde.Integrator {
		return montecarlo.EulerMaruyama{Step: r.Step, Seed: r.Seed(), Workers: r.Workers}
	}

	// The truth comes in two forms: S∞, a run with many paths, and finite volumes.
	truth := well.Truth(lab.Param(p, keys.Paths, lab.Paper, "paths N∞", 35000, 15000))

	shown := showOneRun(p, well, truth)   // panels a to c
	sweep(p, well, truth, measure, shown) // panels d to i, over N and M
}

// measure compares a sorted sample with the truth at one time: by the Wasserstein distance W1,
// and in the tails by the 1% and 99% quantiles.
func measure(x []float64, truth study.Law, record study.Record) {
	record("w1", metric.W1(x, truth.Paths))
	record("w1_exact", metric.W1Density(x, truth.Density.Edges, truth.Density.Mass))

	tail := func(name string, p float64) {
		record(name+"_error", math.Abs(quantile(p, x)-quantile(p, truth.Paths)))
		record(name+"_exact_error", math.Abs(quantile(p, x)-truth.Density.Quantile(p)))
	}
	tail("q01", 0.01)
	tail("q99", 0.99)
}

// quantile lets particle i of N, counted from 1, stand for the quantile (i − ½)/N.
func quantile(p float64, sorted []float64) float64 {
	return stat.Quantile(min(1, p+0.5/float64(len(sorted))), stat.LinInterp, sorted, nil)
}
