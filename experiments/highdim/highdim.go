package highdim

import (
	"math"

	"fpflow/core/flow"
	"fpflow/core/montecarlo"
	"fpflow/core/sde"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/internal/systems"
	"fpflow/experiments/lab"
)

// Figure 5. The score is harder to estimate in more dimensions. How much of their lead
// over Monte Carlo do deterministic particles keep, from two dimensions to five?
func plan(p *lab.Plan) {
	// The equation is dX = AX dt + σ dW, where A has −4 on its diagonal and 0.5 off it.
	// It is linear, so the truth is a Gaussian that is known at all times.
	equation := systems.HighDim(p)
	ou := study.New(p, study.System{Step: lab.Param(p, keys.Step, lab.Paper, "step dt", 0.001, 0.005)})

	// D, the paper's method. Its kernel has the same M inducing points in every dimension.
	ou.D = func(r study.Run) sde.Integrator {
		return flow.Euler{Estimator: r.Estimator("flow"), Step: r.Step}
	}

	// S, Monte Carlo from the same start.
	ou.S = func(r study.Run) sde.Integrator {
		return montecarlo.EulerMaruyama{Step: r.Step, Seed: r.Seed(), Workers: r.Workers}
	}

	// The measure is the divergence KL from the true Gaussian to the one with the particles'
	// mean and covariance, and the errors of those two moments.
	sweep := newSweep(p, ou, equation, study.GaussianErrors)

	sweep.overDimensions() // the figure

	// The controls stay in the last dimension.
	sweep.withMoreInducingPoints() // this leaves the paper's settings
	sweep.fromOtherStarts()        // this varies what the paper leaves open
}

// horizon is the paper's rule for when to stop: the time, rounded up to a tenth, at which the
// true mean is within 1e-5 of zero. A start nearer zero than the paper's gets as long as that, for its covariance to settle.
func horizon(equation systems.Coupled, dim int) float64 {
	distance := max(math.Abs(equation.StartMean), 0.5)
	return math.Ceil(10*math.Log(distance/1e-5)/equation.Rate(dim)) / 10
}
