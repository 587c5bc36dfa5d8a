package auto

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

// frame whitens a cloud: y = W(x − mean) has unit covariance. A coordinate is flat if the
// earlier ones determine it to within rounding, and W has a row for each of the others.
type frame struct {
	mean, peak []float64 // peak is the largest |mean| so far
	cov, w     sde.Ensemble
	rank       int
	// used marks the coordinates that have a row, and wide those that deserve one.
	// The rows stay fixed through a step, which keeps the velocity smooth.
	used, wide []bool

	transposed  simd.Matrix // Wᵀ
	sums, block simd.Matrix
}

func newFrame(dim int) frame {
	return frame{
		mean: make([]float64, dim), peak: make([]float64, dim), cov: sde.NewEnsemble(dim, dim), w: sde.NewEnsemble(dim, dim),
		used: make([]bool, dim), wide: make([]bool, dim),
	}
}

// measure finds the mean and covariance of x, and reports whether they are finite.
func (f *frame) measure(x sde.Ensemble) bool {
	dim, n := x.Dim(), x.Len()
	f.sums.Reshape(1+dim, 1+dim)
	f.sums.Zero()
	for lo := 0; lo < n; lo += blockSize {
		f.block.Reshape(1+dim, min(blockSize, n-lo))
		copy(f.block.Row(0), ones)
		for k, column := range x {
			simd.Affine(f.block.Row(1+k), column[lo:], column[n/2], 1) // the shift avoids cancellation
		}
		simd.AddGram(f.sums, f.block)
	}
	offsets := f.sums.Row(0)[1:]
	floats.Scale(1/float64(n), offsets)
	for k := range dim {
		f.mean[k] = x[k][n/2] + offsets[k]
		for l := k; l < dim; l++ {
			f.cov[k][l] = f.sums.Row(1 + k)[1+l]/float64(n) - offsets[k]*offsets[l]
			f.cov[l][k] = f.cov[k][l]
		}
		if !(f.floor(k) <= math.MaxFloat64) {
			return false
		}
	}
	return true
}

// floor is the spread of its own under which coordinate k counts as flat.
func (f *frame) floor(k int) float64 {
	return 3e-6*f.std(k) + 1e-10*math.Abs(f.mean[k]) + 1e-14*f.peak[k] + 1e-140
}

func (f *frame) std(k int) float64 { return math.Sqrt(max(0, f.cov[k][k])) }

// factorise finds W by Gram–Schmidt. With renew it first decides afresh which rows there are.
func (f *frame) factorise(renew bool) {
	f.rank = 0
	for k := range f.mean {
		row := f.w[f.rank]
		clear(row)
		row[k] = 1
		variance := f.cov[k][k]
		for _, earlier := range f.w[:f.rank] {
			overlap := floats.Dot(earlier, f.cov[k])
			floats.AddScaled(row, -overlap, earlier)
			variance -= overlap * overlap
		}
		spread := math.Sqrt(max(0, variance))
		if f.wide[k] = spread > f.floor(k); renew {
			f.used[k] = f.wide[k]
		}
		if f.used[k] {
			floats.Scale(1/max(spread, f.floor(k)/10), row)
			f.rank++
		}
	}
	f.transposed.Reshape(len(f.mean), f.rank)
	for a, row := range f.w[:f.rank] {
		for k, weight := range row {
			f.transposed.Row(k)[a] = weight
		}
	}
}

func (f *frame) stale() bool { return !slices.Equal(f.used, f.wide) }

// load sets dst = y/length for the particles of x from index first on.
func (f *frame) load(dst simd.Matrix, x sde.Ensemble, first int, length float64, scratch *simd.Matrix) {
	scratch.Reshape(len(x), dst.Cols)
	for k, column := range x {
		simd.Affine(scratch.Row(k), column[first:], f.mean[k], 1)
	}
	dst.Zero()
	simd.AddProduct(dst, 1/length, f.transposed, *scratch)
}

// norm is the root mean square of the displacements e, in whitened units. A flat
// coordinate has no width to compare with, so a hundredth of its size stands in.
func (f *frame) norm(e sde.Ensemble) float64 {
	sum, n := 0.0, e.Len()
	for lo := 0; lo < n; lo += blockSize {
		f.block.Reshape(1, min(blockSize, n-lo))
		y := f.block.Row(0)
		for _, row := range f.w[:f.rank] {
			clear(y)
			for k, weight := range row {
				if weight != 0 {
					simd.AddScaled(y, weight, e[k][lo:])
				}
			}
			sum += floats.Dot(y, y)
		}
	}
	for k, column := range e {
		if !f.used[k] {
			size := f.std(k) + 0.01*max(f.peak[k], math.Abs(f.mean[k])) + 1e-140
			sum += floats.Dot(column, column) / (size * size)
		}
	}
	return math.Sqrt(sum / float64(n*len(e)))
}
