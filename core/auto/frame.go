package auto

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

// frame whitens a cloud: y = W(x − mean) has unit covariance. W has a row for each
// direction in which the cloud is wide, so a flat cloud has fewer coordinates.
type frame struct {
	mean   []float64
	cov    sde.Ensemble
	w      sde.Ensemble // its first rank rows are W
	rank   int
	whiten simd.Matrix // Wᵀ
	// gap is the normal of a flat direction along which the noise acts, or nil. The flow
	// cannot widen the cloud there; noise acting for gapTime would make it wide enough.
	gap     []float64
	gapTime float64
}

func newFrame(dim int) frame {
	return frame{mean: make([]float64, dim), cov: sde.NewEnsemble(dim, dim), w: sde.NewEnsemble(dim, dim)}
}

// resolution is the variance below which rounding hides coordinate k's own spread.
func (f *frame) resolution(k int) float64 {
	return 1e-12*f.cov[k][k] + 1e-24*f.mean[k]*f.mean[k] + 1e-280
}

// factorise finds W by Gram–Schmidt on the coordinates. A direction is flat if rounding
// hides it, or if the mean diffusion d would fill it in a tenth of an instant. Noise that
// rounding would hide through the whole span of the run leaves no gap.
func (f *frame) factorise(d sde.Ensemble, instant, span float64) {
	f.rank, f.gap = 0, nil
	for k := range f.mean {
		normal := f.w[f.rank]
		clear(normal)
		normal[k] = 1
		for _, earlier := range f.w[:f.rank] {
			floats.AddScaled(normal, -floats.Dot(earlier, f.cov[k]), earlier)
		}
		variance, noise, floor := quadratic(f.cov, normal), quadratic(d, normal), f.resolution(k)
		if noise < 1e-12*d[k][k] {
			noise = 0
		}
		switch {
		case variance > max(floor, noise*instant/10):
			floats.Scale(1/math.Sqrt(variance), normal)
			f.rank++
		case f.gap == nil && noise*span > 1e4*floor:
			f.gap, f.gapTime = append(f.gap, normal...), max(instant, 100*floor/noise)
		}
	}
	f.whiten.Reshape(len(f.mean), f.rank)
	for k := range f.mean {
		for a := range f.rank {
			f.whiten.Row(k)[a] = f.w[a][k]
		}
	}
}

// quadratic returns vᵀAv.
func quadratic(a sde.Ensemble, v []float64) (sum float64) {
	for k, value := range v {
		if value != 0 {
			sum += value * floats.Dot(a[k], v)
		}
	}
	return sum
}

// load sets y to the whitened particles of x from index first on, and centred to x − mean.
func (f *frame) load(y simd.Matrix, centred *simd.Matrix, x sde.Ensemble, first int) {
	centred.Reshape(len(x), y.Cols)
	for k, column := range x {
		simd.Affine(centred.Row(k), column[first:], f.mean[k], 1)
	}
	y.Zero()
	simd.AddProduct(y, 1, f.whiten, *centred)
}

// pick sets y to the whitened particles of x that have the given indices.
func (f *frame) pick(y *simd.Matrix, x sde.Ensemble, indices []int) {
	y.Reshape(f.rank, len(indices))
	y.Zero()
	for a, weights := range f.w[:f.rank] {
		row := y.Row(a)
		for k, weight := range weights {
			if weight == 0 {
				continue
			}
			for j, i := range indices {
				row[j] += weight * (x[k][i] - f.mean[k])
			}
		}
	}
}
