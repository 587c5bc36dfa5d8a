package grid

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/floats"
)

var unevenNodes = []float64{1, 2, 4, 5, 8, 9, 11}

func TestNoCellHoldsOverOnePercent(t *testing.T) {
	p := passOn(diffusion, unevenNodes, massOf(unevenNodes, flat), reflecting, reflecting)
	p.measure(p.x, p.mass, &p.now)
	assertClose(t, repeated(7, 0.1), p.spacer.base...)
	assertClose(t, repeated(7, 0.1), p.spacer.want...)
	assertNear(t, 100, nodesFor(p.x, p.spacer.want))
	assertNear(t, 2.0/1+4.0/2, nodesFor([]float64{1, 3, 7}, []float64{0.5, 1.5, 2.5}))

	// Away from the mass the cells grow by 10% of the way.
	p.mass = allAt(7, 3)
	p.measure(p.x, p.mass, &p.now)
	for i, x := range p.x {
		assertNear(t, 0.02+0.1*math.Abs(x-5), p.spacer.base[i])
	}
	p.mass[3] = 1e-9
	p.spaceByMass(p.x, p.mass, &p.now)
	assertNear(t, 10, p.spacer.base[0]) // no cell is wider than the mesh
}

func TestALandmarkLowersTheBaseSpacing(t *testing.T) {
	p := passOn(diffusion, unevenNodes, massOf(unevenNodes, flat), open, open)
	p.landmarks = []landmark{{4.75, 5.25}}
	p.measure(p.x, p.mass, &p.now)
	assertNear(t, 0.05*0.5, p.spacer.base[3])
}

func TestATrapNeedsNoCellsButItsNeighbourDoes(t *testing.T) {
	for side, c := range []struct{ node, next int }{{0, 1}, {6, 5}} {
		mass := make([]float64, 7)
		mass[c.node], mass[c.next] = 1, 1e-9
		var ends [2]end
		ends[side] = natural
		p := passOn(equation(constant(0), line(1, unevenNodes[c.node])), unevenNodes, mass, ends[0], ends[1])
		p.measure(p.x, p.mass, &p.now)
		assert.Equal(t, [2]bool{side == 0, side == 1}, p.spacer.traps)
		want := 1e-10 * fineness * fineness * 1.5 / 1e-9
		assertClose(t, []float64{want, want + 0.1*float64(1+side)}, p.spacer.base[c.next], p.spacer.base[c.node])
		assert.Equal(t, p.spacer.logs[c.next], p.spacer.logs[c.node])

		p.mass[c.node] = 0
		p.measure(p.x, p.mass, &p.now)
		assert.Equal(t, [2]bool{}, p.spacer.traps, "an empty trap")
	}
}

func TestFrozenLumpsAreNotResolved(t *testing.T) {
	x := []float64{0, 10, 10.01, 10.02, 20, 30, 40}
	p := passOn(equation(constant(0), constant(0)), x, []float64{0.009, 0.002, 0.978, 0, 0.002, 0.009, 0}, open, open)
	p.measure(p.x, p.mass, &p.now)
	assertNear(t, 0.01*(20-10)/2, p.spacer.base[2])
	assertNear(t, 0.01*(20-10)/2, p.spacer.want[2])

	p.x, p.mass = []float64{0, 0.01, 0.02, 9.98, 9.99, 10}, []float64{0, 0.5, 0, 0, 0.5, 0}
	p.prepare()
	p.measure(p.x, p.mass, &p.now)
	assertClose(t, repeated(2, 0.01*9.98/2), p.spacer.base[1], p.spacer.base[4])
}

// wantFor returns the spacing that the shape of a density asks for, at a given base spacing and weight.
func wantFor(x []float64, density func(float64) float64, base, weight float64, lower end) []float64 {
	p, n := passOn(diffusion, x, massOf(x, density), lower, open), len(x)
	p.spacer = spacer{base: repeated(n, base), weight: repeated(n, weight), leverage: repeated(n, 1e9), want: repeated(n, 0), logs: repeated(n, 0)}
	p.spaceByShape(p.x, p.mass, &p.now)
	return p.spacer.want
}

func TestSpacingFollowsTheShape(t *testing.T) {
	slope := func(x float64) float64 { return math.Exp(-x / 2) }
	bend := func(x float64) float64 { return bell((x - 6) / 3) }
	for _, weight := range []float64{1, 0.4} {
		assertClose(t, repeated(7, 0.1*2/weight), wantFor(unevenNodes, slope, 3, weight, open)...)
		assertClose(t, repeated(7, 0.05*3/weight), wantFor(unevenNodes, bend, 3, weight, open)...)
		assertClose(t, repeated(7, 0.1/weight), wantFor(unevenNodes, slope, 0.1, weight, open)...)
		assertClose(t, repeated(7, 9.0/30/weight), wantFor(unevenNodes, slope, 9, weight, open)...)
	}
	assertClose(t, repeated(7, 3e9), wantFor(unevenNodes, flat, 3, 0, open)...)
}

func TestSpacingMayShrinkTowardsANaturalEnd(t *testing.T) {
	steep := func(x float64) float64 { return math.Exp(-5 * x) }
	for _, kind := range []end{natural, brink} {
		p := passOn(diffusion, unevenNodes, nil, kind, open)
		q := passOn(diffusion, unevenNodes, nil, reflecting, kind)
		both := passOn(diffusion, unevenNodes, nil, kind, kind)
		for i, want := range [][]float64{{1, 10, 1}, {1, 9, 1}, {3, 7, 3}, {4, 6, 4}, {7, 3, 3}, {8, 2, 2}, {10, 2, 2}} {
			assertClose(t, want, p.fromNaturalEnd(p.x, i), q.fromNaturalEnd(p.x, i), both.fromNaturalEnd(p.x, i))
		}
		assertClose(t, []float64{1.0 / 30, 1.0 / 30, 3.0 / 30}, wantFor(unevenNodes, steep, 9, 1, kind)[:3]...)
	}
}

func TestSpacingGrowsSlowlyFromAKink(t *testing.T) {
	x := evenly(11, 0, 10)
	kink := func(x float64) float64 { return math.Exp(-math.Abs(x-5) / 200) } // (ln p)″ is 0.01 on this mesh
	for weight, growth := range map[float64]float64{1: 0.05, 0.5: 0.1, 0.1: 0.25} {
		for i, got := range wantFor(x, kink, 10, weight, open) {
			assertNear(t, 0.5/weight+growth*math.Abs(x[i]-5), got)
		}
	}
}

func TestFaintDensitiesHaveAFloor(t *testing.T) {
	p := passOn(diffusion, evenly(3, 0, 2), repeated(3, 0), open, open)
	p.spacer = spacer{base: []float64{4, 4, inf}, leverage: []float64{10, 1e30, 1}, weight: repeated(3, 1), want: repeated(3, 0), logs: repeated(3, 0)}
	p.spaceByShape(p.x, p.mass, &p.now)
	assertClose(t, []float64{math.Log(1e-15 / 8), math.Log(1e-36 / 8), math.Log(1e-300)}, p.spacer.logs...)
}

func TestGradingGoesRoundARing(t *testing.T) {
	for _, finest := range []int{1, 5} {
		for _, kind := range []end{open, periodic} {
			spacing := repeated(7, 100)
			spacing[finest] = 1
			passOn(diffusion, nil, nil, kind, kind).grade(spacing, unevenNodes, func(int) float64 { return 0.5 })
			for i, x := range unevenNodes {
				way := math.Abs(x - unevenNodes[finest])
				if kind == periodic {
					way = min(way, 10-way)
				}
				assertNear(t, 1+way/2, spacing[i])
			}
		}
	}
}

func TestSpacingHasLimits(t *testing.T) {
	var x, mass []float64
	for spike := range 150 {
		x = append(x, float64(spike)-1e-6, float64(spike), float64(spike)+1e-6, float64(spike)+0.5)
		mass = append(mass, 0, 1.0/150, 0, 0)
	}
	p := passOn(diffusion, x, mass, open, open)
	p.measure(p.x, p.mass, &p.now)
	assertNear(t, 12000, nodesFor(x, p.spacer.want))

	x = evenly(5, 1, 1+0x1p-42)
	p = passOn(diffusion, x, massOf(x, flat), open, open)
	p.measure(p.x, p.mass, &p.now)
	assertClose(t, repeated(5, resolution(1)), p.spacer.want...)
}

func TestWeightsFallAsTheEighthRootOfTheTail(t *testing.T) {
	mass := []float64{1e-40, 1e-30, 1e-9, 0.4, 0.6, 1e-12, 1e-40}
	p := passOn(diffusion, unevenNodes, mass, open, open)
	p.weigh(p.x, p.mass, &p.now)

	// The median is at 8. The law reaches from 2 to 9, and one cell more.
	fourth := make([]float64, 7)
	for i, x := range p.x {
		fourth[i] = math.Pow((x-8)/8.5, 4)
	}
	importance := make([]float64, 7)
	for i := range fourth {
		assertNear(t, 1+1e-5*fourth[i]/floats.Dot(mass, fourth), p.spacer.leverage[i])
		importance[i] = mass[i] * p.spacer.leverage[i]
	}
	weight := func(tail float64) float64 { return math.Pow(tail/0.01, 0.125) }
	assertClose(t, []float64{0, weight(importance[1]), weight(importance[2]), 1, 1, weight(importance[5]), 0}, p.spacer.weight...)
	assert.Equal(t, [2]int{2, 5}, [2]int{p.spacer.first, p.spacer.last})
	p.trimTails()
	assert.Equal(t, []float64{0, 0, 1e-9, 0.4, 0.6, 1e-12, 0}, p.mass)

	p.exit, p.survival, p.lost = [2]float64{1e-5, 3e-5}, 0.5, 1e-6
	p.weigh(p.x, p.mass, &p.now)
	assertClose(t, []float64{weight(21e-6), weight(61e-6)}, p.spacer.weight[0], p.spacer.weight[6])
	p.ends = [2]end{periodic, periodic}
	p.weigh(p.x, p.mass, &p.now)
	assertClose(t, repeated(7, 1), p.spacer.weight...)
}

func TestASingleNodeMatters(t *testing.T) {
	for _, node := range []int{0, 3, 6} {
		p := passOn(diffusion, unevenNodes, allAt(7, node), open, open)
		p.mass[(node+1)%7] = 1e-320
		p.weigh(p.x, p.mass, &p.now)
		assert.Equal(t, [2]int{node, node}, [2]int{p.spacer.first, p.spacer.last})
		assertNear(t, 1e-5/1e-300, p.spacer.leverage[(node+4)%7])
		p.trimTails()
		assert.Equal(t, allAt(7, node), p.mass)
	}
}

func TestPatienceCountsTheStirsOfThirtySteps(t *testing.T) {
	p := emptyPass(diffusion)
	for dt, want := range map[float64]float64{0.001: 1, 1.0 / 80: 1.5, 2: 240, 1e17: 1e18} {
		p.step.dt = dt
		assertNear(t, want, p.patience(6, 3*cellStds)) // a law of std 3
	}
}
