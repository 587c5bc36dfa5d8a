package simd

import (
	"math"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"
)

func shaped(rows, cols int) (m Matrix) {
	m.Reshape(rows, cols)
	return m
}

func TestReshapeAlignsAndPads(t *testing.T) {
	for cols := 1; cols <= 70; cols++ {
		m := shaped(5, cols)
		require.Zero(t, uintptr(unsafe.Pointer(&m.Data[0]))%64)
		require.Equal(t, lane, m.Stride%(2*lane), "an odd number of cache lines")
		require.GreaterOrEqual(t, m.Stride, (cols-1)/lane*lane+width, "room for a kernel that starts in the last line")
		require.Len(t, m.Data, 2*tile*m.Stride)

		before := &m.Data[0]
		m.Reshape(2*tile, cols)
		require.Same(t, before, &m.Data[0])
	}
}

func TestWrongShapesPanic(t *testing.T) {
	for name, misuse := range map[string]func(){
		"centres":         func() { Gaussians(shaped(2, 4), shaped(1, 4), shaped(1, 3)) },
		"points":          func() { Gaussians(shaped(3, 5), shaped(1, 4), shaped(1, 3)) },
		"dimensions":      func() { Gaussians(shaped(3, 4), shaped(1, 4), shaped(2, 3)) },
		"Gram columns":    func() { AddGram(shaped(3, 2), shaped(3, 9)) },
		"Gram rows":       func() { AddGram(shaped(4, 3), shaped(3, 9)) },
		"product rows":    func() { AddProduct(shaped(1, 4), 1, shaped(3, 2), shaped(3, 4)) },
		"product columns": func() { AddProduct(shaped(2, 5), 1, shaped(3, 2), shaped(3, 4)) },
		"product depth":   func() { AddProduct(shaped(2, 4), 1, shaped(3, 2), shaped(2, 4)) },
	} {
		require.PanicsWithValue(t, "simd: shapes differ", misuse, name)
	}
}

func TestAssemblyGetsNoMemoryThatAMatrixLacks(t *testing.T) {
	m := Matrix{Rows: 2, Cols: 3, Stride: 8, Data: make([]float64, 11)}
	require.Same(t, &m.Data[0], m.from(0, 0).first(2, 3))
	require.Panics(t, func() { m.from(0, 0).first(2, 4) })
}

func TestCholeskyNeedsEveryPivotPositiveAndFinite(t *testing.T) {
	for last, want := range map[float64]bool{1.0001: true, 1: false, math.Inf(1): false, math.NaN(): false} {
		m := shaped(2, 2)
		copy(m.Row(0), []float64{4, 2})
		m.Row(1)[1] = last
		require.Equal(t, want, Cholesky(m), "last element %g", last)
	}
}
