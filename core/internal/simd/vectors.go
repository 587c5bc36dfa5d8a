package simd

import "math"

// vectorised returns how many of n values the assembly takes; plain Go does the rest.
func vectorised(n int) int {
	if active == plain {
		return 0
	}
	return n / lane * lane
}

// Affine sets dst = (x − shift)·scale. The two may be the same slice.
func Affine(dst, x []float64, shift, scale float64) {
	x = x[:len(dst)]
	n := vectorised(len(dst))
	if n > 0 {
		active.affine(&dst[0], &x[0], n, shift, scale)
	}
	for i := n; i < len(dst); i++ {
		dst[i] = (x[i] - shift) * scale
	}
}

// AddScaled adds alpha·x to dst.
func AddScaled(dst []float64, alpha float64, x []float64) {
	x = x[:len(dst)]
	n := vectorised(len(dst))
	if n > 0 {
		active.axpy(&dst[0], &x[0], n, alpha)
	}
	for i := n; i < len(dst); i++ {
		dst[i] += alpha * x[i]
	}
}

// AddScaledRows is AddScaled for each row.
func AddScaledRows(dst [][]float64, alpha float64, x [][]float64) {
	for k := range dst {
		AddScaled(dst[k], alpha, x[k])
	}
}

// Multiply sets dstᵢ = xᵢyᵢ. Any of them may be the same slice.
func Multiply(dst, x, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	n := vectorised(len(dst))
	if n > 0 {
		active.multiply(&dst[0], &x[0], &y[0], n)
	}
	for i := n; i < len(dst); i++ {
		dst[i] = x[i] * y[i]
	}
}

// Minimum sets dstᵢ = min(xᵢ, yᵢ), for values that are not NaN. Any of them may be the same slice.
func Minimum(dst, x, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	n := vectorised(len(dst))
	if n > 0 {
		active.minimum(&dst[0], &x[0], &y[0], n)
	}
	for i := n; i < len(dst); i++ {
		dst[i] = min(x[i], y[i])
	}
}

// Summary describes a sample. Std is NaN or infinite if a value, or its square, is.
type Summary struct{ Min, Max, Mean, Std float64 }

// Summarise takes one pass over x, which is not empty.
func Summarise(x []float64) Summary {
	shift := x[0] // a value from the sample keeps the variance free of cancellation
	lo, hi, sum, squares := shift, shift, 0.0, 0.0
	n := vectorised(len(x))
	if n > 0 {
		var lanes [4][lane]float64
		for i := range lane {
			lanes[0][i], lanes[1][i] = shift, shift
		}
		summary(&lanes, &x[0], n, shift)
		for i := range lane {
			lo, hi, sum, squares = min(lo, lanes[0][i]), max(hi, lanes[1][i]), sum+lanes[2][i], squares+lanes[3][i]
		}
	}
	for _, value := range x[n:] {
		lo, hi, sum, squares = min(lo, value), max(hi, value), sum+(value-shift), squares+(value-shift)*(value-shift)
	}
	mean := sum / float64(len(x))
	return Summary{Min: lo, Max: hi, Mean: shift + mean, Std: math.Sqrt(max(0, squares/float64(len(x))-mean*mean))}
}
