package simd

import "math"

// largestSquare keeps the product of two kernel values out of the slow subnormal range.
const largestSquare = 600

// Gaussians sets dst[j][i] = exp(−½‖xᵢ − zⱼ‖²), for points that are the columns
// of x and z. Values under exp(−300) are raised to it.
func Gaussians(dst, x, z Matrix) {
	if dst.Rows != z.Cols || dst.Cols != x.Cols || x.Rows != z.Rows {
		panic("simd: shapes differ")
	}
	if dst.Rows == 0 || dst.Cols == 0 {
		return
	}
	gaussians(dst.from(0, 0), x.from(0, 0), z.from(0, 0), x.Rows, z.Cols, x.Cols)
}

// gaussians is Gaussians for so many centres and n points, none of them zero.
func gaussians(dst, x, z corner, dim, centres, n int) {
	if active != plain {
		padded := roundUp(n, width)
		active.gaussians(dst.first(centres, padded), dst.stride, x.first(dim, padded), x.stride,
			z.first(dim, centres), z.stride, dim, centres, n)
		return
	}
	for j := range centres {
		row := dst.data[j*dst.stride:][:n]
		clear(row)
		for k := range dim {
			centre := z.data[k*z.stride+j]
			for i, value := range x.data[k*x.stride:][:len(row)] {
				row[i] += (value - centre) * (value - centre)
			}
		}
		expHalf(row)
	}
}

var powersOfTwo = func() (table [256]float64) {
	for j := range table {
		table[j] = math.Exp2(float64(j) / 256)
	}
	return table
}()

// expHalf sets s ← exp(−s/2) = 2^(k/256)·eʳ, with k whole and |r| < 0.0014.
func expHalf(squares []float64) {
	const magic = 0x1.8p52 // adding it rounds to a whole number, left in the low bits
	for i, s := range squares {
		if s > largestSquare {
			s = largestSquare
		}
		rounded := magic - s*(128*math.Log2E)
		r := -0.5*s - (rounded-magic)*(math.Ln2/256)
		k := math.Float64bits(rounded)
		power := math.Float64frombits(math.Float64bits(powersOfTwo[k&255]) + k>>8<<52)
		squares[i] = power * (1 + r*(1+r*(1.0/2+r*(1.0/6+r*(1.0/24)))))
	}
}
