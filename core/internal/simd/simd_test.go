package simd

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// everyLength runs check on every path, at each length around the vector widths.
func everyLength(t *testing.T, check func(t *testing.T, rng *rand.Rand, n int)) {
	EachPath(func(name string) {
		t.Run(name, func(t *testing.T) {
			for n := 1; n <= 70; n++ {
				check(t, rand.New(rand.NewPCG(1, uint64(n))), n)
			}
		})
	})
}

// random fills the padding with NaN, so that a kernel that lets it in is caught.
func random(rng *rand.Rand, rows, cols int) Matrix {
	var m Matrix
	m.Reshape(rows, cols)
	for i := range m.Data {
		m.Data[i] = math.NaN()
	}
	for i := range rows {
		for j := range cols {
			m.Row(i)[j] = rng.NormFloat64()
		}
	}
	return m
}

func dense(m Matrix) *mat.Dense {
	d := mat.NewDense(m.Rows, m.Cols, nil)
	for i := range m.Rows {
		d.SetRow(i, m.Row(i))
	}
	return d
}

func requireUpper(t *testing.T, want mat.Matrix, got Matrix) {
	for i := range got.Rows {
		require.True(t, floats.EqualApprox(mat.Row(nil, i, want)[i:], got.Row(i)[i:], 1e-12), "row %d of %d", i, got.Rows)
	}
}

func TestGaussians(t *testing.T) {
	everyLength(t, func(t *testing.T, rng *rand.Rand, n int) {
		x, z, got := random(rng, 1+n%6, n), random(rng, 1+n%6, 5), random(rng, 5, n)
		floats.Scale(float64(n*n)/100, z.Row(0))
		Gaussians(got, x, z)
		for j := range z.Cols {
			for i := range n {
				distance := floats.Distance(mat.Col(nil, i, dense(x)), mat.Col(nil, j, dense(z)), 2)
				square := min(distance*distance, largestSquare)
				require.InEpsilon(t, math.Exp(-square/2), got.Row(j)[i], 1e-15*(1+square))
			}
		}
	})
}

func TestAddGram(t *testing.T) {
	everyLength(t, func(t *testing.T, rng *rand.Rand, n int) {
		rows := 1 + n%13
		a, c := random(rng, rows+n%3, n), random(rng, rows, rows+n%3)
		var want mat.Dense
		want.Mul(dense(a.Band(0, rows)), dense(a).T())
		want.Add(&want, dense(c))
		AddGram(c, a)
		requireUpper(t, &want, c)
	})
}

func TestAddProduct(t *testing.T) {
	everyLength(t, func(t *testing.T, rng *rand.Rand, n int) {
		a, b, c := random(rng, 1+n%9, 1+n%11), random(rng, 1+n%9, n), random(rng, 1+n%11, n)
		var want mat.Dense
		want.Mul(dense(a).T(), dense(b))
		want.Sub(dense(c), &want)
		AddProduct(c, -1, a, b)
		require.True(t, mat.EqualApprox(&want, dense(c), 1e-12), "%d columns", n)
	})
}

func TestCholeskySolvesNormalEquations(t *testing.T) {
	everyLength(t, func(t *testing.T, rng *rand.Rand, n int) {
		a, system, got := random(rng, 2*n+3, n), random(rng, n, n+3), random(rng, n, 3)
		rhs := dense(system.Columns(n, n+3))
		var square Matrix
		square.Reshape(n, n)
		AddSquare(square, 1, a)
		var gram, want mat.Dense
		gram.Mul(dense(a).T(), dense(a))
		requireUpper(t, &gram, square)
		for i := range n {
			copy(system.Row(i)[i:], square.Row(i)[i:])
		}
		require.NoError(t, want.Solve(&gram, rhs))
		require.True(t, Cholesky(system))
		Solve(got, system)
		require.True(t, mat.EqualApprox(&want, dense(got), 1e-11), "order %d", n)

		square.Row(n - 1)[n-1] = -1
		require.False(t, Cholesky(square))
	})
}

func TestVectors(t *testing.T) {
	everyLength(t, func(t *testing.T, rng *rand.Rand, n int) {
		x, y := random(rng, 1, n).Row(0), random(rng, 1, n).Row(0)
		want := floats.AddScaledTo(make([]float64, n), y, 0.3, x)
		AddScaled(y, 0.3, x)
		require.InDeltaSlice(t, want, y, 1e-15)

		floats.MulTo(want, x, y)
		Multiply(y, x, y)
		require.Equal(t, want, y)

		Minimum(y, x, y)
		for i := range y {
			require.Equal(t, min(x[i], want[i]), y[i])
		}

		Affine(y, x, -1e6, 2)
		for i := range y {
			require.Equal(t, (x[i]+1e6)*2, y[i])
		}

		got := Summarise(y)
		require.Equal(t, []float64{floats.Min(y), floats.Max(y)}, []float64{got.Min, got.Max})
		require.InDelta(t, stat.Mean(y, nil), got.Mean, 1e-8)
		require.InDelta(t, math.Sqrt(stat.Moment(2, y, nil)), got.Std, 1e-12)
		y[rng.IntN(n)] = math.NaN()
		require.True(t, math.IsNaN(Summarise(y).Std))
	})
}

func BenchmarkKernels(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	x, z, k, c := random(rng, 3, 256), random(rng, 3, 100), random(rng, 100, 256), random(rng, 100, 100)
	EachPath(func(path string) {
		run := func(name string, kernel func()) {
			b.Run(fmt.Sprint(name, "/", path), func(b *testing.B) {
				for b.Loop() {
					kernel()
				}
			})
		}
		run("gaussians", func() { Gaussians(k, x, z) })
		run("gram", func() { AddGram(c, k) })
		run("product", func() { AddProduct(x, 0, c.Columns(0, 3), k) })
	})
}
