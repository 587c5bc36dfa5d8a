package auto

import (
	"context"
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
	unit := sde.Equation{Drift: still, Noise: sde.Additive(slices.Repeat([]float64{1}, dim)...)}
	f := newField(context.Background(), unit, dim, n, 1)
	score, u := sde.NewEnsemble(dim, n), sde.NewEnsemble(dim, n) // each times −½
	if !f.measure(score, t, x) || f.frame.rank < dim {
		return 0, false
	}
	f.basis.choose(&f.frame, x)
	if !f.diffuse(score, x) {
		return 0, false
	}
	f.setNoise(eq.Noise)
	if !f.measure(u, t, x) || !f.diffuse(u, x) {
		return 0, false
	}
	sum := 0.0
	for k := range dim {
		sum += 2 * floats.Dot(u[k], score[k])
	}
	var stencil diff.Stencil
	for k, up, down := 0, score, u; k < dim; k++ {
		stencil.Move(x, k)
		eq.Drift(up, t, stencil.Up)
		eq.Drift(down, t, stencil.Down)
		floats.Sub(up[k], down[k])
		sum += floats.Dot(up[k], stencil.Weight)
	}
	if !(math.Abs(sum) <= math.MaxFloat64) {
		return 0, false
	}
	return sum / float64(n), true
}

// still is the drift 0.
func still(dst sde.Ensemble, _ float64, _ sde.Ensemble) {
	for _, column := range dst {
		clear(column)
	}
}
