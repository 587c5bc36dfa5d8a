// Package stepper is the part of time stepping that all integrators share.
package stepper

import (
	"context"
	"math"

	"fpflow/core/sde"
)

// Check panics unless x is a proper ensemble for the noise, and the times increase.
func Check(noise sde.Noise, x sde.Ensemble, times []float64) {
	for _, column := range x {
		if len(column) != x.Len() {
			panic("sde: the ensemble's columns differ in length")
		}
	}
	if x.Len() == 0 || len(times) == 0 {
		panic("sde: no particles or no times")
	}
	for _, term := range noise {
		if term.Row < 0 || term.Row >= x.Dim() || term.Source < 0 {
			panic("sde: a noise term lies outside the ensemble's coordinates")
		}
	}
	for i := 1; i < len(times); i++ {
		if !(times[i] > times[i-1]) {
			panic("sde: the times must increase")
		}
	}
}

// Interval is the time between two outputs, cut into equal steps.
type Interval struct {
	Start, Step float64
	Steps       int
}

// Time returns the time after i steps.
func (v Interval) Time(i int) float64 { return v.Start + float64(i)*v.Step }

// March cuts each output interval into the fewest equal steps no longer than step,
// has advance take them, and reports to observe.
func March(ctx context.Context, x sde.Ensemble, times []float64, step float64, observe sde.Observer, advance func(Interval) error) error {
	if !(step > 0) {
		panic("sde: the step must be positive")
	}
	for i, t := range times {
		if i > 0 {
			length := t - times[i-1]
			steps := max(1, int(math.Ceil(length/step-1e-6)))
			if err := advance(Interval{Start: times[i-1], Step: length / float64(steps), Steps: steps}); err != nil {
				return err
			}
		}
		if err := Sound(ctx, t, x); err != nil {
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

// Sound returns the reason, if there is one, not to go on from x at time t.
func Sound(ctx context.Context, t float64, x sde.Ensemble) error {
	if !x.Finite() {
		return &sde.Error{Time: t, Cause: sde.ErrNonFinite}
	}
	return ctx.Err()
}

// Positions returns the number of position coordinates of a second-order system's ensemble.
func Positions(x sde.Ensemble) int {
	if x.Dim()%2 != 0 {
		panic("sde: a Langevin ensemble needs as many velocities as positions")
	}
	return x.Dim() / 2
}
