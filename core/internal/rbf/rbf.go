// Package rbf is the Gaussian kernel K(x, z) = exp(−½ Σₖ (xₖ − zₖ)²/lₖ²), fitted to a cloud.
package rbf

import (
	"math"

	"fpflow/core/internal/diff"
	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

// Frame is a cloud's bounding box, and the coordinates (x − Centre)/Scale in which
// the kernel has length 1. It reuses its memory.
type Frame struct{ Lo, Hi, Centre, Scale []float64 }

// Fit measures x. The length scale has no value (2·std), one, or one per coordinate.
func (f *Frame) Fit(x sde.Ensemble, lengthScale []float64) error {
	dim := x.Dim()
	if x.Len() == 0 || len(lengthScale) > 1 && len(lengthScale) != dim {
		panic("score: no particles, or not one length scale per coordinate")
	}
	f.Lo, f.Hi = diff.Resize(f.Lo, dim), diff.Resize(f.Hi, dim)
	f.Centre, f.Scale = diff.Resize(f.Centre, dim), diff.Resize(f.Scale, dim)
	for k, column := range x {
		s := simd.Summarise(column)
		f.Lo[k], f.Hi[k], f.Centre[k], f.Scale[k] = s.Min, s.Max, s.Mean, 2*s.Std
		switch {
		case !(s.Std <= math.MaxFloat64):
			return sde.ErrNonFinite
		case len(lengthScale) > 0:
			if f.Scale[k] = lengthScale[k%len(lengthScale)]; !(f.Scale[k] > 0) {
				panic("score: a length scale must be positive")
			}
		case s.Std <= 1e-14*math.Abs(s.Mean):
			return sde.ErrCollapsed
		}
	}
	return nil
}

// Load writes the points of x from index first on to dst, in the frame's coordinates.
func (f *Frame) Load(dst simd.Matrix, x sde.Ensemble, first int) {
	for k, column := range x {
		simd.Affine(dst.Row(k), column[first:], f.Centre[k], 1/f.Scale[k])
	}
}

// Cross is the kernel between two sets of points, held whole. It reuses its memory.
type Cross struct {
	K    simd.Matrix // K[j][i] = K(xᵢ, zⱼ)
	X, Z simd.Matrix // the points, in the frame's coordinates
}

// Fill evaluates the kernel.
func (c *Cross) Fill(f *Frame, x, z sde.Ensemble) {
	c.X.Reshape(x.Dim(), x.Len())
	c.Z.Reshape(z.Dim(), z.Len())
	c.K.Reshape(z.Len(), x.Len())
	f.Load(c.X, x, 0)
	f.Load(c.Z, z, 0)
	simd.Gaussians(c.K, c.X, c.Z)
}

// Stein sets dst[k][j] = Σᵢ ∂ₖK(xᵢ, zⱼ) + K(xᵢ, zⱼ)·weights[k][i], the derivative being by xᵢ.
func (c *Cross) Stein(dst sde.Ensemble, f *Frame, weights sde.Ensemble) {
	for k := range dst {
		x, w, slope := c.X.Row(k), weights[k], 1/f.Scale[k]
		for j, z := range c.Z.Row(k) {
			sum := 0.0
			for i, value := range c.K.Row(j) {
				sum += value * ((z-x[i])*slope + w[i])
			}
			dst[k][j] = sum
		}
	}
}
