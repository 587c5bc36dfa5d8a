package auto

import (
	"context"
	"math"

	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

// run is the state of an integration. Its clock counts from origin, so that
// the first steps from a narrow start can be far shorter than the rounding of t.
type run struct {
	*field
	control
	origin, span, interval float64
	budget, work           float64
	now, taken             float64 // the last step, of length taken, led to x at now
	quartic                bool    // whether it was Dormand and Prince's

	x, next     sde.Ensemble // between steps, next is where the last one began
	slopes      [stages]sde.Ensemble
	mode, spare sde.Ensemble
}

func newRun(f *field, x sde.Ensemble, times []float64) *run {
	r := &run{field: f, control: newControl(x), origin: times[0], span: times[len(times)-1] - times[0], interval: times[1] - times[0]}
	r.x, r.next, r.mode, r.spare = x.Clone(), x.Clone(), x.Clone(), x.Clone()
	for s := range r.slopes {
		r.slopes[s] = x.Clone()
	}
	return r
}

// reach steps up to or past t, and sets dst to the particles at t.
func (r *run) reach(ctx context.Context, dst sde.Ensemble, t float64) error {
	for t -= r.origin; r.now < t; {
		if err := r.advance(ctx); err != nil {
			return err
		}
	}
	// Hermite's cubic, in the share of the step that lies after t.
	rest := (r.now - t) / r.taken
	theta := 1 - rest
	var weights [stages]float64
	if r.quartic {
		for s, q := range quarticWeights {
			weights[s] = theta * theta * rest * rest * q
		}
	}
	weights[0] += theta * rest * rest
	weights[stages-1] -= theta * theta * rest
	r.spare.CopyFrom(r.next)
	simd.AddScaledRows(r.spare, -1, r.x)
	r.combine(dst, r.taken, weights)
	simd.AddScaledRows(dst, rest*rest*(3-2*rest), r.spare)
	simd.AddScaledRows(dst, 1, r.x)
	return nil
}

// advance takes one step, as long as the tolerance allows.
func (r *run) advance(ctx context.Context) error {
	if err := r.prepare(ctx); err != nil {
		return err
	}
	for ctx.Err() == nil {
		h, scheme := min(r.step, r.span/leastSteps), r.dormandPrince
		if r.stiff {
			if r.radiusAge++; r.radiusAge > radiusLife {
				r.measureRadius()
				r.radiusAge = 0
			}
			h, scheme = min(h, r.longestChebyshev()), r.chebyshev
		}
		if r.stalled(h, r.now, r.span) {
			return ErrStalled
		}
		if r.budget > 0 && r.work > r.budget {
			return ErrBudget
		}
		end := r.now + h
		if r.now+1.001*h >= r.span {
			h, end = r.span-r.now, r.span
		}
		size, err := scheme(h)
		if err != nil { // a stage has left the domain, which a shorter step may not
			size = math.NaN()
		}
		if r.accepts(h, size) {
			if r.quartic = !r.stiff; r.quartic {
				r.noteStiffness(h, r.stiffness(h))
			} else {
				r.noteEase()
			}
			r.x, r.next, r.now, r.taken = r.next, r.x, end, h
			return nil
		}
	}
	return ctx.Err()
}

// prepare sets the first slope, after choosing the features again if the cloud has outgrown them.
func (r *run) prepare(ctx context.Context) error {
	for k, mean := range r.frame.mean {
		r.frame.peak[k] = max(r.frame.peak[k], math.Abs(mean))
	}
	if r.now > 0 && !r.frame.stale() && !r.basis.stale() {
		r.slopes[0], r.slopes[stages-1] = r.slopes[stages-1], r.slopes[0]
		return nil
	}
	if err := r.spread(ctx); err != nil {
		return err
	}
	r.basis.choose(&r.frame, r.x)
	if err := r.slope(r.slopes[0], 0, r.x); err != nil {
		return err
	}
	if !r.slopes[0].Finite() {
		return sde.ErrNonFinite
	}
	if r.radiusAge = radiusLife; r.now == 0 {
		r.step = min(r.span/1000, max(0.01/r.frame.norm(r.slopes[0]), 1e-12*r.span))
	}
	return nil
}

// slope sets v to the velocity at x, a time ahead of now.
func (r *run) slope(v sde.Ensemble, ahead float64, x sde.Ensemble) error {
	size := float64(r.basis.size())
	r.work += float64(x.Len()) * (size + size*size/100)
	return r.eval(v, r.origin+r.now+ahead, x)
}

// combine sets dst = h Σₛ weights[s]·slopes[s].
func (r *run) combine(dst sde.Ensemble, h float64, weights [stages]float64) {
	const stretch = 2048 // values that stay in cache through the sum
	for k, column := range dst {
		for lo := 0; lo < len(column); lo += stretch {
			part := column[lo:min(lo+stretch, len(column))]
			clear(part)
			for s, weight := range weights {
				if weight != 0 {
					simd.AddScaled(part, h*weight, r.slopes[s][k][lo:])
				}
			}
		}
	}
}
