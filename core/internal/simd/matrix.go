// Package simd holds the inner loops of the estimators: AVX-512, AVX2 and NEON
// assembly, chosen at start-up, and a plain-Go twin of each.
package simd

import "unsafe"

const (
	lane  = 8  // values in a cache line
	width = 32 // columns that a kernel writes at a time
	tile  = 4  // rows of a Gram tile
)

// Matrix is row-major, with aligned rows and enough padding for the kernels to
// work in whole vectors and tiles. They may overwrite the padding.
type Matrix struct {
	Rows, Cols, Stride int
	Data               []float64
}

func roundUp(n, multiple int) int { return (n + multiple - 1) / multiple * multiple }

// Reshape gives m a new shape, and allocates only to grow. The contents are undefined.
func (m *Matrix) Reshape(rows, cols int) {
	// An odd number of cache lines keeps the rows out of each other's cache sets.
	m.Rows, m.Cols, m.Stride = rows, cols, (roundUp(cols, lane)+width-lane)|lane
	size := roundUp(rows, tile) * m.Stride
	if size > cap(m.Data) {
		data := make([]float64, size+size/8+lane)
		m.Data = data[-uintptr(unsafe.Pointer(&data[0]))%(8*lane)/8:]
	}
	m.Data = m.Data[:size]
}

// Zero sets every element to zero.
func (m Matrix) Zero() { clear(m.Data[:m.Rows*m.Stride]) }

// Row returns row i.
func (m Matrix) Row(i int) []float64 { return m.Data[i*m.Stride:][:m.Cols] }

// Band returns rows lo to hi-1, sharing their memory with m.
func (m Matrix) Band(lo, hi int) Matrix {
	return Matrix{Rows: hi - lo, Cols: m.Cols, Stride: m.Stride, Data: m.Data[lo*m.Stride:]}
}

// Columns returns columns lo to hi-1, sharing their memory with m. A kernel that
// writes to the view takes the columns after hi for padding, and needs lo to be
// a multiple of 8.
func (m Matrix) Columns(lo, hi int) Matrix {
	return Matrix{Rows: m.Rows, Cols: hi - lo, Stride: m.Stride, Data: m.Data[lo:]}
}

// corner is a matrix from some element on, without its shape. Unlike a Matrix it fits in
// registers, which matters where a kernel runs for only a few dozen cycles.
type corner struct {
	data   []float64
	stride int
}

// from returns the corner at row i and column j.
func (m *Matrix) from(i, j int) corner { return corner{m.Data[i*m.Stride+j:], m.Stride} }

// first returns the address of the first element, and panics unless c owns the
// memory of so many rows and columns, which assembly cannot check.
func (c corner) first(rows, cols int) *float64 {
	_ = c.data[(rows-1)*c.stride+cols-1]
	return &c.data[0]
}
