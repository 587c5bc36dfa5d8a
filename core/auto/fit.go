package auto

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/internal/diff"
	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

// The penalty on the bumps' coefficients is ridge·K(Z, Z) + jitter·I. The linear features have none.
const (
	ridge  = 0.002
	jitter = 1e-5
)

// fit estimates some components of u = ∇·(Dp)/p as uα = ω aα·φ. Integration by parts gives
//
//	(Σᵢ ω φφᵀ + penalty) aα = −Σᵢ Σₖ Dαₖ ∂ₖφ,
//
// with no derivative of D. The constant rows of D share one fit, with ω = 1. Every other
// row has its own, with ω = √Dαα, so that no particle is pushed past a zero of its noise.
type fit struct {
	coordinates []int
	constants   [][]float64 // the rows of D, or else
	parts       []product   // what makes the one row, and
	weights     []float64   // ω at every particle

	sums                 []simd.Matrix // one for each share
	system, coefficients simd.Matrix
	whitened             []float64
}

func newFits(noise sde.Noise, dim, n, shares int) (fits []*fit) {
	shared := &fit{sums: make([]simd.Matrix, shares)}
	for k := range dim {
		if parts, constant := products(noise, k); !constant {
			fits = append(fits, &fit{coordinates: []int{k}, parts: parts, weights: make([]float64, n), sums: make([]simd.Matrix, shares)})
		} else if len(parts) > 0 {
			shared.coordinates, shared.constants = append(shared.coordinates, k), append(shared.constants, constantRow(noise, parts, dim))
		}
	}
	if shared.coordinates != nil {
		fits = append(fits, shared)
	}
	return fits
}

// design returns the rows whose products solve needs, for the block that begins at first.
// They are √ω φ and, for a varying row, c/√ω and s·c/√ω, where c is that row in the coordinates s.
func (f *fit) design(features simd.Matrix, first int, frame *frame, b *basis, s *share) simd.Matrix {
	if f.weights == nil {
		return features
	}
	size, n := features.Rows, features.Cols
	s.design.Reshape(size+frame.rank+1, n)
	s.scratch.Reshape(len(frame.mean)+1, n)
	row, spare := s.scratch.Band(0, len(frame.mean)), s.scratch.Row(len(frame.mean))
	varyingRow(row, s.amplitudes, f.parts, spare)
	weights, roots := f.weights[first:][:n], s.design.Row(0)
	for i, d := range row.Row(f.coordinates[0]) {
		weights[i] = math.Sqrt(max(0, d))
		roots[i] = math.Sqrt(weights[i])
		spare[i] = 1 / (roots[i] + 1e-100)
	}
	for j := 1; j < size; j++ {
		simd.Multiply(s.design.Row(j), features.Row(j), roots)
	}
	s.design.Band(size, s.design.Rows).Zero()
	c, along := s.design.Band(size, size+frame.rank), s.design.Row(size+frame.rank)
	simd.AddProduct(c, 1/b.length, frame.transposed, row)
	for a := range c.Rows {
		simd.Multiply(c.Row(a), c.Row(a), spare)
		simd.Multiply(row.Row(0), c.Row(a), features.Row(1+a))
		simd.AddScaled(along, 1, row.Row(0))
	}
	return s.design
}

// solve finds the coefficients from the sums of all n particles.
func (f *fit) solve(frame *frame, b *basis, n int) error {
	gram, size, linear := f.sums[0], b.size(), b.linear()
	for _, sums := range f.sums[1:] {
		simd.AddScaled(gram.Data[:size*gram.Stride], 1, sums.Data)
	}
	total := gram.Row(0)[0] // Σω, which gives the penalty its units
	if !(total <= math.MaxFloat64) {
		return sde.ErrNonFinite
	}
	f.system.Reshape(size, size+len(f.coordinates))
	for j := range size {
		row := f.system.Row(j)[:size]
		copy(row, gram.Row(j))
		if row[j] += 1e-13*row[j] + 1e-15*total + 1e-200; j >= linear {
			simd.AddScaled(row[linear:], ridge*total/float64(n), b.overlaps.Row(j-linear))
			row[j] += jitter * total / float64(n)
		}
	}
	for alpha := range f.coordinates {
		f.setFlux(alpha, gram, frame, b)
	}
	if !simd.Cholesky(f.system) {
		return sde.ErrFactorisation
	}
	f.coefficients.Reshape(size, len(f.coordinates))
	simd.Solve(f.coefficients, f.system)
	return nil
}

// setFlux writes the right-hand side −Σᵢ c·∇φ. A bump's gradient is (z − s)φ.
func (f *fit) setFlux(alpha int, gram simd.Matrix, frame *frame, b *basis) {
	size, linear := b.size(), b.linear()
	c := diff.Resize(f.whitened, frame.rank)
	if f.whitened = c; f.weights == nil {
		for a := range c {
			c[a] = floats.Dot(frame.w[a], f.constants[alpha]) / b.length
		}
	}
	sum := func(j, a int) float64 { // Σᵢ φⱼ cₐ
		if f.weights == nil {
			return c[a] * gram.Row(0)[j]
		}
		return gram.Row(j)[size+a]
	}
	f.system.Row(0)[size+alpha] = 0
	for a := range c {
		f.system.Row(1 + a)[size+alpha] = -sum(0, a)
	}
	for j := linear; j < size; j++ {
		flux := 0.0
		for a := range c {
			if flux -= b.centres.Row(a)[j-linear] * sum(j, a); f.weights == nil {
				flux += c[a] * gram.Row(1 + a)[j]
			}
		}
		if f.weights != nil {
			flux += gram.Row(j)[size+len(c)]
		}
		f.system.Row(j)[size+alpha] = flux
	}
}

// push subtracts u/2 from the velocities v of the block that begins at first.
func (f *fit) push(v sde.Ensemble, features simd.Matrix, first int, scratch *simd.Matrix) {
	scratch.Reshape(len(f.coordinates), features.Cols)
	scratch.Zero()
	simd.AddProduct(*scratch, 1, f.coefficients, features)
	for alpha, k := range f.coordinates {
		u := scratch.Row(alpha)
		if f.weights != nil {
			simd.Multiply(u, u, f.weights[first:])
		}
		simd.AddScaled(v[k], -0.5, u)
	}
}
