package particlecount

import (
	"cmp"

	"fpflow/core/flow"
	"fpflow/core/metric"
	"fpflow/core/montecarlo"
	"fpflow/core/sde"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/internal/systems"
	"fpflow/experiments/lab"
)

// Figure A3. The other figures fix N and compare errors. This one fixes the error:
// how many particles does each method need to reach it?
func plan(p *lab.Plan) {
	// The equation is dX = AX dt + σ dW in the plane, with A = [[−4, 0.5], [0.5, −4]].
	// It is linear, so the truth is a Gaussian that is known at all times.
	ou := systems.HighDimInThePlane(p)

	// D, the paper's method: the drift less (σ²/2) ∇ln p, with the score from a sparse kernel.
	ou.D = func(r study.Run) sde.Integrator {
		return flow.Euler{Estimator: r.Estimator("flow"), Step: r.Step}
	}

	// S, Monte Carlo.
	ou.S = func(r study.Run) sde.Integrator {
		return montecarlo.EulerMaruyama{Step: r.Step, Seed: r.Seed(), Workers: r.Workers}
	}

	// Each method gets more and more particles, until its error, averaged over time, has passed every threshold.
	thresholds := lab.Param(p, keys.Between("thresholds", 1e-6, 0.1), lab.Scripts, "thresholds on KL",
		[]float64{1e-3, 5e-4, 1e-4, 5e-5, 1e-5}, []float64{2e-3, 1e-3, 5e-4})
	climbLadders(p, ou, thresholds)
}

// measure is the divergence KL from the true law to the Gaussian with the moments of n particles:
// with their covariance divided by n, and by n − 1 as the authors have it.
func measure(moments sde.Gaussian, n int, truth sde.Gaussian) (plain, unbiased float64, err error) {
	plain, errPlain := metric.GaussianKL(truth, moments)
	unbiased, errUnbiased := metric.GaussianKL(truth, study.Unbiased(moments, n))
	return plain, unbiased, cmp.Or(errPlain, errUnbiased)
}
