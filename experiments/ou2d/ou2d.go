package ou2d

import (
	"context"

	"fpflow/core/flow"
	"fpflow/core/metric"
	"fpflow/core/montecarlo"
	"fpflow/core/sde"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/internal/systems"
	"fpflow/experiments/lab"
)

// The equation is dX = AX dt + σ dW in the plane, with A = [[−4, 1], [1, −4]].
// It is linear, so the truth is a Gaussian that is known at all times.

// Figure 1. What does one run of each method look like, beside that Gaussian?
func planRun(p *lab.Plan) {
	ou := systems.NarrowOU(p)
	ou.D, ou.S = particles, paths
	showOneRun(p, ou)
}

// Figure 2. How far is each method from it, as N and M grow?
func planSweep(p *lab.Plan) {
	ou := systems.OU(p)
	ou.D, ou.S = particles, paths
	sweep(p, ou)
}

// particles is D, the paper's method. It has no noise: each particle follows the drift less
// (σ²/2) ∇ln p, and a sparse kernel estimates that score from the particles themselves.
func particles(r study.Run) sde.Integrator {
	return flow.Euler{Estimator: r.Estimator("flow"), Step: r.Step}
}

// paths is S, Monte Carlo with the same start and step.
func paths(r study.Run) sde.Integrator {
	return montecarlo.EulerMaruyama{Step: r.Step, Seed: r.Seed(), Workers: r.Workers}
}

// measureShape records the Wasserstein distance W1 to draws from the true law. In the plane
// that is the cost of the best transport from one cloud to the other.
func measureShape(ctx context.Context, x, draws sde.Ensemble, record study.Record) error {
	w1, err := metric.Transport(ctx, x, draws)
	record("w1", w1)
	return err
}

// measureMoments needs no draws: it compares the particles' mean and covariance with the law's own.
var measureMoments = study.GaussianErrors
