package flow

import (
	"context"

	"fpflow/core/internal/simd"
	"fpflow/core/internal/stepper"
	"fpflow/core/score"
	"fpflow/core/sde"
)

// Verlet is the scheme of Appendix A.4 for second-order systems: half a step in V, a whole
// one in X, half in V, with a new score for each half. Its order is 1, and 2 once
// friction and score cancel, where it is symplectic.
type Verlet struct {
	Estimator score.Estimator
	Step      float64 // as in Euler
}

// Integrate is that of sde.Integrator, for a second-order system.
func (e Verlet) Integrate(ctx context.Context, system sde.Langevin, x sde.Ensemble, times []float64, observe sde.Observer) error {
	dim := stepper.Positions(x)
	eq := system.Equation(dim)
	stepper.Check(eq.Noise, x, times)
	if err := checkSpread(eq.Noise, times[0], x); err != nil {
		return err
	}
	field, g := newField(eq, e.Estimator, x), sde.NewEnsemble(x.Dim(), x.Len())
	kick := func(t, h float64) error {
		if err := field.eval(g, t, x); err != nil {
			return err
		}
		simd.AddScaledRows(x[dim:], h, g[dim:])
		return stepper.Sound(ctx, t, x)
	}
	return stepper.March(ctx, x, times, e.Step, observe, func(v stepper.Interval) error {
		for i := range v.Steps {
			if err := kick(v.Time(i), v.Step/2); err != nil {
				return err
			}
			simd.AddScaledRows(x[:dim], v.Step, x[dim:])
			if err := kick(v.Time(i+1), v.Step/2); err != nil {
				return err
			}
		}
		return nil
	})
}
