//go:build !purego

package simd

import "golang.org/x/sys/cpu"

var (
	avx512 = &kernels{
		name: "avx512", gaussians: gaussiansAVX512, affine: affineAVX512, axpy: axpyAVX512, multiply: multiplyAVX512, minimum: minimumAVX512,
		explain: explainAVX512,
		gram:    []dotter{gram1AVX512, gram2AVX512, gram3AVX512, gram4AVX512},
		combine: []combiner{combine1AVX512, combine2AVX512, combine3AVX512, combine4AVX512, combine5AVX512},
	}
	avx2 = &kernels{
		name: "avx2", gaussians: gaussiansAVX2, affine: affineAVX2, axpy: axpyAVX2, multiply: multiplyAVX2, minimum: minimumAVX2,
		explain: explainAVX2,
		gram:    []dotter{gram1AVX2, gram2AVX2, gram3AVX2},
		combine: []combiner{combine1AVX2, combine2AVX2, combine3AVX2, combine4AVX2, combine5AVX2},
	}
)

func accelerated() []*kernels {
	switch x := cpu.X86; {
	case !x.HasAVX2 || !x.HasFMA:
		return nil
	case x.HasAVX512F && x.HasAVX512DQ && x.HasAVX512VL:
		return []*kernels{avx512, avx2}
	}
	return []*kernels{avx2}
}

// summary calls the assembly by name: through a function value, lanes would escape to the heap.
func summary(lanes *[4][lane]float64, x *float64, n int, shift float64) {
	if active == avx512 {
		summaryAVX512(lanes, x, n, shift)
	} else {
		summaryAVX2(lanes, x, n, shift)
	}
}
