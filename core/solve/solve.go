// Package solve gives the law of an SDE over time, or says that it could not.
//
// It chooses between three solvers. In one variable a grid answers. Otherwise deterministic
// particles go first, and their whole law is checked against independent paths. If they fail the
// check, stall or overrun a budget of work, the reference answers in their place.
package solve

import (
	"context"
	"errors"
	"fmt"

	"fpflow/core/auto"
	"fpflow/core/sde"
)

// Solve solves p. After a numerical failure, such as a blow-up, it returns the rows up to there
// together with the *sde.Error. After any other error the solution is nil.
func Solve(ctx context.Context, p Problem, o Options) (*Solution, error) {
	t := newTask(p, o)
	switch first := t.firstMethod(); {
	case t.Method == Grid && t.dim > 1:
		return nil, fmt.Errorf("the grid takes one variable, and this equation has %d; use auto or montecarlo", t.dim)
	case t.Method != Best:
		return t.obey(ctx)
	case first == Grid:
		return t.handOver(ctx, "there is one variable", nil, nil)
	case first == MonteCarlo:
		return t.handOver(ctx, "particles cannot be absorbed", nil, nil)
	}
	return t.particlesFirst(ctx)
}

// firstMethod returns the one that is tried first. MonteCarlo stands for any reference, where particles cannot serve.
func (t *task) firstMethod() Method {
	switch {
	case t.Method != Best:
		return t.Method
	case t.dim == 1 && !t.wantsParticles:
		return Grid
	case t.Equation.Domain.Has(sde.Absorbing):
		return MonteCarlo
	}
	return Auto
}

// obey has the named method answer, right or wrong.
func (t *task) obey(ctx context.Context) (*Solution, error) {
	answer, err := t.runNamed(ctx)
	if err != nil {
		return nil, err
	}
	why := fmt.Sprintf("the method %s was asked for", t.Method)
	if answer.failure != nil || answer.own != nil || t.NoCheck {
		return t.deliver(answer, why, answer.own)
	}
	reference, err := t.runReference(ctx, answer)
	if err != nil {
		return nil, err
	}
	subject, err := t.repeatWithMorePaths(ctx, answer)
	if err != nil {
		return nil, err
	}
	return t.deliver(answer, why, t.check(subject, reference))
}

// particlesFirst has particles answer, unless they are shown to be wrong or do not finish.
func (t *task) particlesFirst(ctx context.Context) (*Solution, error) {
	particles, reference, err := t.runAutoAndReference(ctx)
	if err != nil {
		return nil, err
	}
	var why string
	switch {
	case particles.failure != nil:
		why = setback(particles.failure)
	case t.NoCheck:
		return t.deliver(particles, "they go first, and no check was asked for", nil)
	default:
		check := t.check(particles, reference)
		if check.fault == "" {
			return t.deliver(particles, "they go first, and the check found no fault", check)
		}
		why = "the particles failed the check: " + check.fault
	}
	return t.handOver(ctx, why, particles, reference)
}

// handOver has the reference answer, which may have been run already as a check.
// If it fails as the particles did, the failure that came later is reported.
func (t *task) handOver(ctx context.Context, why string, particles, reference *attempt) (*Solution, error) {
	answer, err := t.complete(ctx, reference)
	switch {
	case err != nil:
		return nil, err
	case answer.failure != nil && particles != nil && particles.failure != nil && len(particles.Rows) > len(answer.Rows):
		return t.deliver(particles, "they came furthest", nil)
	case answer.By == ByPaths && t.dim == 1:
		why = "the grid did not settle"
	}
	return t.deliver(answer, why, answer.own)
}

// setback says why particles did not finish.
func setback(failure *sde.Error) string {
	what := "broke down"
	switch {
	case errors.Is(failure, auto.ErrBudget):
		what = "were too slow for their budget"
	case errors.Is(failure, auto.ErrStalled):
		what = "stalled"
	}
	return fmt.Sprintf("the particles %s at t = %.3g", what, failure.Time)
}

// deliver makes the solution of an attempt, and of its check if it has one.
func (t *task) deliver(answer *attempt, why string, check *Check) (*Solution, error) {
	s := &Solution{Law: answer.Law, Why: why}
	switch {
	case answer.failure != nil && len(answer.Rows) == 0:
		return nil, answer.failure
	case answer.failure != nil:
		return s, answer.failure
	}
	s.Particles = t.finalParticles(answer)
	if check == nil {
		return s, nil
	}
	if check.Warning != "" {
		s.Warnings = append(s.Warnings, check.Warning)
	}
	if !t.NoCheck {
		s.Check, s.Reference = check, check.reference
	}
	return s, nil
}

// finalParticles returns as many points as there would have been particles, whoever answered.
func (t *task) finalParticles(a *attempt) sde.Ensemble {
	last := a.Frames[len(a.Frames)-1]
	switch {
	case last.Marginals == nil:
		return sde.NewEnsemble(t.dim, 0)
	case a.By == ByGrid:
		return quantilePoints(last.Marginals[0], t.Particles)
	case a.last.Len() < t.Particles:
		return a.last.Sample(t.Particles, t.stream(resampleStream))
	}
	return a.last
}
