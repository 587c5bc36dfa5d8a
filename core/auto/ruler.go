package auto

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/internal/gram"
	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

// flatUnit is the share of its size that stands in for the width that a flat coordinate lacks.
const flatUnit = 0.01

// ruler measures displacements e of the particles, in the whitened units of the cloud last evaluated.
type ruler struct {
	chart *chart
	frame *frame

	sums, block, scratch simd.Matrix
}

// measure returns the root mean square of e, and that of its shear: the part that no affine map of the cloud explains.
func (r *ruler) measure(e sde.Ensemble) (size, shear float64) {
	f, n, flat := r.frame, e.Len(), 0.0
	// The rows are e, y and 1, all whitened.
	r.sums.Reshape(f.rank, 2*f.rank+1)
	r.sums.Zero()
	for lo := 0; lo < n; lo += gram.BlockSize {
		r.block.Reshape(2*f.rank+1, min(gram.BlockSize, n-lo))
		r.block.Zero()
		r.scratch.Reshape(len(f.mean), r.block.Cols)
		for k, column := range e {
			copy(r.scratch.Row(k), column[lo:])
		}
		r.chart.lift(r.scratch, lo)
		simd.AddProduct(r.block.Band(0, f.rank), 1, f.transposed, r.scratch)
		for k, used := range f.used {
			if !used {
				unit := f.std(k) + flatUnit*max(f.peak[k], f.size[k]) + flatAlways
				for _, value := range r.scratch.Row(k) {
					flat += (value / unit) * (value / unit)
				}
			}
		}
		f.load(r.block.Band(f.rank, 2*f.rank), r.chart.points, lo, 1, &r.scratch)
		gram.SetOnes(r.block.Row(2 * f.rank))
		simd.AddGram(r.sums, r.block)
	}
	squares, affine := 0.0, 0.0
	for a := range f.rank {
		squares += r.sums.Row(a)[a]
		products := r.sums.Row(a)[f.rank:] // with y and 1, which are orthonormal
		affine += floats.Dot(products, products) / float64(n)
	}
	count := float64(n * e.Dim())
	return math.Sqrt((squares + flat) / count), math.Sqrt(max(0, squares-affine) / count)
}
