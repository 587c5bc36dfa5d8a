package ode

import "fpflow/core/sde"

// Explicit takes the steps of a Tableau, which may be changed between them. Its other fields are ready at zero.
type Explicit struct {
	Tableau

	inner  []sde.Ensemble // memory for the slopes that the step does not hold
	slopes []sde.Ensemble
	terms  []term
}

// ErrorOrder implements Stepper.
func (e *Explicit) ErrorOrder() float64 { return float64(e.order) }

// Take implements Stepper.
func (e *Explicit) Take(v Velocity, step *Step) error {
	inner := len(e.nodes) - 2
	for len(e.inner) < inner {
		e.inner = append(e.inner, like(step.From))
	}
	e.slopes = append(e.slopes[:0], step.FromSlope)
	e.slopes = append(e.slopes, e.inner[:inner]...)
	e.slopes = append(e.slopes, step.ToSlope)

	for s, row := range e.rows {
		e.sum(step.To, step.Length, row, term{1, step.From})
		if err := v(e.slopes[s+1], step.Time+e.nodes[s+1]*step.Length, step.To); err != nil {
			return err
		}
	}
	e.sum(step.Error, step.Length, e.errors)
	return nil
}

// Interpolate implements Stepper.
func (e *Explicit) Interpolate(dst sde.Ensemble, step *Step, theta float64) {
	hermite(dst, step, theta)
	for s, weight := range e.bulge {
		combine(dst, term{1, dst}, term{step.Length * weight * theta * theta * (1 - theta) * (1 - theta), e.slopes[s]})
	}
}

// probe sets shift to the difference of the last two stages, and response to that of their slopes.
// They share a time, so the ratio of the two estimates the fastest rate in the flow.
func (e *Explicit) probe(shift, response sde.Ensemble, step *Step) {
	last := len(e.rows)
	e.sum(response, step.Length, e.rows[last-2])
	e.sum(shift, step.Length, e.rows[last-1], term{-1, response})
	combine(response, term{1, e.slopes[last]}, term{-1, e.slopes[last-1]})
}

// sum sets dst = h Σₛ weightₛ·slopeₛ + more.
func (e *Explicit) sum(dst sde.Ensemble, h float64, weights []float64, more ...term) {
	e.terms = e.terms[:0]
	for s, weight := range weights {
		e.terms = append(e.terms, term{h * weight, e.slopes[s]})
	}
	e.terms = append(e.terms, more...)
	combine(dst, e.terms...)
}
