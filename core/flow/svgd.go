package flow

import (
	"context"

	"fpflow/core/internal/rbf"
	"fpflow/core/internal/stepper"
	"fpflow/core/score"
	"fpflow/core/sde"
)

// SVGD is Stein variational gradient descent as Section 7.2 writes it, without a 1/N:
//
//	dXⱼ/dt = Σᵢ K(Xᵢ, Xⱼ) ∇ln p∞(Xᵢ) + ∇ᵢK(Xᵢ, Xⱼ).
//
// Euler with σ² = 2 and score.Kernel{Reference: ∇ln p∞} multiplies this velocity by
// (K + λI)⁻¹. So λ interpolates between the two, and they share their fixed points.
type SVGD struct {
	LengthScale score.LengthScale
	Step        float64 // as in Euler
}

// Integrate takes forward Euler steps, and is otherwise that of sde.Integrator. The target is ∇ln p∞.
func (s SVGD) Integrate(ctx context.Context, target sde.Field, x sde.Ensemble, times []float64, observe sde.Observer) error {
	stepper.Check(nil, x, times)
	return forward(ctx, s.velocity(target, x), x, times, s.Step, observe)
}

// Velocity writes the velocity of the particles x to dst.
func (s SVGD) Velocity(dst sde.Ensemble, target sde.Field, t float64, x sde.Ensemble) error {
	return s.velocity(target, x)(dst, t, x)
}

func (s SVGD) velocity(target sde.Field, like sde.Ensemble) func(dst sde.Ensemble, t float64, x sde.Ensemble) error {
	var frame rbf.Frame
	var cross rbf.Cross
	pull := like.Clone()
	return func(dst sde.Ensemble, t float64, x sde.Ensemble) error {
		if err := frame.Fit(x, s.LengthScale); err != nil {
			return &sde.Error{Time: t, Cause: err}
		}
		target(pull, t, x)
		cross.Fill(&frame, x, x)
		cross.Stein(dst, &frame, pull)
		return nil
	}
}
