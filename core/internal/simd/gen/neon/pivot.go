package main

// explain scales row, subtracts its squares from residual, and returns the index
// of the first largest residual, or 0 if none is positive.
func explain() {
	functionWithResult("explain", "residual, row *float64, n int, scale float64")
	residual, row, scale := argument("residual"), argument("row"), scalar("scale")
	largest := zeros(lineVectors)
	loop("values", byteCount("n"), lineBytes, func() {
		values, left := loaded(lineVectors, row), loaded(lineVectors, residual)
		for i, v := range values {
			fmul(v, v, scale)
			fmls(left[i], v, v)
			fmaxnm(largest[i], largest[i], left[i])
		}
		store(values, row)
		store(left, residual)
		advance(lineBytes, row, residual)
	})

	all := largest[0]
	for _, v := range largest[1:] {
		fmax(all, all, v)
	}
	fmaxp(all, all, all)
	emit("MOVD %s, %s", firstIndex(argument("residual"), all), slot("ret"))
	emit("RET")
}

// firstIndex searches memory for the first half of wanted, which must be there unless it is zero.
// For zero the index is 0.
func firstIndex(pointer register, wanted vector) register {
	index, bits, value := copyOf("ZR"), newRegister(), newRegister()
	emit("FMOVD F%d, %s", wanted, bits)
	emit("CBZ %s, done", bits)
	label("search")
	emit("MOVD (%s)(%s<<3), %s", pointer, index, value)
	emit("CMP %s, %s", bits, value)
	emit("BEQ done")
	emit("ADD $1, %s", index)
	emit("B search")
	label("done")
	return index
}
