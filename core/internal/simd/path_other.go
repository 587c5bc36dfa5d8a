//go:build (!amd64 && !arm64) || purego

package simd

func accelerated() []*kernels { return nil }

func summary(*[4][lane]float64, *float64, int, float64) { panic("simd: no assembly in this build") }
