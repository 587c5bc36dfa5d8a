//go:build linux || darwin

package simd

import (
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"syscall"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"
)

// fenced makes a kernel's arguments. Each ends at a page that may not be touched,
// so assembly that reads or writes one value too far crashes the test.
type fenced struct {
	rooms [][]float64
	used  int
	draw  func() float64
}

func newFenced(t *testing.T) *fenced {
	const arguments, bytes = 3, 1 << 16 // a whole number of pages on every system
	f := &fenced{}
	for range arguments {
		memory, err := syscall.Mmap(-1, 0, bytes+os.Getpagesize(), syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
		require.NoError(t, err)
		t.Cleanup(func() { require.NoError(t, syscall.Munmap(memory)) })
		require.NoError(t, syscall.Mprotect(memory[bytes:], syscall.PROT_NONE))
		f.rooms = append(f.rooms, unsafe.Slice((*float64)(unsafe.Pointer(&memory[0])), bytes/8))
	}
	return f
}

// matrix has just enough memory for so many padded rows and columns. The padding is NaN,
// and the stride differs from the other arguments'.
func (f *fenced) matrix(rows, cols, paddedRows, paddedCols int) Matrix {
	room, stride := f.rooms[f.used], paddedCols+f.used*lane
	f.used++
	m := Matrix{Rows: rows, Cols: cols, Stride: stride, Data: room[len(room)-(paddedRows-1)*stride-paddedCols:]}
	for i := range m.Data {
		m.Data[i] = math.NaN()
	}
	for i := range rows {
		for j := range cols {
			m.Row(i)[j] = f.draw()
		}
	}
	return m
}

func (f *fenced) exact(rows, cols int) Matrix { return f.matrix(rows, cols, rows, cols) }
func (f *fenced) wide(rows, cols int) Matrix  { return f.matrix(rows, cols, rows, roundUp(cols, width)) }
func (f *fenced) vector(n int) []float64      { return f.exact(1, n).Row(0) }

func elements(m Matrix) (all []float64) {
	for i := range m.Rows {
		all = append(all, m.Row(i)...)
	}
	return all
}

// twinCalls call each kernel on n columns, and return what it wrote. The other sizes change with n.
var twinCalls = map[string]func(f *fenced, n int) []float64{
	"Gaussians": func(f *fenced, n int) []float64 {
		dim, centres := 1+n%5, 1+n%3
		dst := f.wide(centres, n)
		Gaussians(dst, f.wide(dim, n), f.exact(dim, centres))
		return elements(dst)
	},
	"AddGram": func(f *fenced, n int) (upper []float64) {
		rows, all := 1+n%9, 1+n%9+n%4
		c := f.matrix(rows, all, roundUp(rows, tile), roundUp(all, tile))
		AddGram(c, f.matrix(all, n, roundUp(all, tile), roundUp(n, lane)))
		for i := range rows {
			upper = append(upper, c.Row(i)[i:]...)
		}
		return upper
	},
	"AddProduct": func(f *fenced, n int) []float64 {
		rows, depth := 1+n%7, 1+n%4
		c := f.wide(rows, n)
		AddProduct(c, -0.7, f.exact(depth, rows), f.wide(depth, n))
		return elements(c)
	},
	"Affine": func(f *fenced, n int) []float64 {
		dst := f.vector(n)
		Affine(dst, f.vector(n), f.draw(), f.draw())
		return dst
	},
	"AddScaled": func(f *fenced, n int) []float64 {
		dst := f.vector(n)
		AddScaled(dst, f.draw(), f.vector(n))
		return dst
	},
	"Multiply": func(f *fenced, n int) []float64 {
		dst := f.vector(n)
		Multiply(dst, f.vector(n), f.vector(n))
		return dst
	},
	"Minimum": func(f *fenced, n int) []float64 {
		dst := f.vector(n)
		Minimum(dst, f.vector(n), f.vector(n))
		return dst
	},
	"explain": func(f *fenced, n int) []float64 {
		padded := roundUp(n, lane)
		residual, row := f.matrix(1, n, 1, padded).Data, f.matrix(1, n, 1, padded).Data
		index := explain(residual, row, n, 0.7)
		return slices.Concat([]float64{float64(index)}, residual[:n], row[:n])
	},
	"Summarise": func(f *fenced, n int) []float64 {
		s := Summarise(f.vector(n))
		return []float64{s.Min, s.Max, s.Mean, s.Std}
	},
}

// requireTwins holds every path to plain Go at every length, on values from draw.
func requireTwins(t *testing.T, draw func(*rand.Rand) float64) {
	f := newFenced(t)
	for name, call := range twinCalls {
		for n := 1; n <= 3*width+lane; n++ {
			results := map[string][]float64{}
			EachPath(func(path string) {
				rng := rand.New(rand.NewPCG(2, uint64(n)))
				f.used, f.draw = 0, func() float64 { return draw(rng) }
				results[path] = slices.Clone(call(f, n))
			})
			for path, got := range results {
				if want := results[plain.name]; !slices.EqualFunc(want, got, sameButForRounding) {
					t.Fatalf("%s of %d columns on %s:\n got %v\nwant %v", name, n, path, got, want)
				}
			}
		}
	}
}

func sameButForRounding(a, b float64) bool {
	if math.IsInf(a, 0) || math.IsNaN(a) {
		return a == b || math.IsNaN(a) && math.IsNaN(b)
	}
	return math.Abs(a-b) <= 1e-13*(1+math.Abs(a))
}

func TestKernelsAgreeWithPlainGo(t *testing.T) {
	requireTwins(t, (*rand.Rand).NormFloat64)
}

func TestKernelsAgreeWithPlainGoOnInfinitiesAndZeros(t *testing.T) {
	extremes := []float64{math.Inf(1), math.Inf(-1), 0, math.Copysign(0, -1), math.SmallestNonzeroFloat64, -1e-200}
	requireTwins(t, func(rng *rand.Rand) float64 {
		if rng.IntN(10) == 0 {
			return extremes[rng.IntN(len(extremes))]
		}
		return rng.NormFloat64()
	})
}
