package flow

import (
	"context"

	"fpflow/core/internal/simd"
	"fpflow/core/internal/stepper"
	"fpflow/core/score"
	"fpflow/core/sde"
)

// Euler is the paper's Algorithm 2: forward Euler steps along Velocity. Its order is 1.
type Euler struct {
	Estimator score.Estimator
	// Step is the longest step. Each output interval is cut into equal steps.
	Step float64
}

// Integrate implements sde.Integrator.
func (e Euler) Integrate(ctx context.Context, eq sde.Equation, x sde.Ensemble, times []float64, observe sde.Observer) error {
	stepper.Check(eq.Noise, x, times)
	if err := refuseBoundaries(eq.Domain); err != nil {
		return err
	}
	if err := checkSpread(eq.Noise, times[0], x); err != nil {
		return err
	}
	return forward(ctx, newField(eq, e.Estimator, x).eval, x, times, e.Step, observe)
}

// forward takes Euler steps along any velocity.
func forward(ctx context.Context, velocity func(dst sde.Ensemble, t float64, x sde.Ensemble) error,
	x sde.Ensemble, times []float64, step float64, observe sde.Observer,
) error {
	g := sde.NewEnsemble(x.Dim(), x.Len())
	return stepper.March(ctx, x, times, step, observe, func(v stepper.Interval) error {
		for i := range v.Steps {
			if err := velocity(g, v.Time(i), x); err != nil {
				return err
			}
			simd.AddScaledRows(x, v.Step, g)
			if err := stepper.Sound(ctx, v.Time(i+1), x); err != nil {
				return err
			}
		}
		return nil
	})
}
