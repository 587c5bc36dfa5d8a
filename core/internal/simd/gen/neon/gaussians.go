package main

// gaussians sets dst[j][i] = exp(−½‖xᵢ − zⱼ‖²), for 8 points at a time.
func gaussians() {
	taylor := table("taylor", taylorSeries())
	function("gaussians", "dst *float64, dstStride int, x *float64, xStride int, z *float64, zStride, dim, centres, n int")
	dst, dstStride := argument("dst"), byteCount("dstStride")
	x, xStride := argument("x"), byteCount("xStride")
	z, zStride := argument("z"), byteCount("zStride")
	dim := argument("dim")
	exp := newExponential(taylor)
	loop("centre", argument("centres"), 1, func() {
		target, points := copyOf(dst), copyOf(x)
		loop("points", byteCount("n"), lineBytes, func() {
			squares, gaps, c := zeros(lineVectors), newVectors(lineVectors), newVector()
			point, centre := copyOf(points), copyOf(z)
			loop("coordinate", copyOf(dim), 1, func() {
				emit("VLD1R (%s), [V%d.D2]", centre, c)
				load(gaps, point, 0)
				for i, gap := range gaps {
					fsub(gap, gap, c)
					fmla(squares[i], gap, gap)
				}
				nextRow(point, xStride)
				nextRow(centre, zStride)
			})
			store(exp.of(squares), target)
			advance(lineBytes, target, points)
		})
		nextRow(dst, dstStride)
		advance(valueBytes, z)
	})
	emit("RET")
}
