package auto

import (
	"slices"

	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

// product is a part of one entry of D = GGᵀ: two terms of G that share a source.
type product struct{ column, first, second int }

// products lists what adds up to a row of D, and reports whether that is constant.
func products(noise sde.Noise, row int) (all []product, constant bool) {
	for i, a := range noise {
		if a.Row != row {
			continue
		}
		for j, b := range noise {
			if a.Source == b.Source {
				all = append(all, product{b.Row, i, j})
			}
		}
	}
	return all, !slices.ContainsFunc(all, func(p product) bool { return noise[p.first].Func != nil || noise[p.second].Func != nil })
}

// constantRow returns a row of D that does not vary.
func constantRow(noise sde.Noise, parts []product, dim int) []float64 {
	row := make([]float64, dim)
	for _, p := range parts {
		row[p.column] += noise[p.first].Value * noise[p.second].Value
	}
	return row
}

// varyingRow sets dst to a row of D at a block of particles, from the amplitudes of all terms there.
func varyingRow(dst, amplitudes simd.Matrix, parts []product, scratch []float64) {
	dst.Zero()
	for _, p := range parts {
		simd.Multiply(scratch, amplitudes.Row(p.first), amplitudes.Row(p.second))
		simd.AddScaled(dst.Row(p.column), 1, scratch)
	}
}
