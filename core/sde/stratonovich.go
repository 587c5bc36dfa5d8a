package sde

import (
	"sync"

	"fpflow/core/internal/diff"
)

// FromStratonovich reads eq in Stratonovich's sense and returns the Itô equation with
// the same solutions. Its drift gains ½ Σⱼₖ Gⱼₖ ∂ⱼGᵢₖ, found by central differences.
func FromStratonovich(eq Equation) Equation {
	if eq.Noise.Constant() {
		return eq
	}
	type scratch struct {
		stencil         diff.Stencil
		along, up, down []float64
	}
	pool := sync.Pool{New: func() any { return new(scratch) }}
	drift := func(dst Ensemble, t float64, x Ensemble) {
		eq.Drift(dst, t, x)
		s, n := pool.Get().(*scratch), x.Len()
		defer pool.Put(s)
		s.along, s.up, s.down = diff.Resize(s.along, n), diff.Resize(s.up, n), diff.Resize(s.down, n)
		for _, along := range eq.Noise {
			along.Eval(s.along, t, x)
			s.stencil.Move(x, along.Row)
			for _, term := range eq.Noise {
				if term.Source != along.Source || term.Func == nil {
					continue
				}
				term.Func(s.up, t, s.stencil.Up)
				term.Func(s.down, t, s.stencil.Down)
				for i, weight := range s.stencil.Weight {
					dst[term.Row][i] += 0.5 * s.along[i] * (s.up[i] - s.down[i]) * weight
				}
			}
		}
	}
	ito := eq
	ito.Drift = drift
	return ito
}
