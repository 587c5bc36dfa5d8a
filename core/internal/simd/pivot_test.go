package simd

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Small whole numbers make the arithmetic exact, and give ties for the largest residual.
func TestExplainFindsTheFirstLargestResidual(t *testing.T) {
	everyLength(t, func(t *testing.T, rng *rand.Rand, n int) {
		for _, most := range []int{1, 8, 1000} {
			residual, row := make([]float64, roundUp(n, lane)), slices.Repeat([]float64{math.NaN()}, roundUp(n, lane))
			wantResidual, wantRow := make([]float64, n), make([]float64, n)
			for i := range n {
				residual[i], row[i] = float64(rng.IntN(most)), float64(rng.IntN(3)-1)
				wantResidual[i], wantRow[i] = residual[i]-4*row[i]*row[i], 2*row[i]
			}
			want := 0
			if floats.Max(wantResidual) > 0 {
				want = floats.MaxIdx(wantResidual)
			}
			require.Equal(t, want, explain(residual, row, n, 2), "length %d", n)
			require.Equal(t, wantResidual, residual[:n])
			require.Equal(t, wantRow, row[:n])
		}
	})
}

func TestPivotedFactorIsExactAtItsPivots(t *testing.T) {
	var f PivotedFactor
	everyLength(t, func(t *testing.T, rng *rand.Rand, n int) {
		points, kernel := random(rng, 3, n), random(rng, n, n)
		Gaussians(kernel, points, points)
		f.Begin(points)
		for pivot := 0; f.L.Rows < min(n, 3); {
			next, largest := f.Extend(pivot)
			var product mat.Dense
			product.Mul(dense(f.L).T(), dense(f.L))
			require.True(t, floats.EqualApprox(kernel.Row(pivot), product.RawRowView(pivot), 1e-12), "length %d", n)
			residuals := make([]float64, n)
			for i := range residuals {
				residuals[i] = 1 - product.At(i, i)
			}
			require.InDelta(t, floats.Max(residuals), largest, 1e-12)
			require.InDelta(t, residuals[next], largest, 1e-12)
			pivot = next
		}
	})
}
