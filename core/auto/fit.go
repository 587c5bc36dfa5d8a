package auto

import (
	"math"
	"slices"

	"fpflow/core/internal/gram"
	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

// jitter is as resolution's ridge, for bumps that overlap almost wholly.
const jitter = 1e-5

// Every feature's own sum is raised by these, so that rounding cannot make the matrix indefinite.
const (
	guardOfOwn   = 1e-13  // of itself, for features that repeat each other
	guardOfTotal = 1e-15  // of the total weight, for one that vanishes at every particle
	guardAlways  = 1e-200 // for weights that all vanish
)

// fit estimates a part of u = ∇·(Dp)/p by least squares on the features. Integration by parts,
// E[uₖψ] = −E[Σₗ Dₖₗ ∂ₗψ], gives its right-hand side with neither p nor a derivative of D.
type fit interface {
	// accumulate adds a block to the sums.
	accumulate(h *hand)
	// solve finds the coefficients from the sums of a whole pass.
	solve(p *gram.Pipeline) error
	// push subtracts half of the estimate from a block's velocities.
	push(h *hand)
}

// newFits gives each row of D the cheapest fit that can take it.
func newFits(noise sde.Noise, b *basis, dim, n int) (fits []fit) {
	shared := &sharedFit{leastSquares: leastSquares{basis: b}}
	for k := range dim {
		r := rowOf(noise, k)
		walls := slices.DeleteFunc(slices.Clone(b.chart.walls), func(w *wall) bool { return !r.has(w.coordinate) })
		onCircle := slices.ContainsFunc(b.chart.circles, func(o circle) bool { return r.has(o.sin) })
		switch {
		case len(walls) > 0 || onCircle || r.varies(noise):
			fits = append(fits, &weightedFit{
				leastSquares: leastSquares{basis: b},
				coordinate:   k, row: r, walls: walls, stop: b.chart.wallOf(k), gains: make([]float64, n),
			})
		case len(r) > 0:
			shared.add(k, r.constant(noise, len(b.chart.points)))
		}
	}
	if shared.coordinates != nil {
		fits = append(fits, shared)
	}
	return fits
}

// leastSquares is the normal equations of a fit, with one or more right-hand sides.
type leastSquares struct {
	basis                *basis
	sums                 gram.Sums
	system, coefficients simd.Matrix
}

// solveFor solves (sums + penalty) a = b, where b(j, side) is the entry for feature j.
func (q *leastSquares) solveFor(sums simd.Matrix, sides int, b func(j, side int) float64) error {
	size, linear := q.basis.size(), q.basis.linear()
	total := sums.Row(0)[0] // of the weights
	if !(total <= math.MaxFloat64) {
		return sde.ErrNonFinite
	}
	unit := total / float64(q.basis.chart.points.Len()) // so that the penalty counts as a share of one particle
	q.system.Reshape(size, size+sides)
	for j := range size {
		row := q.system.Row(j)
		copy(row[:size], sums.Row(j))
		row[j] += guardOfOwn*row[j] + guardOfTotal*total + guardAlways
		if j >= linear {
			simd.AddScaled(row[linear:size], q.basis.ridge*unit, q.basis.overlaps.Row(j-linear))
			row[j] += jitter * unit
		}
		for side := range sides {
			row[size+side] = b(j, side)
		}
	}
	if !simd.Cholesky(q.system) {
		return sde.ErrFactorisation
	}
	q.coefficients.Reshape(size, sides)
	simd.Solve(q.coefficients, q.system)
	return nil
}

// predict returns a·φ at a block, with a row for each right-hand side.
func (q *leastSquares) predict(h *hand) simd.Matrix {
	h.scratch.Reshape(q.coefficients.Cols, h.features.Cols)
	h.scratch.Zero()
	simd.AddProduct(h.scratch, 1, q.coefficients, h.features)
	return h.scratch
}
