// Package study runs a system by the paper's two methods, and records what its figures share.
package study

import (
	"context"
	"embed"

	"fpflow/core/exact"
	"fpflow/core/score"
	"fpflow/core/sde"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/lab"
)

// Code is this package's source. A plan that uses it without New must depend on it.
//
//go:embed *.go
var Code embed.FS

// System is an equation with its two solvers, and the paper's numerical settings for them.
type System struct {
	Name      string // with the trial, it decides the random streams
	Variables []string
	Equation  sde.Equation
	Langevin  *sde.Langevin // the same equation, if it is of second order
	Linear    *exact.OU     // the same equation and start, if their law has a closed form
	Start     sde.Gaussian
	End, Step float64

	// D makes the deterministic solver for a run, and S the Monte Carlo one, which gives S∞ too.
	D, S func(Run) sde.Integrator

	LengthScale float64 // zero is 2·std
	Stds        float64 // if not zero, the length scale is so many standard deviations
	Grid        bool    // of inducing points, which are otherwise uniform
	Lambda      float64

	plan *lab.Plan
}

// New completes a system with the paper's λ, and records the estimator's settings.
func New(p *lab.Plan, s System) System {
	p.DependsOn(Code)
	s.plan, s.Lambda = p, lab.Param(p, keys.Lambda, lab.Paper, "regularisation λ", score.PaperLambda)
	if s.LengthScale == 0 {
		s.LengthScale, s.Stds = SetLengthScale(p)
	}
	if s.Grid {
		lab.Set(p, lab.Paper, "inducing points", "on a grid over the particles' range")
	} else {
		lab.Set(p, lab.Paper, "inducing points", "uniform in the particles' box, new at each step")
	}
	if s.End == 0 { // it comes later, with Until
		return s
	}
	return s.Until(s.End)
}

// WithProcess returns the system with the equation and the start of a linear process.
func (s System) WithProcess(process exact.OU) System {
	s.Linear, s.Equation, s.Start = &process, process.Equation(), process.Start
	if dim := len(process.Start.Mean); len(s.Variables) != dim {
		s.Variables = make([]string, dim)
	}
	return s
}

// LangevinIntegrator is a solver that needs the force and the friction apart.
type LangevinIntegrator interface {
	Integrate(ctx context.Context, system sde.Langevin, x sde.Ensemble, times []float64, observe sde.Observer) error
}

// SecondOrder lets such a solver serve as D or S, on the system's Langevin form.
func (s System) SecondOrder(solver LangevinIntegrator) sde.Integrator {
	return secondOrder{solver, *s.Langevin}
}

type secondOrder struct {
	solver LangevinIntegrator
	system sde.Langevin
}

func (s secondOrder) Integrate(ctx context.Context, _ sde.Equation, x sde.Ensemble, times []float64, observe sde.Observer) error {
	return s.solver.Integrate(ctx, s.system, x, times, observe)
}
