package auto

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"fpflow/core/sde"
)

func TestQuantilesLieInTheMiddleOfTheirShares(t *testing.T) {
	for _, n := range []int{1, 4, 5} {
		for i, q := range normalQuantiles(n) {
			require.InDelta(t, (float64(i)+0.5)/float64(n), distuv.UnitNormal.CDF(q), 1e-12)
		}
	}
	require.Equal(t, sde.Ensemble{{3}, {4}}, Start(sde.Isotropic(1, 3, 4), 1, 1))
	require.PanicsWithValue(t, "auto: no particles", func() { Start(sde.Isotropic(1, 0), 0, 1) })
	require.PanicsWithValue(t, "auto: no particles", func() { _, _ = StartIn(nil, sde.Ensemble{{0}}, 0, 1) })
}

func ranks(n, axis int, seed uint64) []float64 {
	dst := make([]float64, n)
	arrange(dst, floats.Span(make([]float64, n), 0, float64(n-1)), axis, seed)
	return dst
}

// Of b³ Hammersley points, each box of b by b² ranks holds exactly one, and so does each of b² by b.
func TestEachAxisIsStratifiedInItsPrime(t *testing.T) {
	for i, base := range []int{2, 3, 5, 7, 11} {
		n := base * base * base
		for _, width := range []int{base, base * base} {
			boxes := map[[2]int]bool{}
			for first, other := range ranks(n, i+1, 1) {
				boxes[[2]int{first / width, int(other) / (n / width)}] = true
			}
			require.Len(t, boxes, n, "base %d", base)
		}
	}
	for n := 2; n < 30; n++ {
		require.ElementsMatch(t, ranks(n, 0, 1), ranks(n, 2, 1))
	}
	require.NotEqual(t, ranks(27, 2, 1), ranks(27, 2, 2))
}

func TestAColumnThatOthersSpanIsCleared(t *testing.T) {
	for own, want := range map[float64][]float64{1.1e-10: {-1, 1, -1, 1}, 0.9e-10: {0, 0, 0, 0}} {
		x := square(0, 3, own)
		require.Equal(t, want[0] != 0, orthonormalise(x[1], x[:1]))
		require.InDeltaSlice(t, want, x[1], 1e-12)
	}
}

func TestResizeTakesWholeCopiesAndThenDistinctPoints(t *testing.T) {
	x := sde.Ensemble{{0, 1, 2, 3, 4, 5, 6}, {0, -1, -2, -3, -4, -5, -6}}
	got, err := resize(x, 19, 1)
	require.NoError(t, err)
	require.Equal(t, slices.Repeat(x[0], 2), got[0][:14])
	require.Len(t, got[0], 19)
	require.IsIncreasing(t, got[0][14:])
	for i := range got[0] {
		require.Equal(t, got[0][i], -got[1][i])
	}
}

func TestAUniformStartIsCutOrWrappedInItsSecondCoordinate(t *testing.T) {
	box := sde.Uniform{Lower: []float64{0, 1}, Upper: []float64{1, 7}}
	second := func(r sde.Range) []float64 {
		x, err := StartIn(sde.Domain{{}, r}, box, 1000, 1)
		require.NoError(t, err)
		return x[1]
	}
	cut := second(sde.Between(sde.Reflecting, 2, 5))
	require.InDeltaSlice(t, []float64{2, 3.5, 5}, []float64{floats.Min(cut), stat.Mean(cut, nil), floats.Max(cut)}, 0.01)
	// The half (1, 4) stays, and the half (4, 7) comes to (0, 3).
	require.InDelta(t, (2.5+1.5)/2, stat.Mean(second(sde.Between(sde.Periodic, 0, 4)), nil), 0.01)

	_, err := StartIn(sde.Domain{{}, sde.Between(sde.Reflecting, 8, 9)}, box, 1, 1)
	require.ErrorIs(t, err, sde.ErrOutside)
}

// custom is a start of a kind that the package does not know.
type custom struct{ sde.Uniform }

func TestAnyOtherStartIsDrawnAtRandom(t *testing.T) {
	law := custom{sde.Uniform{Lower: []float64{0}, Upper: []float64{1}}}
	x, err := StartIn(nil, law, 5, 3)
	require.NoError(t, err)
	require.Equal(t, law.Sample(5, rand.NewPCG(3, 0)), x)
}

func TestACutGaussianStaysEven(t *testing.T) {
	const n = 200
	x, err := StartIn(sde.Domain{{Lower: sde.Side{Kind: sde.Reflecting}}}, sde.Isotropic(1, 0), n, 1)
	require.NoError(t, err)
	for i, value := range x[0] {
		require.InDelta(t, (float64(i)+0.5)/n, math.Erf(value/math.Sqrt2), 0.002)
	}
}

func TestAStartIsCutByTheWallsAsTheyStandAtTimeZero(t *testing.T) {
	receding := sde.Domain{{Upper: sde.Side{Kind: sde.Absorbing, Moving: math.Exp}}}
	box := sde.Uniform{Lower: []float64{0}, Upper: []float64{2}}
	for _, start := range []sde.Start{sde.Isotropic(1, 1), box, custom{box}, sde.Ensemble{{0.95, 2}}} {
		x, err := StartIn(receding, start, 100, 1)
		require.NoError(t, err)
		require.InDelta(t, 0.95, floats.Max(x[0]), 0.05)
	}
}
