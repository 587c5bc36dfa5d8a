// Package flow moves particles deterministically, so that they follow the density of
// an SDE. These are the paper's integrators; package auto has one that needs no tuning.
package flow

import (
	"cmp"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/internal/diff"
	"fpflow/core/internal/simd"
	"fpflow/core/score"
	"fpflow/core/sde"
)

// Velocity writes to dst the velocity of Section 8 at the particles x,
//
//	g = f − ½ ∇·D − ½ D ∇ln p,
//
// with ∇ln p from the estimator and ∇·D by central differences. A failure is an *sde.Error.
func Velocity(dst sde.Ensemble, eq sde.Equation, estimator score.Estimator, t float64, x sde.Ensemble) error {
	if err := refuseBoundaries(eq.Domain); err != nil {
		return err
	}
	return newField(eq, estimator, x).eval(dst, t, x)
}

// field is Velocity with its scratch memory.
type field struct {
	sde.Equation
	estimator score.Estimator
	score     sde.Ensemble
	stencil   diff.Stencil
	scratch   [3][]float64
}

func newField(eq sde.Equation, estimator score.Estimator, x sde.Ensemble) *field {
	f := &field{Equation: eq, estimator: estimator, score: sde.NewEnsemble(x.Dim(), x.Len())}
	if !eq.Noise.Constant() {
		f.scratch = [3][]float64(sde.NewEnsemble(3, x.Len()))
	}
	return f
}

func (f *field) eval(dst sde.Ensemble, t float64, x sde.Ensemble) error {
	f.Drift(dst, t, x)
	if len(f.Noise) == 0 {
		return nil
	}
	if err := f.estimator.Fit(f.score, x); err != nil {
		return &sde.Error{Time: t, Cause: err}
	}
	// Dᵢⱼ is the sum of Gᵢₖ Gⱼₖ over the pairs of terms that share a source k.
	for i, a := range f.Noise {
		for j, b := range f.Noise {
			switch {
			case a.Source != b.Source:
			case a.Func == nil && b.Func == nil:
				simd.AddScaled(dst[a.Row], -0.5*a.Value*b.Value, f.score[b.Row])
			default:
				f.addVarying(dst[a.Row], i, j, t, x)
			}
		}
	}
	return nil
}

// addVarying adds −½(∂ⱼd + d ∂ⱼln p), for d the product of terms a and b, and j the row of b.
func (f *field) addVarying(dst []float64, a, b int, t float64, x sde.Ensemble) {
	j, up, down := f.Noise[b].Row, f.scratch[0], f.scratch[1]
	f.stencil.Move(x, j)
	f.product(up, a, b, t, f.stencil.Up)
	f.product(down, a, b, t, f.stencil.Down)
	for i, weight := range f.stencil.Weight {
		d := (up[i] + down[i]) / 2 // as accurate as the difference, and saves an evaluation
		dst[i] -= 0.5 * ((up[i]-down[i])*weight + d*f.score[j][i])
	}
}

func (f *field) product(dst []float64, a, b int, t float64, x sde.Ensemble) {
	f.Noise[a].Eval(dst, t, x)
	other := dst
	if a != b {
		other = f.scratch[2]
		f.Noise[b].Eval(other, t, x)
	}
	floats.Mul(dst, other)
}

// checkSpread refuses a start that is a single value in a noisy coordinate. Particles that
// coincide get the same velocity, so they would never spread, whatever the length scale.
func checkSpread(noise sde.Noise, t float64, x sde.Ensemble) error {
	for _, term := range noise {
		if simd.Summarise(x[term.Row]).Std == 0 {
			return &sde.Error{Time: t, Cause: sde.ErrCollapsed}
		}
	}
	return nil
}

// refuseBoundaries turns away every boundary: the paper's estimators assume a density on all of space.
func refuseBoundaries(domain sde.Domain) error {
	const method = "the paper's method"
	return cmp.Or(
		domain.Refuse(method, "montecarlo, or grid in one variable", sde.Absorbing),
		domain.Refuse(method, "auto", sde.Reflecting, sde.Periodic),
	)
}
