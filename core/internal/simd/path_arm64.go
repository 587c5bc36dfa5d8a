//go:build !purego

package simd

var neon = &kernels{
	name: "neon", gaussians: gaussiansNEON, affine: affineNEON, axpy: axpyNEON, multiply: multiplyNEON, minimum: minimumNEON,
	explain: explainNEON,
	gram:    []dotter{gram1NEON, gram2NEON, gram3NEON, gram4NEON},
	combine: []combiner{combine1NEON, combine2NEON, combine3NEON, combine4NEON, combine5NEON},
}

// accelerated has nothing to detect: Go itself needs NEON on arm64.
func accelerated() []*kernels { return []*kernels{neon} }

// summary calls the assembly by name: through a function value, lanes would escape to the heap.
func summary(lanes *[4][lane]float64, x *float64, n int, shift float64) {
	summaryNEON(lanes, x, n, shift)
}
