package expression

import "math"

// The noise of a population, a reaction or an interest rate is a square root, and
// such paths spend half of their time on it unless several are taken at once.

func sqrtColumn(dst, _ []float64, in *inputs)          { roots(dst, in[0], math.Inf(-1)) }
func truncatedSqrtColumn(dst, _ []float64, in *inputs) { roots(dst, in[0], 0) }

// roots sets dst to the square roots of x, with any value under floor raised to it first.
func roots(dst, x []float64, floor float64) {
	x = x[:len(dst)]
	for i := vectorRoots(dst, x, floor); i < len(x); i++ {
		value := x[i]
		if value < floor {
			value = floor
		}
		dst[i] = math.Sqrt(value)
	}
}
