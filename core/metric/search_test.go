package metric

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The parts tested here only speed the search up. A fault in one leaves the distance right, so no other test sees it.

func TestArrangedRunsOfALatticeAreSquares(t *testing.T) {
	var points [][]float64
	var mass []float64
	for _, i := range rand.New(rand.NewPCG(1, 2)).Perm(16 * 8) {
		points = append(points, []float64{float64(i%8)/100 + 5, float64(i/8)/100 - 7})
		mass = append(mass, float64(i))
	}
	arrange(points, mass)
	for i, point := range points {
		require.InDelta(t, mass[i], 100*(point[0]-5)+800*(point[1]+7), 1e-9, "a point keeps its mass")
	}
	for _, side := range []int{2, 4, 8} {
		for run := range slices.Chunk(mass, side*side) {
			assert.Equal(t, float64((side-1)*(8+1)), slices.Max(run)-slices.Min(run), "from corner to corner")
		}
	}
}

func TestAnOddCountIsSplitAtAPowerOfTwo(t *testing.T) {
	points := [][]float64{{9, 0}, {0, 0}, {20, 0}, {1, 9}, {8, 8}}
	arrange(points, make([]float64, len(points)))
	assert.ElementsMatch(t, [][]float64{{0, 0}, {1, 9}}, points[:2])
	assert.Equal(t, []float64{20, 0}, points[4])

	three := [][]float64{{2}, {0}, {1}}
	arrange(three, make([]float64, 3))
	assert.Equal(t, [][]float64{{0}, {1}, {2}}, three)
}

func TestCoarseCloudsHaveTheMeansAndTheWeights(t *testing.T) {
	fine := cloud{[][]float64{{1, 2}, {3, 6}, {5, 1}, {7, 3}, {4, 4}}, []int64{1, 2, 3, 4, 5}}
	assert.Equal(t, cloud{[][]float64{{2, 4}, {6, 2}, {4, 4}}, []int64{3, 7, 5}}, fine.halved())
	assert.Equal(t, []int64{3, 7}, cloud{fine.points[:4], fine.weight[:4]}.halved().weight)
	assert.Equal(t, [][]float64{{3, 3}, {5.5, 3.5}}, centroids(fine.points, 3))
}

func TestAShortlistKeepsTheMostImprovingArcsInOrder(t *testing.T) {
	var list shortlist
	assert.Empty(t, list.appendTo(nil))
	for _, reduced := range []int64{-3, 5, -9, 0, -1, -7, -2, -8, -4, -6, -5} {
		list.offer(arc{cost: reduced}, reduced)
	}
	assert.Equal(t, []arc{{cost: -9}, {cost: -8}, {cost: -7}, {cost: -6}, {cost: -5}, {cost: -4}}, list.appendTo(nil))
	assert.EqualValues(t, -4, list.bar())
}

func TestTheProductIsJustUnderEachSquaredDistance(t *testing.T) {
	x, y := [][]float64{{3, 1, 4}, {1, 5, 9}}, [][]float64{{2, 7, 1}, {8, 2, 8}, {3, 1, 4}}
	p := newProductPricer(problem{x: x, y: y}, 1)
	for i := range x {
		for j := range y {
			var product float64
			for k := range p.sources.Rows {
				product += p.sources.Row(k)[i] * p.sinks.Row(k)[j]
			}
			assert.Less(t, product, squaredDistance(x[i], y[j]))
			assert.InDelta(t, squaredDistance(x[i], y[j]), product, 1e-11)
		}
	}
}

func TestCheapestKeepsAboutSoManyOfTheCheapestArcs(t *testing.T) {
	b := &basis{potential: make([]int64, 1)}
	var arcs []arc
	for _, cost := range rand.New(rand.NewPCG(3, 4)).Perm(1000) {
		arcs = append(arcs, arc{cost: int64(cost)})
	}
	kept := b.cheapest(arcs, 300)
	assert.InDelta(t, 300, len(kept), 170, "three standard errors of a quantile from 64 arcs")
	for _, a := range kept {
		require.Less(t, a.cost, int64(len(kept)))
	}
}
