package simd

import "math"

// Cholesky takes m = [A B], of which it reads the upper triangle of the square A,
// and overwrites it with [U U⁻ᵀB], where UᵀU = A. It reports whether A is positive definite.
func Cholesky(m Matrix) bool {
	for lo := 0; lo < m.Rows; lo += tile {
		hi, left := min(lo+tile, m.Rows), lo/lane*lane
		// Each row loses what the finished rows explain: first those above its tile, then those in it.
		addProduct(m.from(lo, left), -1, m.from(0, lo), m.from(0, left), hi-lo, m.Cols-left, lo)
		for j := lo; j < hi; j++ {
			addProduct(m.from(j, left), -1, m.from(lo, j), m.from(lo, left), 1, m.Cols-left, j-lo)
			row := m.from(j, 0).data[:roundUp(m.Cols, lane)]
			if !(row[j] > 0 && row[j] <= math.MaxFloat64) {
				return false
			}
			Affine(row[left:], row[left:], 0, 1/math.Sqrt(row[j]))
		}
	}
	// The kernels also wrote below the diagonal. Left there, such values could shrink
	// from one call to the next, into the slow subnormal range.
	for j := range m.Rows {
		clear(m.from(j, 0).data[j/lane*lane : j])
	}
	return true
}

// Solve sets dst = A⁻¹B from the result m of Cholesky, for the first dst.Cols columns of B.
func Solve(dst, m Matrix) {
	n := m.Rows
	for j := range n {
		copy(dst.from(j, 0).data[:dst.Cols], m.from(j, n).data)
	}
	for j := n - 1; j >= 0; j-- {
		row, solution := m.from(j, 0).data, dst.from(j, 0)
		addProduct(solution, -1, corner{row[j+1:], 1}, dst.from(j+1, 0), 1, dst.Cols, n-j-1)
		Affine(solution.data[:dst.Cols], solution.data, 0, 1/row[j])
	}
}
