package simd

// AddGram adds to c[i][j] the dot product of rows i and j of a, for i < c.Rows and
// i ≤ j < a.Rows: the rank-k update. What it leaves below the diagonal is undefined.
func AddGram(c, a Matrix) {
	if c.Cols < a.Rows || c.Rows > a.Rows {
		panic("simd: shapes differ")
	}
	if a.Cols == 0 {
		return
	}
	rows, n := roundUp(a.Rows, tile), roundUp(a.Cols, lane)
	if n > a.Cols {
		for i := range a.Rows {
			clear(a.Data[i*a.Stride:][a.Cols:n])
		}
	}
	if active != plain {
		for i := 0; i < c.Rows; i += len(active.gram) {
			height, left := min(len(active.gram), c.Rows-i), i/tile*tile
			active.gram[height-1](c.from(i, left).first(height, rows-left), c.Stride,
				a.from(i, 0).first(height, n), a.from(left, 0).first(rows-left, n), a.Stride, (rows-left)/tile, n)
		}
		return
	}
	for i := 0; i < c.Rows; i += tile {
		sums, below := c.Band(i, i+tile).Columns(i, rows), a.Band(i, rows)
		for j := 0; j < below.Rows; j += 2 {
			addDots(sums.Columns(j, j+2), below, below.Row(j), below.Row(j+1))
		}
	}
}

// addDots adds the products of four rows of a with u and v to a 4 × 2 tile.
func addDots(c, a Matrix, u, v []float64) {
	a0, a1, a2, a3, v := a.Row(0)[:len(u)], a.Row(1)[:len(u)], a.Row(2)[:len(u)], a.Row(3)[:len(u)], v[:len(u)]
	var u0, u1, u2, u3, v0, v1, v2, v3 float64
	for i, p := range u {
		q := v[i]
		u0, v0 = u0+a0[i]*p, v0+a0[i]*q
		u1, v1 = u1+a1[i]*p, v1+a1[i]*q
		u2, v2 = u2+a2[i]*p, v2+a2[i]*q
		u3, v3 = u3+a3[i]*p, v3+a3[i]*q
	}
	for i, sums := range [tile][2]float64{{u0, v0}, {u1, v1}, {u2, v2}, {u3, v3}} {
		c.Row(i)[0] += sums[0]
		c.Row(i)[1] += sums[1]
	}
}

// AddProduct adds alpha·AᵀB to c: row i of c gains the rows of b, weighted by column i of a.
func AddProduct(c Matrix, alpha float64, a, b Matrix) {
	if c.Rows != a.Cols || c.Cols != b.Cols || a.Rows != b.Rows {
		panic("simd: shapes differ")
	}
	addProduct(c.from(0, 0), alpha, a.from(0, 0), b.from(0, 0), c.Rows, c.Cols, a.Rows)
}

// addProduct is AddProduct for so many rows and columns of c, and depth rows of a and b.
func addProduct(c corner, alpha float64, a, b corner, rows, cols, depth int) {
	if depth == 0 || cols == 0 {
		return
	}
	if active == plain {
		for i := range rows {
			for k := range depth {
				AddScaled(c.data[i*c.stride:][:cols], alpha*a.data[k*a.stride+i], b.data[k*b.stride:])
			}
		}
		return
	}
	n := roundUp(cols, width)
	for i := 0; i < rows; i += len(active.combine) {
		height := min(len(active.combine), rows-i)
		sums, weights := corner{c.data[i*c.stride:], c.stride}, corner{a.data[i:], a.stride}
		active.combine[height-1](sums.first(height, n), c.stride, alpha,
			weights.first(depth, height), a.stride, b.first(depth, n), b.stride, depth, cols)
	}
}

// AddSquare adds alpha·AᵀA to the upper triangle of c. What it leaves below the diagonal is undefined.
func AddSquare(c Matrix, alpha float64, a Matrix) {
	for i := 0; i < c.Rows && a.Rows > 0; i += tile {
		left := i / lane * lane
		addProduct(c.from(i, left), alpha, a.from(0, i), a.from(0, left), min(tile, c.Rows-i), a.Cols-left, a.Rows)
	}
}
