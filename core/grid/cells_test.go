package grid

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/stat"
)

func TestCellsMeetHalfWayBetweenNodes(t *testing.T) {
	x := []float64{1, 2, 4, 8}
	assertClose(t, []float64{1, 1.5, 3, 6, 8}, edgesAround(x)...)
	for i, width := range []float64{0.5, 1.5, 3, 2} {
		assertNear(t, width, cellWidth(x, i))
	}
}

func TestResolutionLeavesEightBits(t *testing.T) {
	assertNear(t, 256*(math.Nextafter(4, 5)-4), resolution(-4))
	assertNear(t, 1e-120, resolution(0))
	holdsFrom(t, 3*resolution(0), func(gap float64) bool { return !unresolved([]float64{-gap, 0, gap}, 1) })
}

func TestShapeIsTheParabolaWithItsEnds(t *testing.T) {
	// The density ½ + 2u − 3u²/2 has the integral 1.
	for _, u := range []float64{0, 0.3, 0.8, 1} {
		assertNear(t, u/2+u*u-u*u*u/2, shape{0.5, 1}.below(u))
	}
}

func TestEdgeDensityIsAHarmonicMean(t *testing.T) {
	// The cell of width 2 and density 3 meets one of density 5. The narrower weighs more, up to ⅔.
	for other, weight := range map[float64]float64{2: 0.5, 3: 0.6, 100: 2.0 / 3, 0.01: 1.0 / 3} {
		want := stat.HarmonicMean([]float64{3, 5}, []float64{weight, 1 - weight}) / 3
		s := cells{[]float64{1, 3, 3 + other}, []float64{6, 5 * other}}.shape(0)
		assertClose(t, []float64{1, want}, s.left, s.right)
		s = cells{[]float64{1 - other, 1, 3}, []float64{5 * other, 6}}.shape(1)
		assertClose(t, []float64{want, 1}, s.left, s.right)
	}
	lone := cells{evenly(4, 0, 3), []float64{0, 1, 0}}
	assert.Equal(t, shape{0, 0}, lone.shape(1))
	assert.Equal(t, shape{1, 1}, lone.shape(0))
}

func TestRebinOfAUniformLaw(t *testing.T) {
	law := cells{[]float64{1, 2, 4, 9}, []float64{0.125, 0.25, 0.625}}
	mass, below, above := law.rebin([]float64{1.5, 2, 2.5, 3, 8})
	assertClose(t, []float64{0.5 / 8, 0.5 / 8, 0.5 / 8, 5.0 / 8, 0.5 / 8, 1.0 / 8}, append(mass, below, above)...)
	for _, x := range []float64{-1, 1, 1.5, 2, 3, 8, 9, 10} {
		assertNear(t, min(max(x-1, 0)/8, 1), law.distribution()(x))
	}
}

func TestRebinAgreesWithTheDistribution(t *testing.T) {
	law := cells{[]float64{1, 2, 4, 5, 7, 9}, []float64{0.1, 0.4, 0, 0.2, 0.3}}
	edges, below := evenly(12, 0.5, 8.7), law.distribution()
	mass, _, above := law.rebin(edges)
	for i, m := range mass {
		assertNear(t, below(edges[i+1])-below(edges[i]), m)
	}
	assertNear(t, 1-below(8.7), above)
}

func TestQuantileIndexAndSpan(t *testing.T) {
	mass := []float64{0.125, 0.125, 0.5, 0.125, 0.125}
	for p, want := range map[float64]int{0.125: 0, 0.13: 1, 0.5: 2, 0.8: 3, 2: 4} {
		assert.Equal(t, want, quantileIndex(mass, p), p)
	}
	for tail, want := range map[float64][2]int{0.125: {0, 4}, 0.13: {1, 3}, 0.25: {1, 3}, 0.26: {2, 2}, 0.8: {3, 3}} {
		first, last := span(mass, tail)
		assert.Equal(t, want, [2]int{first, last}, tail)
	}
}

func TestGaussPointsHaveTheMomentsOfTheCells(t *testing.T) {
	x, mass := cells{[]float64{1, 2, 5}, []float64{0.25, 0.75}}.gaussPoints()
	for k := 0.0; k <= 3; k++ {
		var moment float64
		for i, m := range mass {
			moment += m * math.Pow(x[i], k)
		}
		assertNear(t, (math.Pow(5, k+1)-1)/(4*(k+1)), moment)
	}
}
