package bistable

import (
	"math"
	"slices"

	"fpflow/core/flow"
	"fpflow/core/metric"
	"fpflow/core/montecarlo"
	"fpflow/core/sde"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/internal/systems"
	"fpflow/experiments/lab"
)

// Figure 3. A narrow cloud starts on the barrier of a double well, and splits in two.
// Which stays nearer the true law: N deterministic particles, or N Monte Carlo paths?
func plan(p *lab.Plan) {
	// The equation is dX = (4X − 4X³) dt + σ dW.
	well := systems.Bistable(p)

	// D, the paper's method, has no noise. Each particle follows the drift less (σ²/2) ∇ln p,
	// and a sparse kernel estimates that score from the particles themselves.
	well.D = func(r study.Run) sde.Integrator {
		return flow.Euler{Estimator: r.Estimator("flow"), Step: r.Step}
	}

	// S, Monte Carlo, gives each path its own noise. It has the same start and step.
	well.S = func(r study.Run) sde.Integrator {
		return montecarlo.EulerMaruyama{Step: r.Step, Seed: r.Seed(), Workers: r.Workers}
	}

	// The paper's truth is S∞, a run with many paths. Beside it we solve the Fokker–Planck
	// equation by finite volumes.
	truth := well.Truth(lab.Param(p, keys.Paths, lab.Scripts, "paths N∞", 26000))

	shown := showOneRun(p, well, truth)   // panels a and b
	sweep(p, well, truth, measure, shown) // panels c to f, over N and M
}

// measure compares a sorted sample with the truth at one time, by the Wasserstein distance W1.
func measure(x []float64, truth study.Law, record study.Record) {
	record("w1", metric.W1(x, truth.Paths))
	record("w1_exact", metric.W1Density(x, truth.Density.Edges, truth.Density.Mass))

	// From a start on the barrier, each well should get half of the mass.
	left, _ := slices.BinarySearch(x, 0)
	record("imbalance", math.Abs(float64(left)/float64(len(x))-0.5))
}
