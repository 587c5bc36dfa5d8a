package auto

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

// product is a part of one entry of D = GGᵀ: two terms of G that share a source.
type product struct{ column, first, second int }

// row lists what adds up to a row of D.
type row []product

func rowOf(noise sde.Noise, k int) (r row) {
	for i, a := range noise {
		for j, b := range noise {
			if a.Row == k && a.Source == b.Source {
				r = append(r, product{b.Row, i, j})
			}
		}
	}
	return r
}

func (r row) has(column int) bool {
	return slices.ContainsFunc(r, func(p product) bool { return p.column == column })
}

func (r row) varies(noise sde.Noise) bool {
	return slices.ContainsFunc(r, func(p product) bool { return noise[p.first].Func != nil || noise[p.second].Func != nil })
}

// constant returns the dim entries of a row that does not vary.
func (r row) constant(noise sde.Noise, dim int) []float64 {
	entries := make([]float64, dim)
	for _, p := range r {
		entries[p.column] += noise[p.first].Value * noise[p.second].Value
	}
	return entries
}

// evaluate sets dst to the entries at a block of particles, from the amplitudes of all terms there.
func (r row) evaluate(dst, amplitudes simd.Matrix, scratch []float64) {
	dst.Zero()
	for _, p := range r {
		simd.Multiply(scratch, amplitudes.Row(p.first), amplitudes.Row(p.second))
		simd.AddScaled(dst.Row(p.column), 1, scratch)
	}
}

// meanVariance averages Dₖₖ over the particles x.
func meanVariance(noise sde.Noise, k int, t float64, x sde.Ensemble) (mean float64) {
	first, second := make([]float64, x.Len()), make([]float64, x.Len())
	for _, p := range rowOf(noise, k) {
		if p.column == k {
			noise[p.first].Eval(first, t, x)
			noise[p.second].Eval(second, t, x)
			mean += floats.Dot(first, second) / float64(x.Len())
		}
	}
	return mean
}
