package score

import (
	"math"

	"fpflow/core/internal/diff"
	"fpflow/core/internal/rbf"
	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

// basis is the centres that a sparse fit uses, and their penalty over λ+ε.
//
// K(Z, Z) has low numerical rank. Pivoted Cholesky, K(Z, Z) ≈ LᵀL, picks a subset S
// with K(·, Z) ≈ K(·, S) P. The problem keeps its form, with S for Z and the penalty
// K(S, S) + ε(PPᵀ)⁻¹. With U the columns of L at S, (PPᵀ)⁻¹ = Uᵀ(LLᵀ)⁻¹U.
type basis struct {
	centres, penalty simd.Matrix
	offered          int // M, before the reduction

	factor, system simd.Matrix
	residual       []float64
	pivots         []int
}

func (b *basis) size() int { return b.centres.Cols }

func (b *basis) choose(frame *rbf.Frame, z sde.Ensemble, particles int, dense bool) {
	b.offered = z.Len()
	b.centres.Reshape(z.Dim(), z.Len())
	frame.Load(b.centres, z, 0)
	reduced := !dense && b.pivot(pivotTolerance(particles)) && b.reduce()
	m := b.size()
	b.penalty.Reshape(m, m)
	simd.Gaussians(b.penalty, b.centres, b.centres)
	if reduced {
		simd.AddSquare(b.penalty, jitter, b.system.Columns(b.system.Cols-m, b.system.Cols))
		return
	}
	for j := range m {
		b.penalty.Row(j)[j] += jitter
	}
}

// pivotTolerance is the variance that S may leave unexplained at an inducing point.
// More particles outweigh more of the penalty, and so resolve finer detail.
func pivotTolerance(particles int) float64 { return max(1e-13, min(4e-9, 8e-6/float64(particles))) }

// pivot computes L and S, and reports whether S is small enough to pay.
func (b *basis) pivot(tolerance float64) bool {
	m := b.size()
	b.factor.Reshape(m, m)
	b.pivots, b.residual = b.pivots[:0], diff.Resize(b.residual, m)
	for i := range b.residual {
		b.residual[i] = 1
	}
	for next, largest := 0, 1.0; largest > tolerance; {
		j := len(b.pivots)
		if hopeless := j == m/3 && largest > 0.02; hopeless || 10*j >= 9*m {
			return false
		}
		b.pivots = append(b.pivots, next)
		done, row := b.factor.Band(0, j), b.factor.Band(j, j+1)
		simd.Gaussians(row, b.centres, b.centres.Columns(next, next+1))
		simd.AddProduct(row, -1, done.Columns(next, next+1), done)
		simd.Affine(row.Row(0), row.Row(0), 0, 1/math.Sqrt(largest))
		next, largest = explain(b.residual, row.Row(0))
	}
	return true
}

// explain subtracts the squares of row from residual, and returns the largest that remains.
func explain(residual, row []float64) (index int, largest float64) {
	for i, value := range row[:len(residual)] {
		left := residual[i] - value*value
		residual[i] = left
		if left > largest {
			index, largest = i, left
		}
	}
	return index, largest
}

// reduce factors [LLᵀ U], which leaves a Y with YᵀY = (PPᵀ)⁻¹ in its last columns,
// and keeps only the centres S.
func (b *basis) reduce() bool {
	r := len(b.pivots)
	offset := (r + 7) / 8 * 8
	b.system.Reshape(r, offset+r)
	b.system.Zero()
	simd.AddGram(b.system, b.factor.Band(0, r))
	for j := range r {
		row, factor := b.system.Row(j), b.factor.Row(j)
		clear(row[r:offset])
		for i := j; i < r; i++ {
			row[offset+i] = factor[b.pivots[i]]
		}
	}
	if !simd.Cholesky(b.system) {
		return false
	}
	for k := range b.centres.Rows {
		row := b.centres.Row(k)
		copy(b.residual, row)
		for j, pivot := range b.pivots {
			row[j] = b.residual[pivot]
		}
	}
	b.centres.Cols = r
	return true
}
