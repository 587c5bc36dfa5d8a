// Package diff takes partial derivatives at all particles by central differences.
package diff

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/internal/simd"
)

// Stencil is an ensemble moved a little up and down one coordinate. It reuses its memory.
type Stencil struct {
	Up, Down [][]float64
	Weight   []float64 // ∂f ≈ (f(Up) − f(Down))·Weight
	up, down []float64
}

// Move centres the stencil on x, along coordinate k. The step follows the spread of
// the particles, so that it suits any units.
func (s *Stencil) Move(x [][]float64, k int) {
	const (
		relative = 6e-6    // the cube root of the rounding error
		blind    = 0x1p-40 // for particles that are all at zero, and so show no scale
	)
	n := len(x[k])
	s.up, s.down, s.Weight = Resize(s.up, n), Resize(s.down, n), Resize(s.Weight, n)
	s.Up, s.Down = append(s.Up[:0], x...), append(s.Down[:0], x...)
	s.Up[k], s.Down[k] = s.up, s.down
	spread := simd.Summarise(x[k]).Std
	for i, value := range x[k] {
		h := relative * (spread + 1e-3*math.Abs(value))
		if h == 0 {
			h = blind
		}
		s.up[i], s.down[i] = value+h, value-h
		s.Weight[i] = 1 / (s.up[i] - s.down[i])
	}
}

// MeanDivergence averages ∇·f over the particles x. Up and down are scratch of the same shape.
func MeanDivergence[E ~[][]float64](f func(dst E, t float64, x E), t float64, x, up, down E) (mean float64) {
	var s Stencil
	for k := range x {
		s.Move(x, k)
		f(up, t, s.Up)
		f(down, t, s.Down)
		floats.Sub(up[k], down[k])
		mean += floats.Dot(up[k], s.Weight) / float64(len(x[k]))
	}
	return mean
}

// Resize returns a slice of n values that reuses the memory of s where it can.
func Resize(s []float64, n int) []float64 { return slices.Grow(s[:0], n)[:n] }
