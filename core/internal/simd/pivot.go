package simd

import "math"

// PivotedFactor grows a Cholesky factor of the Gaussian kernel between some points, K ≈ LᵀL,
// one row at a time. It reuses its memory.
type PivotedFactor struct {
	L Matrix // a row for each pivot so far, and a column for each point

	points   Matrix
	residual []float64 // the diagonal of K − LᵀL, then zeros up to a whole vector
}

// Begin starts an empty factor for the columns of points, which must stay as they are meanwhile.
func (f *PivotedFactor) Begin(points Matrix) {
	f.points = points
	f.L.Reshape(points.Cols, points.Cols)
	f.L.Rows = 0
	f.residual = append(f.residual[:0], make([]float64, roundUp(points.Cols, lane))...)
	for i := range points.Cols {
		f.residual[i] = 1
	}
}

// Extend adds the row that makes LᵀL exact at the point pivot, whose residual must be positive.
// It returns the first point with the largest residual, and that residual.
func (f *PivotedFactor) Extend(pivot int) (next int, largest float64) {
	depth, n := f.L.Rows, f.L.Cols
	row := f.L.from(depth, 0)
	gaussians(row, f.points.from(0, 0), f.points.from(0, pivot), f.points.Rows, 1, n)
	addProduct(row, -1, f.L.from(0, pivot), f.L.from(0, 0), 1, n, depth)
	next = explain(f.residual, row.data, n, 1/math.Sqrt(f.residual[pivot]))
	f.L.Rows++
	return next, f.residual[next]
}

// explain scales n values of row, and subtracts their squares from residual. It returns the index
// of the first largest residual, or 0 if none is positive. The padding of residual must not be positive.
func explain(residual, row []float64, n int, scale float64) (index int) {
	if active.explain != nil {
		padded := roundUp(n, lane)
		return active.explain(&residual[:padded][0], &row[:padded][0], padded, scale)
	}
	Affine(row[:n], row, 0, scale)
	largest := 0.0
	for i, value := range row[:n] {
		left := residual[i] - value*value
		residual[i] = left
		if left > largest {
			index, largest = i, left
		}
	}
	return index
}
