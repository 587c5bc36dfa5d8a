package estimators

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/score"
	"fpflow/core/sde"
	"fpflow/experiments/lab"
)

// Sections 5 and 7.3 derive several estimators of the score ∇ln p, and the paper's figures use only one.
// How accurate is each, and what does it cost? Nothing moves here: we draw samples whose score is known.
func plan(p *lab.Plan) {
	lab.Set(p, lab.Ours, "Gaussian and banana", "x ~ N(0, 1), y ~ N(x/2 + c·x², 1), with c = 0 and ½")
	lab.Set(p, lab.Ours, "mixture", "N(−1, ½²) and N(1, ½²) in equal parts")
	gaussian, banana, twoPeaks := density{"Gaussian", bent(0)}, density{"banana", bent(0.5)}, density{"mixture", mixture}

	c := newContest(p)
	c.accuracy(gaussian, banana, twoPeaks)
	c.timing(banana)

	// Section 5 also lets an estimator start from a reference function r, which should drop out.
	c.effectOfReference(twoPeaks)
}

// candidates returns the estimators for a sample. The sparse and the gradient-field one get the same inducing points.
func (c contest) candidates(x sde.Ensemble, inducing func() score.Placement) []candidate {
	l := c.lengthScale(x)
	return []candidate{
		{"polynomial", &score.Linear{Basis: score.Polynomial{Degree: c.degree}}},
		{"radial", &score.Linear{Basis: score.Radial{Centres: score.Grid(c.centres), LengthScale: l}, Lambda: c.lambda}},
		{"trigonometric", &score.Linear{Basis: score.Trigonometric{Order: c.order}}},
		{"full kernel", &score.Kernel{LengthScale: l, Lambda: c.lambda}},
		{"sparse kernel", &score.Sparse{Inducing: inducing(), LengthScale: l, Lambda: c.lambda}},
		{"gradient field", &score.Potential{Inducing: inducing(), LengthScale: l, Lambda: c.lambda}},
	}
}

// measure is the RMS difference between two fields, relative to the second.
func measure(got, want sde.Ensemble) float64 {
	a, b := slices.Concat(got...), slices.Concat(want...)
	return floats.Distance(a, b, 2) / floats.Norm(b, 2)
}

// density draws samples, and knows their score.
type density struct {
	name string
	draw func(n int, rng *rand.Rand) (x, truth sde.Ensemble)
}

// bent is x ~ N(0, 1) and y ~ N(x/2 + curvature·x², 1).
func bent(curvature float64) func(int, *rand.Rand) (x, truth sde.Ensemble) {
	return func(n int, rng *rand.Rand) (x, truth sde.Ensemble) {
		x, truth = sde.Isotropic(1, 0, 0).Sample(n, rng), sde.NewEnsemble(2, n)
		for i, u := range x[0] {
			noise := x[1][i]
			x[1][i] += u/2 + curvature*u*u
			truth[0][i], truth[1][i] = -u+noise*(0.5+2*curvature*u), -noise
		}
		return x, truth
	}
}

// mixture is N(−1, ½²) and N(1, ½²) in equal parts.
func mixture(n int, rng *rand.Rand) (x, truth sde.Ensemble) {
	x, truth = sde.Isotropic(0.5, 0).Sample(n, rng), sde.NewEnsemble(1, n)
	for i := range x[0] {
		x[0][i] += float64(2*rng.IntN(2) - 1)
		truth[0][i] = 4 * (math.Tanh(4*x[0][i]) - x[0][i])
	}
	return x, truth
}
