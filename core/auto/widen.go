package auto

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/sde"
)

// widen measures the cloud, leaving the drift in v. A flow cannot part particles that
// coincide, so it first closes each gap with an instant of noise.
func (r *run) widen(v sde.Ensemble) error {
	for range 2*r.x.Dim() + 1 {
		if !r.measure(v, r.origin+r.now, r.x) {
			return sde.ErrNonFinite
		}
		if r.frame.gap == nil {
			return nil
		}
		r.kick()
	}
	return ErrTooFew
}

// kick adds the part of the noise that crosses the gap with normal n: Dn ξ √(τ/nᵀDn).
// The normal values ξ come from the next axis of the point set that Start uses.
func (r *run) kick() {
	normal, push := r.frame.gap, make([]float64, r.x.Dim())
	arrange(r.row, normalQuantiles(r.n), r.frame.rank, 0)
	for i, xi := range r.row {
		r.diffusion.apply(push, normal, i)
		if noise := floats.Dot(push, normal); noise > 0 {
			for k, column := range r.x {
				column[i] += push[k] / math.Sqrt(noise) * math.Sqrt(r.frame.gapTime) * xi
			}
		}
	}
}

// coast follows the drift alone for a moment, into a gap that the next step will close.
func (r *run) coast(h float64) {
	r.measure(r.slopes[0], r.origin+r.now, r.x)
	for _, slope := range r.slopes[1:] {
		slope.CopyFrom(r.slopes[0])
	}
	combine(r.trial, r.x, h, []float64{1}, r.slopes)
	r.accept(h)
	r.primed = false
}
