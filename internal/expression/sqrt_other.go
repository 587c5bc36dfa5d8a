//go:build !amd64 || purego

package expression

func vectorRoots(_, _ []float64, _ float64) int { return 0 }
