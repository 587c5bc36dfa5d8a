package auto

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/internal/diff"
	"fpflow/core/internal/stepper"
	"fpflow/core/sde"
)

// EntropyRate estimates the rate of change of −∫p ln p from any ensemble x, as
//
//	E[∇·f] + ½ E[u·∇ln p],  u = ∇·(Dp)/p,
//
// which for constant noise is the formula of Section 4.1. It reports false where
// the rate is undefined: for a cloud that is flat in some direction, or not finite.
func EntropyRate(eq sde.Equation, t float64, x sde.Ensemble) (float64, bool) {
	stepper.Check(eq.Noise, x, []float64{t})
	dim, n := x.Dim(), x.Len()
	// With no drift the velocity is −u/2, and with unit noise u is the score.
	f := newField(sde.Equation{Drift: still, Noise: sde.Additive(slices.Repeat([]float64{1}, dim)...)}, x, 1)
	if f.renew(x) != nil || f.frame.rank < dim {
		return 0, false
	}
	f.basis.choose(&f.frame, x)
	score, u := x.Clone(), x.Clone()
	if f.eval(score, t, x) != nil {
		return 0, false
	}
	f.Noise, f.fits = eq.Noise, newFits(eq.Noise, dim, n, len(f.shares))
	if f.eval(u, t, x) != nil {
		return 0, false
	}
	rate := 0.0
	for k := range dim {
		rate += 2 * floats.Dot(u[k], score[k]) / float64(n)
	}
	if rate += diff.MeanDivergence(eq.Drift, t, x, score, u); !(math.Abs(rate) <= math.MaxFloat64) {
		return 0, false
	}
	return rate, true
}

// still is the drift 0.
func still(dst sde.Ensemble, _ float64, _ sde.Ensemble) {
	for _, column := range dst {
		clear(column)
	}
}
