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
// which for constant noise is the formula of Section 4.1. With walls or circles it takes
// −E[g·∇ln p] for the particles' velocity g, which needs no term for the boundary. It reports
// false where it has no estimate: for a cloud that is flat in some direction or not finite,
// and for a domain that Solver refuses.
func EntropyRate(eq sde.Equation, t float64, x sde.Ensemble) (float64, bool) {
	stepper.Check(eq.Noise, x, []float64{t})
	if refuse(eq, x.Dim()) != nil {
		return 0, false
	}
	dim, bounded := x.Dim(), eq.Domain.Bounded()
	f := newField(eq, x, 1)
	if f.renew(x) != nil || f.frame.directions() < dim {
		return 0, false
	}
	f.basis.choose()
	if !bounded {
		f.eq.Drift = still
	}
	velocity, push := x.Clone(), x.Clone()
	if f.eval(velocity, t, x) != nil {
		return 0, false
	}
	// With no drift, unit noise and nothing to stop it, the velocity is −∇ln p/2.
	f.eq.Drift, f.eq.Noise = still, sde.Additive(slices.Repeat([]float64{1}, dim)...)
	f.fits = newFits(f.eq.Noise, f.basis, dim, x.Len())
	for _, fit := range f.fits {
		if weighted, ok := fit.(*weightedFit); ok {
			weighted.stop = nil
		}
	}
	if f.eval(push, t, x) != nil {
		return 0, false
	}
	rate := 0.0
	for k := range dim {
		rate += 2 * floats.Dot(velocity[k], push[k]) / float64(x.Len())
	}
	if !bounded {
		rate += diff.MeanDivergence(eq.Drift, t, x, velocity, push)
	}
	if !(math.Abs(rate) <= math.MaxFloat64) {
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
