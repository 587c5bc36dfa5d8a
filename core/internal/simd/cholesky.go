package simd

import "math"

// Cholesky takes m = [A B], of which it reads the upper triangle of the square A,
// and overwrites it with [U U⁻ᵀB], where UᵀU = A. It reports whether A is positive definite.
func Cholesky(m Matrix) bool {
	for lo := 0; lo < m.Rows; lo += tile {
		hi := min(lo+tile, m.Rows)
		eliminate(m, 0, lo, hi)
		for j := lo; j < hi; j++ {
			eliminate(m, lo, j, j+1)
			row := m.Row(j)
			if !(row[j] > 0 && row[j] <= math.MaxFloat64) {
				return false
			}
			clear(row[j/lane*lane : j])
			rest := m.Data[j*m.Stride:][j/lane*lane : roundUp(m.Cols, lane)]
			Affine(rest, rest, 0, 1/math.Sqrt(row[j]))
		}
	}
	return true
}

// eliminate subtracts from rows lo to hi-1 what the finished rows from to lo-1 explain.
func eliminate(m Matrix, from, lo, hi int) {
	done, left := m.Band(from, lo), lo/lane*lane
	AddProduct(m.Band(lo, hi).Columns(left, m.Cols), -1, done.Columns(lo, hi), done.Columns(left, m.Cols))
}

// Solve sets dst = A⁻¹B from the result m of Cholesky, for the first dst.Cols columns of B.
func Solve(dst, m Matrix) {
	n := m.Rows
	for j := n - 1; j >= 0; j-- {
		row, solution := m.Row(j), dst.Band(j, j+1)
		copy(solution.Row(0), row[n:])
		weights := Matrix{Rows: n - j - 1, Cols: 1, Stride: 1, Data: row[j+1:]}
		AddProduct(solution, -1, weights, dst.Band(j+1, n))
		Affine(solution.Row(0), solution.Row(0), 0, 1/row[j])
	}
}
