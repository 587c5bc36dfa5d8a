package wiener

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"
)

func TestEveryBitOfSeedAndIndexGivesAnotherStream(t *testing.T) {
	streams := map[Stream]bool{NewStream(0, 0): true}
	for bit := range 63 {
		streams[NewStream(1<<bit, 0)] = true
		streams[NewStream(0, 1<<bit)] = true
	}
	require.Len(t, streams, 1+2*63)
}

func TestDrawsDoNotDependOnHowTheyAreCutUp(t *testing.T) {
	whole, pieces := make([]float64, 5000), make([]float64, 5000)
	a, b := NewStream(3, 1), NewStream(3, 1)
	a.Fill(whole)
	for piece := range slices.Chunk(pieces, 3) {
		b.Fill(piece)
	}
	require.Equal(t, whole, pieces)
}

// requireLaw is Kolmogorov's test, which a right law fails once in 10,000 seeds.
func requireLaw(t *testing.T, cdf func(float64) float64, draw func() float64) {
	const n, critical = 50_000, 2.23
	levels := make([]float64, n)
	for i := range levels {
		levels[i] = cdf(draw())
	}
	slices.Sort(levels)
	distance := 0.0
	for i, level := range levels {
		distance = max(distance, math.Abs(level-(float64(i)+0.5)/n))
	}
	require.Less(t, distance, critical/math.Sqrt(n))
}

func TestExponentialHasMeanOne(t *testing.T) {
	s := NewStream(1, 0)
	requireLaw(t, distuv.Exponential{Rate: 1}.CDF, s.Exponential)
}

// Too few ordinary draws reach the tail to show its shape.
func TestTailIsNormalAndKeepsItsSign(t *testing.T) {
	s := NewStream(1, 0)
	beyond := func(x float64) float64 { return distuv.UnitNormal.CDF(x) / distuv.UnitNormal.CDF(-edge[1]) }
	requireLaw(t, beyond, func() float64 {
		x := -edge[0]
		require.True(t, s.accept(&x, 0))
		return x
	})
}

// A candidate is kept with the share of its layer's height that lies under the curve.
func TestCandidatesAtTheEdgeAreKeptUnderTheCurve(t *testing.T) {
	const layer, tries, share = 500, 10_000, 0.25
	s, kept := NewStream(1, 0), 0.0
	x := math.Sqrt(-2 * math.Log((1-share)*height[layer]+share*height[layer+1]))
	for range tries {
		if s.accept(&x, layer) {
			kept++
		}
	}
	require.InDelta(t, share, kept/tries, 4*math.Sqrt(share*(1-share)/tries))
}
