package wiener

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

func TestZigguratCloses(t *testing.T) { require.InDelta(t, 1, height[layers], 1e-11) }

func TestVariatesAreNormal(t *testing.T) {
	const bins, reach = 180, 4.5 // past the start of the tail
	draws, counts := make([]float64, 1<<23), make([]float64, bins)
	s := NewStream(1, 0)
	s.Fill(draws)
	for _, x := range draws {
		counts[min(max(int((x+reach)/(2*reach)*bins), 0), bins-1)]++
	}
	expected, below := make([]float64, bins), 0.0
	for i := range expected {
		cdf := 1.0
		if i < bins-1 {
			cdf = distuv.UnitNormal.CDF(-reach + 2*reach*float64(i+1)/bins)
		}
		expected[i], below = (cdf-below)*float64(len(draws)), cdf
	}
	require.Less(t, stat.ChiSquare(counts, expected), distuv.ChiSquared{K: bins - 1}.Quantile(0.9999))
	require.Less(t, math.Abs(stat.Correlation(draws[1:], draws[:len(draws)-1], nil)), 4/math.Sqrt(float64(len(draws))))
}
