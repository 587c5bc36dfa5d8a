// Package auto moves deterministic particles along a Fokker–Planck flow with
// nothing to tune, and with a result that does not depend on units.
//
// The particles follow dX/dt = f − u/2, where u = ∇·(Dp)/p is fitted to the
// particles themselves. Its features include 1 and x, so for a linear drift the
// mean and covariance carry no error but that of the adaptive time steps.
package auto

import (
	"context"
	"errors"

	"fpflow/core/internal/stepper"
	"fpflow/core/sde"
)

// The failures that are this method's own. They arrive inside an *sde.Error.
var (
	ErrStepCollapsed = errors.New("the time step has collapsed; check whether the equation blows up or leaves its domain, and if it is only stiff, shorten the run or use Monte Carlo")
	ErrTooFew        = errors.New("too few distinct particles to stand for a density; use more, or Monte Carlo")
)

// Solver is the method as an sde.Integrator. Its zero value is ready. Accuracy is
// set by the number of particles alone: the features and time steps follow it.
type Solver struct {
	// Workers is the number of goroutines. It never changes the result.
	Workers int
}

// Particles returns the default number of particles in dim dimensions.
func Particles(dim int) int {
	if dim < 1 {
		panic("auto: the dimension must be positive")
	}
	if dim == 1 {
		return 2048
	}
	return 4096
}

// Integrate implements sde.Integrator. The steps take no notice of the output times,
// at which the particles are interpolated. After a failure, x is the last output.
func (s Solver) Integrate(ctx context.Context, eq sde.Equation, x sde.Ensemble, times []float64, observe sde.Observer) error {
	stepper.Check(eq.Noise, x, times)
	report := func(t float64) error {
		if err := stepper.Sound(ctx, t, x); err != nil || observe == nil {
			return err
		}
		return observe(t, x)
	}
	if err := report(times[0]); err != nil || len(times) == 1 {
		return err
	}
	if len(eq.Noise) > 0 && clumped(x) {
		return &sde.Error{Time: times[0], Cause: ErrTooFew}
	}
	r := newRun(ctx, eq, x, times, s.Workers)
	for _, t := range times[1:] {
		if err := r.reach(x, t); err != nil {
			return err
		}
		if err := report(t); err != nil {
			return err
		}
	}
	return nil
}
