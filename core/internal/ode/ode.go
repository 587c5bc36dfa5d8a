// Package ode integrates dx/dt = v(t, x) with steps of its own choosing. A Stepper takes
// one step, control chooses the length of the next, and an Integration joins the two.
// None of them knows what the velocity stands for.
package ode

import (
	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

// Velocity sets dst = v(t, x). An error means that x is no valid state.
type Velocity func(dst sde.Ensemble, t float64, x sde.Ensemble) error

// Step is one step in time. A Stepper is given the first two lines, and fills in the rest.
type Step struct {
	Time, Length    float64
	From, FromSlope sde.Ensemble

	To, ToSlope sde.Ensemble
	Error       sde.Ensemble // an estimate of the error in To
}

// NewStep returns a step that starts from a copy of x.
func NewStep(x sde.Ensemble) Step {
	return Step{From: x.Clone(), FromSlope: like(x), To: like(x), ToSlope: like(x), Error: like(x)}
}

// Stepper is a one-step method.
type Stepper interface {
	// Take completes the step.
	Take(v Velocity, step *Step) error
	// Interpolate sets dst to the state at the share theta of the step last taken.
	Interpolate(dst sde.Ensemble, step *Step, theta float64)
	// ErrorOrder is the power of the step's length with which its Error falls.
	ErrorOrder() float64
}

// hermite sets dst to the cubic that has the step's values and slopes at its ends.
func hermite(dst sde.Ensemble, step *Step, theta float64) {
	rest := 1 - theta
	combine(dst, term{1, step.From}, term{-1, step.To}) // apart, so that a state at rest is not rounded
	combine(dst, term{rest * rest * (3 - 2*rest), dst},
		term{step.Length * theta * rest * rest, step.FromSlope},
		term{-step.Length * theta * theta * rest, step.ToSlope},
		term{1, step.To})
}

// term is a multiple of an ensemble.
type term struct {
	weight float64
	x      sde.Ensemble
}

// combine sets dst to the sum of the terms. Only the first may be dst itself.
func combine(dst sde.Ensemble, terms ...term) {
	const stretch = 2048 // values that stay in cache through the sum
	for k, column := range dst {
		for lo := 0; lo < len(column); lo += stretch {
			part := column[lo:min(lo+stretch, len(column))]
			simd.Affine(part, terms[0].x[k][lo:], 0, terms[0].weight)
			for _, t := range terms[1:] {
				if t.weight != 0 {
					simd.AddScaled(part, t.weight, t.x[k][lo:])
				}
			}
		}
	}
}

func like(x sde.Ensemble) sde.Ensemble { return sde.NewEnsemble(x.Dim(), x.Len()) }
