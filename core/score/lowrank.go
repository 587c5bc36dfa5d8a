package score

import (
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

	factor  simd.PivotedFactor
	system  simd.Matrix
	pivots  []int
	scratch []float64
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
	b.factor.Begin(b.centres)
	b.pivots = b.pivots[:0]
	for next, largest := 0, 1.0; largest > tolerance; {
		j := len(b.pivots)
		if hopeless := j == m/3 && largest > 0.02; hopeless || 10*j >= 9*m {
			return false
		}
		b.pivots = append(b.pivots, next)
		next, largest = b.factor.Extend(next)
	}
	return true
}

// reduce factors [LLᵀ U], which leaves a Y with YᵀY = (PPᵀ)⁻¹ in its last columns,
// and keeps only the centres S.
func (b *basis) reduce() bool {
	r := len(b.pivots)
	offset := (r + 7) / 8 * 8
	b.system.Reshape(r, offset+r)
	b.system.Zero()
	simd.AddGram(b.system, b.factor.L)
	for j := range r {
		row, factor := b.system.Row(j), b.factor.L.Row(j)
		clear(row[r:offset])
		for i, pivot := range b.pivots[j:] {
			row[offset+j+i] = factor[pivot]
		}
	}
	if !simd.Cholesky(b.system) {
		return false
	}
	for k := range b.centres.Rows {
		row := b.centres.Row(k)
		b.scratch = append(b.scratch[:0], row...)
		for j, pivot := range b.pivots {
			row[j] = b.scratch[pivot]
		}
	}
	b.centres.Cols = r
	return true
}
