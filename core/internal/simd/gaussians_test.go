package simd

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

// gaussiansAt returns the kernel between points on a line and one centre.
func gaussiansAt(points []float64, centre float64) []float64 {
	var dst, x, z Matrix
	dst.Reshape(1, len(points))
	x.Reshape(1, len(points))
	z.Reshape(1, 1)
	copy(x.Row(0), points)
	z.Row(0)[0] = centre
	Gaussians(dst, x, z)
	return dst.Row(0)
}

func TestGaussiansAreAccurateDownToTheFloor(t *testing.T) {
	var points []float64
	for x := 0.0; x*x < largestSquare; x += 1.0 / 128 { // so that x² is exact
		points = append(points, x)
	}
	EachPath(func(path string) {
		for i, got := range gaussiansAt(points, 0) {
			exponent := points[i] * points[i] / 2
			require.InEpsilon(t, math.Exp(-exponent), got, 3e-16*(2+exponent), "%s at %g", path, points[i])
		}
	})
}

func TestGaussiansAtExtremeDistances(t *testing.T) {
	EachPath(func(path string) {
		for _, got := range gaussiansAt([]float64{0, math.SmallestNonzeroFloat64, -1e-160, 1e-9}, 0) {
			require.Equal(t, 1.0, got, path)
		}
		for _, got := range gaussiansAt([]float64{24.5, -1e3, 1e154, -math.MaxFloat64, math.Inf(1)}, 0) {
			require.InEpsilon(t, math.Exp(-300), got, 1e-13, path)
		}
		require.True(t, math.IsNaN(gaussiansAt([]float64{math.Inf(1)}, math.Inf(1))[0]), path)
	})
}
