package labtest

import (
	"context"

	"fpflow/core/sde"
	"fpflow/experiments/internal/study"
)

// Script is a solver that does not solve: it puts the particles where the test wants them at each time.
// A nil Script leaves them at their start.
type Script func(t float64, x sde.Ensemble)

// Integrate implements sde.Integrator.
func (s Script) Integrate(_ context.Context, _ sde.Equation, x sde.Ensemble, times []float64, observe sde.Observer) error {
	for _, t := range times {
		if s != nil {
			s(t, x)
		}
		if err := observe(t, x); err != nil {
			return err
		}
	}
	return nil
}

// Spy notes every run that a plan makes. Use it with Run, which has one worker.
type Spy struct{ Runs []study.Run }

// On returns the system with the spy in place of both solvers.
func (s *Spy) On(system study.System) study.System {
	note := func(r study.Run) sde.Integrator {
		s.Runs = append(s.Runs, r)
		return Script(nil)
	}
	system.D, system.S = note, note
	return system
}
