package simd

// kernels is one processor path. The plain-Go path has none set.
type kernels struct {
	name      string
	gaussians func(dst *float64, dstStride int, x *float64, xStride int, z *float64, zStride, dim, centres, n int)
	gram      []dotter   // for 1, 2, … rows
	combine   []combiner // likewise
	affine    func(dst, x *float64, n int, shift, scale float64)
	axpy      func(dst, x *float64, n int, alpha float64)
	multiply  func(dst, x, y *float64, n int)
	minimum   func(dst, x, y *float64, n int)
	explain   func(residual, row *float64, n int, scale float64) int // optional
}

// A dotter of four rows may take b to be a, and leave out what is below the diagonal.
type dotter func(c *float64, cStride int, a, b *float64, stride, tiles, n int)

type combiner func(c *float64, cStride int, alpha float64, a *float64, aStride int, b *float64, bStride, depth, n int)

var (
	plain  = &kernels{name: "go"}
	paths  = append(accelerated(), plain) // fastest first
	active = paths[0]
)

// Path names the kernels in use: "avx512", "avx2", "neon" or "go".
func Path() string { return active.name }

// EachPath calls f once on every path that this processor has. It is for tests,
// and nothing else may use the package meanwhile.
func EachPath(f func(name string)) {
	defer func() { active = paths[0] }()
	for _, active = range paths {
		f(active.name)
	}
}
