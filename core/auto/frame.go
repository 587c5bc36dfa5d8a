package auto

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/internal/gram"
	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

// A coordinate is flat if the spread that it has of its own is under the sum of these.
const (
	flatOfStd  = 3e-6   // of its std: that spread is the root of a difference of variances
	flatOfMean = 1e-10  // of its mean: six digits are left to tell the particles apart
	flatOfPeak = 1e-14  // of the largest mean so far: the rounding that a decay to zero leaves behind
	flatAlways = 1e-140 // so that squares do not underflow

	// narrowest is the share of that floor to which a row may shrink within a step, and still be whitened.
	narrowest = 0.1
)

// frame whitens the points of a chart: y = W(x − mean) has unit covariance. A coordinate is flat
// if the earlier ones determine it to within rounding, and W has a row for each of the others.
type frame struct {
	circles []circle

	mean, size []float64 // size is |mean|, or the radius of a circle
	peak       []float64 // the largest size so far
	cov, w     sde.Ensemble
	rank       int
	// used marks the coordinates that have a row, and wide those that deserve one.
	// The rows stay fixed through a step, which keeps the velocity smooth.
	used, wide []bool

	transposed  simd.Matrix // Wᵀ
	sums, block simd.Matrix
}

func newFrame(c *chart) *frame {
	dim := len(c.points)
	return &frame{
		circles: c.circles, mean: make([]float64, dim), size: make([]float64, dim), peak: make([]float64, dim),
		cov: sde.NewEnsemble(dim, dim), w: sde.NewEnsemble(dim, dim), used: make([]bool, dim), wide: make([]bool, dim),
	}
}

// measure finds the mean and covariance of x.
func (f *frame) measure(x sde.Ensemble) error {
	dim, n := x.Dim(), x.Len()
	f.sums.Reshape(1+dim, 1+dim)
	f.sums.Zero()
	for lo := 0; lo < n; lo += gram.BlockSize {
		f.block.Reshape(1+dim, min(gram.BlockSize, n-lo))
		gram.SetOnes(f.block.Row(0))
		for k, column := range x {
			simd.Affine(f.block.Row(1+k), column[lo:], column[n/2], 1) // the shift avoids cancellation
		}
		simd.AddGram(f.sums, f.block)
	}
	offsets := f.sums.Row(0)[1:]
	floats.Scale(1/float64(n), offsets)
	for k := range dim {
		f.mean[k] = x[k][n/2] + offsets[k]
		f.size[k] = math.Abs(f.mean[k])
		for l := k; l < dim; l++ {
			f.cov[k][l] = f.sums.Row(1 + k)[1+l]/float64(n) - offsets[k]*offsets[l]
			f.cov[l][k] = f.cov[k][l]
		}
		if !(f.floor(k) <= math.MaxFloat64) {
			return sde.ErrNonFinite
		}
	}
	for _, o := range f.circles {
		f.thicken(o)
	}
	return nil
}

// thicken makes an arc as thick as it is long, so that whitening does not magnify its curvature.
// The variance is added along the mean, and so fades as the cloud goes round the circle.
func (f *frame) thicken(o circle) {
	variance := f.cov[o.sin][o.sin] + f.cov[o.cos][o.cos]
	for _, k := range [...]int{o.sin, o.cos} {
		f.size[k] = o.radius
		for _, l := range [...]int{o.sin, o.cos} {
			f.cov[k][l] += variance * (f.mean[k] / o.radius) * (f.mean[l] / o.radius)
		}
	}
}

func (f *frame) notePeaks() {
	for k, size := range f.size {
		f.peak[k] = max(f.peak[k], size)
	}
}

// floor is the spread of its own under which coordinate k counts as flat.
func (f *frame) floor(k int) float64 {
	return flatOfStd*f.std(k) + flatOfMean*f.size[k] + flatOfPeak*f.peak[k] + flatAlways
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
		f.wide[k] = spread > f.floor(k)
		if renew {
			f.used[k] = f.wide[k]
		}
		if f.used[k] {
			floats.Scale(1/max(spread, narrowest*f.floor(k)), row)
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

// flat reports whether the equation's coordinate k lacks a row, or on a circle one of its two.
func (f *frame) flat(k int) bool {
	return !f.used[k] || slices.ContainsFunc(f.circles, func(o circle) bool { return o.sin == k && !f.used[o.cos] })
}

// directions counts the equation's coordinates that are not flat.
func (f *frame) directions() (count int) {
	for k := range len(f.mean) - len(f.circles) {
		if !f.flat(k) {
			count++
		}
	}
	return count
}

// load sets dst = y/length for the points of x from index first on.
func (f *frame) load(dst simd.Matrix, x sde.Ensemble, first int, length float64, scratch *simd.Matrix) {
	scratch.Reshape(len(x), dst.Cols)
	for k, column := range x {
		simd.Affine(scratch.Row(k), column[first:], f.mean[k], 1)
	}
	dst.Zero()
	simd.AddProduct(dst, 1/length, f.transposed, *scratch)
}
