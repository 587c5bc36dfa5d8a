//go:build !purego

package simd

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

// Without this, the other tests could pass by comparing plain Go with itself.
func TestNEONIsInUse(t *testing.T) {
	require.Equal(t, "neon", Path())
	require.Equal(t, []*kernels{neon, plain}, paths)
}

func TestNEONGaussiansKeepNaN(t *testing.T) {
	got := gaussiansAt([]float64{math.NaN(), 0}, 0)
	require.True(t, math.IsNaN(got[0]))
	require.Equal(t, 1.0, got[1])
}
