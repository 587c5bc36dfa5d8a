package main

// summary keeps eight running minima and maxima of x, and sums and sums of squares of x − shift.
func summary() {
	function("summary", "lanes *[4][8]float64, x *float64, n int, shift float64")
	lanes, x, shift := argument("lanes"), argument("x"), scalar("shift")
	state := loaded(4*lineVectors, lanes)
	lo, hi, sum, squares := state, state[lineVectors:], state[2*lineVectors:], state[3*lineVectors:]
	loop("values", byteCount("n"), lineBytes, func() {
		for i, v := range loaded(lineVectors, x) {
			fmin(lo[i], lo[i], v)
			fmax(hi[i], hi[i], v)
			fsub(v, v, shift)
			fadd(sum[i], sum[i], v)
			fmla(squares[i], v, v)
		}
		advance(lineBytes, x)
	})
	store(state, lanes)
	emit("RET")
}

// affine sets dst = (x − shift)·scale.
func affine() {
	function("affine", "dst, x *float64, n int, shift, scale float64")
	dst, x, shift, scale := argument("dst"), argument("x"), scalar("shift"), scalar("scale")
	loop("values", byteCount("n"), lineBytes, func() {
		values := loaded(lineVectors, x)
		for _, v := range values {
			fsub(v, v, shift)
			fmul(v, v, scale)
		}
		store(values, dst)
		advance(lineBytes, dst, x)
	})
	emit("RET")
}

// axpy adds alpha·x to dst.
func axpy() {
	function("axpy", "dst, x *float64, n int, alpha float64")
	dst, x, alpha := argument("dst"), argument("x"), scalar("alpha")
	loop("values", byteCount("n"), lineBytes, func() {
		sums := loaded(lineVectors, dst)
		for i, v := range loaded(lineVectors, x) {
			fmla(sums[i], v, alpha)
		}
		store(sums, dst)
		advance(lineBytes, dst, x)
	})
	emit("RET")
}

// pairwise sets dst = op(x, y).
func pairwise(name string, op operation) {
	function(name, "dst, x, y *float64, n int")
	dst, x, y := argument("dst"), argument("x"), argument("y")
	loop("values", byteCount("n"), lineBytes, func() {
		values := loaded(lineVectors, x)
		for i, v := range loaded(lineVectors, y) {
			op(values[i], values[i], v)
		}
		store(values, dst)
		advance(lineBytes, dst, x, y)
	})
	emit("RET")
}
