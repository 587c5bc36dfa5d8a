//go:build !purego

package expression

import "golang.org/x/sys/cpu"

// vectorRoots does the work of roots for as many of the first values as it can, and returns their number.
func vectorRoots(dst, x []float64, floor float64) int {
	const lanes = 4
	n := len(dst) / lanes * lanes
	if n == 0 || !cpu.X86.HasAVX2 {
		return 0
	}
	rootsAVX2(&dst[0], &x[0], n, floor)
	return n
}

//go:noescape
func rootsAVX2(dst, x *float64, n int, floor float64)
