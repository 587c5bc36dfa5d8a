package auto

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/internal/diff"
	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

// fit estimates some components of u = ∇·(Dp)/p as uₖ = ω aₖ·φ. Integration by parts gives
//
//	(Σᵢ ω φφᵀ + penalty) aₖ = −Σᵢ Σₗ Dₖₗ ∂ₗφ,
//
// with no derivative of D. The constant rows of D share one fit, with ω = 1. Every other
// row has its own, with ω ∝ √Dₖₖ, so that no particle is pushed past a zero of its noise.
type fit struct {
	diffusion   *diffusion
	coordinates []int
	weights     []float64 // ω at every particle; nil for 1

	balance              []float64
	system, coefficients simd.Matrix
}

func newFits(d *diffusion) (fits []*fit) {
	var constant []int
	for k, row := range d.rows {
		if d.varies(k) {
			fits = append(fits, &fit{diffusion: d, coordinates: []int{k}, weights: make([]float64, len(row[0].values))})
		} else if len(row) > 0 {
			constant = append(constant, k)
		}
	}
	if constant != nil {
		fits = append(fits, &fit{diffusion: d, coordinates: constant})
	}
	return fits
}

// extraRows returns the number of rows that design puts under the features.
func (f *fit) extraRows() int {
	if f.weights == nil {
		return len(f.coordinates)
	}
	return len(f.diffusion.rows[f.coordinates[0]]) + 2
}

// design returns the rows whose products solve needs, for the block that begins at first:
// √ω φ, and for a varying row also Dₖₗ/√ω for each l and Σₗ Dₖₗ(Wᵀy)ₗ/√ω.
func (f *fit) design(features simd.Matrix, drift sde.Ensemble, frame *frame, first int, dst, scratch *simd.Matrix) simd.Matrix {
	if f.weights == nil {
		design := features.Band(0, features.Rows+len(f.coordinates))
		for c, k := range f.coordinates {
			copy(design.Row(features.Rows+c), drift[k][first:])
		}
		return design
	}
	k, n := f.coordinates[0], features.Cols
	dst.Reshape(features.Rows+f.extraRows(), n)
	scratch.Reshape(2, n)
	weights, roots, inverses, dual := f.weights[first:][:n], dst.Row(0), scratch.Row(0), scratch.Row(1)
	unit := 1 / max(f.diffusion.mean[k][k], 1e-300)
	for i, d := range f.diffusion.diagonal(k)[first:][:n] {
		weights[i] = math.Sqrt(d * unit)
		if kO == 0 {
			weights[i] = 1
		}
		roots[i] = math.Sqrt(weights[i]) + 1e-50
		inverses[i] = 1 / roots[i]
	}
	floats.MulTo(dst.Row(features.Rows), drift[k][first:][:n], inverses)
	for j := 1; j < features.Rows; j++ {
		floats.MulTo(dst.Row(j), features.Row(j), roots)
	}
	last := dst.Row(dst.Rows - 1)
	clear(last)
	for i, e := range f.diffusion.rows[k] {
		clear(dual)
		for a, w := range frame.whiten.Row(e.column) {
			simd.AddScaled(dual, w, features.Row(1+a))
		}
		addProducts(last, dual, floats.MulTo(dst.Row(features.Rows+1+i), e.values[first:][:n], inverses))
	}
	return *dst
}

// solve finds the coefficients from the products of the design's rows, summed over all particles.
func (f *fit) solve(gram simd.Matrix, frame *frame, b *basis) bool {
	size, linear := b.size(), b.linear()
	reset(&f.system, size, size+2*len(f.coordinates))
	for j := range size {
		row := f.system.Row(j)
		copy(row[j:size], gram.Row(j)[j:])
		row[j] += 1e-12*row[j] + 1e-100
		if j >= linear {
			row[j] += kR
		}
		for c, k := range f.coordinates {
			row[size+c] = -f.flux(gram, frame, b, j, k) / 2
			row[size+len(f.coordinates)+c] = gram.Row(j)[size+c]
		}
	}
	if !simd.Cholesky(f.system) {
		return false
	}
	f.balance = diff.Resize(f.balance, len(f.coordinates))
	for c := range f.coordinates {
		u, drift := size+c, size+len(f.coordinates)+c
		cross, square := 0.0, 1e-300
		for j := linear + int(kJ*float64(size-linear)); j < size; j++ {
			row := f.system.Row(j)
			cross, square = cross+row[u]*row[drift], square+row[drift]*row[drift]
		}
		f.balance[c] = min(1, max(0, kB*cross/square))
		if kP < 2 {
			f.balance[c] = kP
		}
		for j := range size {
			row := f.system.Row(j)
			row[u] = f.balance[c]*row[drift] - row[u]
		}
	}
	f.coefficients.Reshape(size, len(f.coordinates))
	simd.Solve(f.coefficients, f.system)
	return true
}

// flux returns Σᵢ Σₗ Dₖₗ ∂ₗφⱼ. A radial feature has the gradient Wᵀ(z − y) φ/l².
func (f *fit) flux(gram simd.Matrix, frame *frame, b *basis, j, k int) (sum float64) {
	if j == 0 {
		return 0
	}
	size, radial := b.size(), j-b.linear()
	for i, e := range f.diffusion.rows[k] {
		d := f.diffusion.mean[k][e.column]
		w := frame.whiten.Row(e.column)
		switch {
		case radial < 0 && f.weights == nil:
			sum += d * w[j-1] * gram.Row(0)[0]
		case radial < 0:
			sum += d * w[j-1] * float64(len(f.weights))
		case f.weights == nil:
			for a := range w {
				sum += d * w[a] * (b.centres.Row(a)[radial]*gram.Row(0)[j] - gram.Row(1 + a)[j])
			}
		default:
			for a := range w {
				sum += w[a] * b.centres.Row(a)[radial] * gram.Row(j)[size+1+i]
			}
		}
	}
	if radial < 0 {
		return sum
	}
	if f.weights != nil {
		sum -= gram.Row(j)[gram.Cols-1]
	}
	return sum / (b.widths[radial] * b.widths[radial])
}

// push subtracts u/2 from the velocities of the block that begins at first.
func (f *fit) push(v sde.Ensemble, features simd.Matrix, first int, scratch *simd.Matrix) {
	reset(scratch, len(f.coordinates), features.Cols)
	simd.AddProduct(*scratch, 1, f.coefficients, features)
	for c, k := range f.coordinates {
		block := v[k][first:][:features.Cols]
		simd.Affine(block, block, 0, 1-f.balance[c])
		if f.weights == nil {
			simd.AddScaled(block, 1, scratch.Row(c))
		} else {
			addProducts(block, scratch.Row(c), f.weights[first:])
		}
	}
}
