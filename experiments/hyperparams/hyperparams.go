package hyperparams

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/score"
	"fpflow/core/sde"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/lab"
)

// The estimator has three settings: the length scale l, the regularisation λ and the number M of
// inducing points. Which of them matters? Nothing moves here: we draw a sample whose score is known, and estimate it.

// Figure A1 resolves l, and goes past the range it draws so that a tenth of the best l,
// and ten times it, are measured too. The claims are judged here, on ten times the paper's 20 repetitions:
// with so few, their verdicts move with the seed.
func planScales(p *lab.Plan) {
	scales := lab.Param(p, keys.LengthScale, lab.Ours, "length scales l", decades(-2, 2, 1, 1.5, 2, 3, 5, 7))
	lambdas := lab.Param(p, keys.Lambda, lab.Ours, "regularisation λ", decades(-4, 1, 1))
	sweep(p, scales, lambdas, p.Reps(lab.Ours, 200, 2))
}

// Figure A2 resolves λ.
func planPenalties(p *lab.Plan) {
	scales := lab.Param(p, keys.LengthScale, lab.Ours, "length scales l", []float64{0.05, 0.1, 0.5, 1, 5, 10})
	lambdas := lab.Param(p, keys.Lambda, lab.Ours, "regularisation λ", decades(-4, 1, 1, 3))
	sweep(p, scales, lambdas, p.Reps(lab.Paper, 20, 2))
}

// logNormal draws n points with ln X ~ N(0, σ²). Their true score is −(1 + ln x / σ²) / x.
func logNormal(n int, sigma float64, rng *rand.Rand) (x sde.Ensemble, truth []float64) {
	x, truth = sde.Isotropic(sigma, 0).Sample(n, rng), make([]float64, n)
	for i, logX := range x[0] {
		x[0][i] = math.Exp(logX)
		truth[i] = -(1 + logX/(sigma*sigma)) / x[0][i]
	}
	return x, truth
}

// estimator is the paper's sparse kernel, with its inducing points on a grid. The sweep gives it each l and λ.
func estimator(m int) *score.Sparse { return &score.Sparse{Inducing: score.Grid(m)} }

// measure is the mean absolute error of the score, at the sample's points.
func measure(estimate, truth []float64) float64 {
	return floats.Distance(estimate, truth, 1) / float64(len(truth))
}
