package grid

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/floats"

	"fpflow/core/sde"
)

func TestPlaceFollowsTheSpacing(t *testing.T) {
	assertClose(t, evenly(13, 1, 4), place(1, 4, []float64{0, 2, 5}, repeated(3, 0.25))...)
	assertClose(t, evenly(11, 1, 3.6), place(1, 3.6, []float64{0, 5}, repeated(2, 0.25))...)
	assertClose(t, evenly(5, 1, 2), place(1, 2, []float64{0, 5}, repeated(2, 9))...)
	assert.Len(t, place(1, 1+0x1p-40, []float64{0, 5}, repeated(2, 1e-30)), 17, "no finer than the resolution")
	assert.IsIncreasing(t, place(1, 1+0x1p-52, []float64{0, 5}, repeated(2, 1)))

	// Where the spacing is linear in x, nodes lie evenly in its logarithm. Beyond the points its slope is ¼.
	count := func(x float64) float64 {
		return -4*math.Log1p(max(2-x, 0)/4/0.1) + 10*math.Log1p(min(max(x-2, 0), 3)) + 4*math.Log1p(max(x-5, 0)/4/0.4)
	}
	nodes := place(-3, 20, []float64{2, 3, 5}, []float64{0.1, 0.2, 0.4})
	total := count(20) - count(-3)
	assert.Len(t, nodes, int(math.Round(total))+1)
	for i, x := range nodes {
		assert.InDelta(t, total*float64(i)/float64(len(nodes)-1), count(x)-count(-3), 0.03)
	}
}

func TestPlaceLooksAheadOfASuddenFall(t *testing.T) {
	// The first look ahead passes the fine stretch, and the next must come back to it.
	nodes := place(0, 3, []float64{0, 0.01, 0.5, 0.51, 9}, []float64{4, 0.1, 0.1, 0.2, 0.2})
	assert.InEpsilon(t, 0.1, nodes[3]-nodes[2], 0.05)
	assert.InEpsilon(t, 0.2, nodes[9]-nodes[8], 0.05)
}

func TestSeparateMovesMergedNodesOnly(t *testing.T) {
	tiny := []float64{0, 0}
	separate(tiny)
	assertNear(t, 1e-120/64, tiny[1])

	x := []float64{1, 1, 0.5, 2}
	separate(x)
	assert.Equal(t, []float64{1, 1 + 0x1p-50, 1 + 0x1p-49, 2}, x)
}

func TestMarginsAreFourTimesTheTail(t *testing.T) {
	for name, c := range map[string]struct {
		first, last int
		want        float64
		kind        end
		lo, hi      float64
	}{
		"from the median":      {2, 4, 0.1, open, 4 - 2*4*1, 8 + 3*4*3},
		"seven nodes at least": {2, 4, 1, open, 4 - 2*4*7, 8 + 3*4*7},
		"from an inner node":   {0, 6, 0.1, open, 2 - 2*4*3, 9 + 3*4*4},
		"from the far end":     {6, 0, 0.1, open, 9 - 2*4*4, 2 + 3*4*3},
		"twice to the brink":   {3, 3, 0.01, brink, 5 - 2*4, 5 + 2*6},
	} {
		t.Run(name, func(t *testing.T) {
			p := passOn(diffusion, unevenNodes, []float64{0, 0, 0.3, 0.4, 0.3, 0, 0}, c.kind, c.kind)
			p.spacer, p.motion = spacer{want: repeated(7, c.want), first: c.first, last: c.last}, motion{1, 2, 1, 1}
			assert.True(t, p.layNodes(2, [2]float64{2, 3}))
			assertClose(t, []float64{c.lo, c.hi}, p.x[0], p.x[len(p.x)-1])
			assert.Equal(t, []any{motion{}, [2]end{open, open}}, []any{p.motion, p.ends})
		})
	}
}

// remeshed moves a flat law from 1 to 11 to nodes that are ½ apart.
func remeshed(bounds sde.Range, kind end, change func(*pass)) *pass {
	p := passOn(equation(constant(0), constant(1), bounds), unevenNodes, massOf(unevenNodes, flat), kind, kind)
	p.spacer = spacer{want: repeated(7, 0.5), last: 6}
	change(p)
	p.remesh(2, unstretched)
	return p
}

func TestRemeshKeepsTheLaw(t *testing.T) {
	p := remeshed(sde.Between(sde.Periodic, 20, 30), periodic, func(*pass) {})
	assertClose(t, evenly(21, 1, 11), p.x...)
	assertClose(t, massOf(p.x, flat), p.mass...)

	p = remeshed(sde.Between(sde.Reflecting, 2, 9), reflecting, func(*pass) {})
	assertClose(t, []float64{0.125, 0.05, 0.05, 0.225}, p.mass[0], p.mass[1], p.mass[13], p.mass[14])

	p = remeshed(sde.Between(sde.Absorbing, 2, 9), absorbing, func(*pass) {})
	assertClose(t, []float64{0.1, 0.2, 0.7}, p.exit[0], p.exit[1], p.survival)
	assertClose(t, []float64{0, 0.075 / 0.7, 0.05 / 0.7, 0.075 / 0.7, 0}, p.mass[0], p.mass[1], p.mass[2], p.mass[13], p.mass[14])

	p = remeshed(sde.Between(sde.Reflecting, 1, 11), reflecting, func(p *pass) { p.spacer.first = 2 })
	assert.Zero(t, floats.Sum(p.mass[:4]), "a tail that does not matter")
}

func TestRemeshKeepsAnAtomInItsTrap(t *testing.T) {
	p := remeshed(sde.Range{}, natural, func(p *pass) { p.spacer.traps, p.spacer.want = [2]bool{true, true}, repeated(7, 2.5) })
	assertClose(t, evenly(5, 1, 11), p.x...)
	assertClose(t, []float64{0.05, 0.325, 0.25, 0.275, 0.1}, p.mass...)
}

func TestRemeshKeepsAPointAPoint(t *testing.T) {
	p := passOn(equation(constant(1), constant(0)), unevenNodes, allAt(7, 3), open, open)
	p.remesh(2, unstretched)
	i, single := singleNode(p.mass)
	assert.Equal(t, []any{true, 5.0, true}, []any{single, p.x[i], unresolved(p.x, i)})
}

func TestWallsThatMeetShareTheLaw(t *testing.T) {
	for ends, lower := range map[[2]end]float64{{absorbing, absorbing}: 0.3, {absorbing, open}: 1, {reflecting, absorbing}: 0} {
		p := walled(fixedAt(1), fixedAt(11))
		p.ends, p.survival, p.exit = ends, 0.5, [2]float64{0.1, 0.4}
		assert.True(t, p.closed([2]float64{5, 3}))
		assertClose(t, []float64{0, 0.1 + lower/2, 0.9 - lower/2}, p.survival, p.exit[0], p.exit[1])
	}
	holdsAbove(t, 16*resolution(0), func(room float64) bool { return !walled(fixedAt(1), fixedAt(11)).closed([2]float64{0, room}) })
	assert.False(t, gaussianPass(diffusion).closed([2]float64{1, 1}))
	assert.Equal(t, unevenNodes, remeshed(sde.Between(sde.Absorbing, 4, 4), absorbing, func(*pass) {}).x)
}
