package lorenz

import (
	"math"
	"math/rand/v2"

	"fpflow/core/flow"
	"fpflow/core/metric"
	"fpflow/core/montecarlo"
	"fpflow/core/sde"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/internal/systems"
	"fpflow/experiments/lab"
)

// Figure 8. A chaotic drift stretches a small cloud over the two wings of Lorenz's attractor.
// Can a smooth estimate of the score follow so thin a law, and better than Monte Carlo does?
func plan(p *lab.Plan) {
	// The equation is Lorenz63 with the same noise σ on each coordinate:
	//	dX = s (Y − X) dt       + σ dW₁
	//	dY = (X (ρ − Z) − Y) dt + σ dW₂
	//	dZ = (XY − βZ) dt       + σ dW₃
	lorenz := systems.Lorenz63(p)

	// D, the paper's method: the drift less (σ²/2) ∇ln p, with the score from a sparse kernel.
	lorenz.D = func(r study.Run) sde.Integrator {
		return flow.Euler{Estimator: r.Estimator("flow"), Step: r.Step}
	}

	// S, Monte Carlo from the same start. With many paths it is S∞, the only truth that there is here.
	lorenz.S = func(r study.Run) sde.Integrator {
		return montecarlo.EulerMaruyama{Step: r.Step, Seed: r.Seed(), Workers: r.Workers}
	}

	runs := newRuns(p, lorenz)
	runs.asInThePaper() // the figure

	// The controls.
	runs.withANarrowerKernel()     // this leaves the paper's settings
	runs.withOtherNoiseAndStarts() // this varies what the paper leaves open
}

// measureShape is the sliced W1 to S∞: the mean distance between the two clouds' shadows on random lines.
func measureShape(x, truth sde.Ensemble, directions int, rng *rand.Rand) float64 {
	return metric.SlicedW1(x, truth, directions, rng)
}

// measureCumulants records the errors in the mean, std, skewness and kurtosis of one coordinate.
func measureCumulants(variable string, x []float64, truth metric.Cumulants, record study.Record) {
	got, want := study.List(metric.CumulantsOf(x)), study.List(truth)
	for c, cumulant := range study.CumulantNames {
		record(cumulant+"_"+variable+"_error", math.Abs(got[c]-want[c]))
	}
}
