package sde

import (
	"context"
	"math"
)

// Integrator moves an ensemble through time.
type Integrator interface {
	// Integrate takes x as the ensemble at times[0] and advances it in place through
	// the increasing times. It calls observe, which may be nil, at each of them, the
	// first included. A numerical failure is an *Error; an error from ctx or from
	// observe stops the run and is returned as it is.
	Integrate(ctx context.Context, eq Equation, x Ensemble, times []float64, observe Observer) error
}

// Observer receives the ensemble at an output time. It must copy what it wants to keep.
type Observer func(t float64, x Ensemble) error

// Times returns 0, every, 2·every, … and, as the last value, exactly end.
// A remainder of under a thousandth of every joins the interval before it.
func Times(end, every float64) []float64 {
	if !(end > 0 && every > 0) {
		panic("sde: end and every must be positive")
	}
	times := make([]float64, max(1, int(math.Ceil(end/every-1e-3)))+1)
	for i := range times {
		times[i] = float64(i) * every
	}
	times[len(times)-1] = end
	return times
}
