package density

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

var inf = math.Inf(1)

func evenly(n int, from, to float64) []float64 { return floats.Span(make([]float64, n), from, to) }

func requireClose(t *testing.T, want []float64, got ...float64) {
	t.Helper()
	require.Len(t, got, len(want))
	require.InDeltaSlice(t, want, got, 1e-12*floats.Norm(want, inf))
}

func TestRadixSortAgreesWithSlicesSort(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	x := []float64{0, inf, -inf}
	for bit := range 63 { // pairs that differ in one bit
		value := rng.NormFloat64()
		x = append(x, value, math.Float64frombits(math.Float64bits(value)^1<<bit), -value)
	}
	x = slices.DeleteFunc(x, math.IsNaN)
	x = append(x, 1+0x1p-52, 1)
	var s sorter
	for _, n := range []int{1, len(x), 50} {
		ranked := s.sort(x[:n])
		for rank, want := range slices.Sorted(slices.Values(x[:n])) {
			require.Equal(t, want, ranked(rank))
		}
	}
}

func TestKnotsOfPoints(t *testing.T) {
	few := FromPoints([]float64{7, 1, 2, 4}, 0, 9)
	assert.Equal(t, Marginal{[]float64{1, 1, 2, 4, 7, 7}, []float64{0, 0.125, 0.375, 0.625, 0.875, 1}, 4, 0, 9}, few)

	// Ranks are 0.004·n·√(p(1 − p)) apart.
	const n = 20001
	ranks := FromPoints(evenly(n, 0, n-1), -inf, inf).x
	for i, rank := range ranks[1 : len(ranks)-2] {
		require.Equal(t, max(1, math.Floor(0.004*math.Sqrt(rank*(n-1-rank)))), ranks[i+2]-rank)
	}
}

func TestALawOfCells(t *testing.T) {
	m := FromCells([]float64{1, 2, 4, 5, 9}, []float64{1, 3, 0, 4}, -inf, inf)
	requireClose(t, []float64{0, 0.0625, 0.3125, 0.5, 0.75, 1}, m.Below(0), m.Below(1.5), m.Below(3), m.Below(4.5), m.Below(7), m.Below(10))
	requireClose(t, []float64{1, 3, 4, 9}, m.Quantile(0), m.Quantile(0.3125), m.Quantile(0.5), m.Quantile(1))
	requireClose(t, []float64{0.3125, 0.1875, 0.5}, m.masses([]float64{2, 3, 5, 6})...)

	curve := m.Curve()
	requireClose(t, []float64{1, 2, 4, 5, 9}, curve.X...)
	requireClose(t, []float64{1.0 / 8, 4.0 / 8 / 3, 3.0 / 8 / 3, 4.0 / 8 / 5, 4.0 / 8 / 4}, curve.Density...)
	assert.Equal(t, 1.0, FromPoints([]float64{3, 3}, -inf, inf).Below(3), "an atom counts as below")
}

func TestACurveOfCellsDropsFaintTailsAndIsThinned(t *testing.T) {
	faint := FromCells(evenly(6, 0, 5), []float64{0.9e-9, 0.2e-9, 1, 0.2e-9, 0.9e-9}, -inf, inf)
	requireClose(t, []float64{1, 2, 3, 4}, faint.Curve().X...)
	requireClose(t, []float64{0, 1, 2}, faint.cellEdges(0, 1.5)...)

	many := FromCells(evenly(3001, 0, 3000), slices.Repeat([]float64{1}, 3000), -inf, inf)
	requireClose(t, evenly(1001, 0, 3000), many.Curve().X...)
}

func TestARangeLikeAPointIsWidened(t *testing.T) {
	for _, c := range []struct{ lower, upper, from, to, below, above float64 }{
		{-inf, inf, 0, 0, 1e-9, 1e-9},
		{-inf, inf, 4e9 - 3, 4e9, 4, 4},
		{-inf, inf, 4e9 - 4, 4e9, 0, 0},
		{-inf, inf, -4e9, -4e9 + 3, 4, 4},
		{4e9 - 1, 4e9 + 2, 4e9, 4e9, 1, 2},
	} {
		from, to := Marginal{lower: c.lower, upper: c.upper}.span(c.from, c.to)
		requireClose(t, []float64{c.below, c.above}, c.from-from, to-c.to)
	}
	assert.Equal(t, Curve{[]float64{4e9, 4e9 + 4}, []float64{0.25, 0.25}}, FromPoints([]float64{4e9}, 4e9, inf).Curve())
	assert.Equal(t, Curve{[]float64{4e9 - 4, 4e9}, []float64{0.25, 0.25}}, FromPoints([]float64{4e9}, -inf, 4e9).Curve())
}

func TestARangeReachesABoundaryWithinTwoPercent(t *testing.T) {
	for gap, reached := range map[float64]float64{1: 1, 2: 2, 2.01: 0} {
		from, to := Marginal{lower: 100 - gap, upper: 200 + gap}.reach(100, 200)
		requireClose(t, []float64{100 - reached, 200 + reached}, from, to)
	}
}

func TestBinsAreEvenInPlacePlusNormalScore(t *testing.T) {
	const n, tail = 1001, 0.5 / 1002
	for _, c := range []struct{ lower, upper, least, most float64 }{
		{-inf, inf, tail, 1 - tail}, {1, inf, 0.5, 1 - tail}, {-inf, 5, tail, 0.5}, {1, 5, 0.4, 0.6},
	} {
		m := FromCells(evenly(4001, 1, 5), slices.Repeat([]float64{1}, 4000), c.lower, c.upper)
		m.points = n
		z := func(p float64) float64 { return distuv.UnitNormal.Quantile(c.least + p*(c.most-c.least)) }
		edges := m.binEdges(1, 5)
		require.Len(t, edges, 10*10+1)
		for i, edge := range edges {
			p := (edge - 1) / 4
			require.InDelta(t, 2*float64(i)/100, p+(z(p)-z(0))/(z(1)-z(0)), 4e-4)
		}
		m.points = 1e6
		wider := m.binEdges(0.99, 5.01)
		require.Equal(t, []float64{301, 0.99, 5.01}, []float64{float64(len(wider)), wider[0], wider[300]})
	}
}

func TestLopsidedBinsAreHalved(t *testing.T) {
	// The bin from 2 to 6 holds a quarter of the points. Its halves differ by some share of that.
	halved := func(share float64, points int) bool {
		m := FromCells([]float64{0, 2, 4, 6, 8}, []float64{1, (1 + share) / 2, (1 - share) / 2, 2}, -inf, inf)
		m.points = points
		return slices.Equal([]float64{0, 2, 4, 6, 8}, m.halveLopsided([]float64{0, 2, 6, 8}))
	}
	assert.Equal(t, []bool{false, true, true}, []bool{halved(0.25, 1e9), halved(0.251, 1e9), halved(-0.251, 1e9)})
	assert.Equal(t, []bool{false, true}, []bool{halved(0.5, 256), halved(0.5, 257)}, "four standard errors")

	peak := FromCells([]float64{0, 1e-3, 64}, []float64{1, 0}, -inf, inf)
	peak.points = 1e9
	assert.Equal(t, []float64{0, 1, 2, 4, 8, 16, 32, 64}, peak.halveLopsided([]float64{0, 64}))
}

func TestBinsAreNotTooNarrowForADensity(t *testing.T) {
	assert.Equal(t, []float64{0, 2e-200, 0.5}, distinct([]float64{0, 1e-200, 2e-200, 2.5e-200, 0.5, 0.5}))
	assert.Equal(t, []float64{0, 1e-200}, distinct([]float64{0, 0}))
}

func TestACurveIgnoresOrderAndUnits(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	x := make([]float64, 300)
	for i := range x {
		x[i] = rng.ExpFloat64()
	}
	want := FromPoints(x, 0, inf).Curve()
	slices.Reverse(x)
	floats.Scale(0x1p-30, x)
	got := FromPoints(x, 0, inf).Curve()
	floats.Scale(0x1p30, got.X)
	floats.Scale(0x1p-30, got.Density)
	requireClose(t, want.X, got.X...)
	assert.InEpsilonSlice(t, want.Density, got.Density, 1e-5)
}
