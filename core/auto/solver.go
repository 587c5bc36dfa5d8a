// Package auto moves deterministic particles along a Fokker–Planck flow with
// nothing to tune, and with a result that does not depend on units.
//
// The particles follow dX/dt = f − u/2, where u = ∇·(Dp)/p is fitted to the
// particles themselves. Its features include 1 and x, so for a linear drift the
// mean and covariance carry no error but that of the adaptive time steps (Section 6).
//
// To read it, begin with field.go, which is the velocity, and run.go, which hands
// that to the steps of package ode. docs/method.md says why each part is there.
package auto

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"fpflow/core/internal/stepper"
	"fpflow/core/sde"
)

// ErrStalled is the cause, in an *sde.Error, of a run whose steps have become too short to end.
var ErrStalled = errors.New("the time step has shrunk to nothing; check whether the equation blows up, jumps or leaves its domain there, or try Monte Carlo")

// ErrBudget is the cause, in an *sde.Error, of a run that has spent its Budget or is bound to.
var ErrBudget = errors.New("the particles need more work than their budget allows")

// Solver is the method as an sde.Integrator. Its zero value is ready. Accuracy is
// set by the number of particles alone: the features and time steps follow it.
type Solver struct {
	// Workers is the number of goroutines. It never changes the result.
	Workers int
	// Budget limits the work, unless it is zero. Work is counted from the sizes of the sums, so
	// it is the same on every machine. One core with AVX-512 does about 1e9 units a second.
	Budget float64
}

// Particles returns the default number of particles in dim dimensions.
// One dimension needs few features, and so affords more.
func Particles(dim int) int {
	if dim == 1 {
		return 16384
	}
	return 4096
}

// Integrate implements sde.Integrator. The steps end at the equation's breaks, and take no notice
// of the output times, at which the particles are interpolated. Particles reflect at walls and
// are wrapped round periodic coordinates. After a failure, x is the last output.
func (s Solver) Integrate(ctx context.Context, eq sde.Equation, x sde.Ensemble, times []float64, observe sde.Observer) error {
	stepper.Check(eq.Noise, x, times)
	if err := refuse(eq, x.Dim()); err != nil {
		return err
	}
	if eq.Domain.Bounded() {
		inside := eq.Domain.Confine(x.Clone(), times[0])
		if inside.Len() < x.Len() {
			return sde.ErrOutside
		}
		x.CopyFrom(inside)
	}
	r := newRun(s, eq, x, times)
	for i, t := range times {
		if i > 0 {
			if err := r.reach(ctx, x, t); err != nil {
				return cmp.Or(ctx.Err(), error(&sde.Error{Time: r.now(), Cause: err}))
			}
		}
		if err := stepper.Sound(ctx, t, x); err != nil {
			return err
		}
		if observe != nil {
			if err := observe(t, x); err != nil {
				return err
			}
		}
	}
	return nil
}

// refuse turns away the boundaries that a fixed set of equal particles cannot follow.
func refuse(eq sde.Equation, dim int) error {
	for k := range dim {
		if eq.Domain.Range(k).Has(sde.Reflecting) && rowOf(eq.Noise, k) == nil {
			return fmt.Errorf("%w: coordinate %d has a reflecting wall but no noise", sde.ErrBoundary, k)
		}
	}
	return eq.Domain.Refuse("auto", "montecarlo, or grid in one variable", sde.Absorbing)
}
