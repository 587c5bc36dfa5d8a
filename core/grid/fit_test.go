package grid

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

// suited returns a pass whose 100 nodes have the spacing wanted, 2, and no mass.
func suited() *pass {
	p := passOn(diffusion, evenly(100, -100, 98), nil, open, open)
	p.mass = make([]float64, 100)
	p.spacer = spacer{want: repeated(100, 2), first: 10, last: 90}
	return p
}

// widenGap makes gap i wider by a ratio, and gives its two nodes a mean mass.
func widenGap(p *pass, i int, ratio, mass float64) {
	for j := range p.x[i+1:] {
		p.x[i+1+j] += 2 * (ratio - 1)
	}
	p.mass[i], p.mass[i+1] = mass/2, 3*mass/2
	p.spacer.want[i], p.spacer.want[i+1] = 1.75, 2.25
}

func TestCoarseCellsMakeAMeshStaleOrUnfit(t *testing.T) {
	judge := func(ratio, mass float64) fit {
		p := suited()
		widenGap(p, 0, ratio, mass/2)
		widenGap(p, 98, ratio, mass/2)
		return p.judge(p.x, p.mass)
	}
	holdsAbove(t, 1.5, func(ratio float64) bool { return judge(ratio, 0.1) == stale })
	holdsAbove(t, 3, func(ratio float64) bool { return judge(ratio, 0.1) == unfit })
	holdsAbove(t, 0.001, func(mass float64) bool { return judge(2, mass) == stale })
	holdsAbove(t, 0.005, func(mass float64) bool { return judge(4, mass) == unfit })
	holdsAbove(t, 6, func(ratio float64) bool { return judge(ratio, 0) == stale }) // ten nodes are missing
}

func TestATrapIsJudgedByItsNeighbour(t *testing.T) {
	const wanted = 1e-10 * fineness * fineness
	for side, c := range []struct{ gap, node, next int }{{0, 0, 1}, {98, 99, 98}} {
		judge := func(mass float64, change func(*pass)) fit {
			p := suited()
			widenGap(p, c.gap, 4, 0)
			p.spacer.traps[side] = true
			p.mass[c.node], p.mass[c.next] = 1, mass
			change(p)
			return p.judge(p.x, p.mass)
		}
		turnsAt(t, 30*wanted, func(mass float64) bool { return judge(mass, func(*pass) {}) == stale })
		turnsAt(t, 1e4*wanted, func(mass float64) bool { return judge(mass, func(*pass) {}) == unfit })
		assert.Equal(t, stale, judge(20*wanted, func(p *pass) { p.spacer.traps[1-side], p.mass[99-c.next] = true, 20*wanted }))
		assert.Equal(t, unfit, judge(0, func(p *pass) { p.spacer.traps = [2]bool{side == 1, side == 0} }))
		assert.Equal(t, unfit, judge(0, func(p *pass) { widenGap(p, 50, 4, 0.008) }))
	}
}

func TestOtherReasonsForANewMesh(t *testing.T) {
	isStale := func(change func(p *pass)) bool {
		p := suited()
		change(p)
		return p.judge(p.x, p.mass) == stale
	}
	holdsFrom(t, resolution(0)/4, func(gap float64) bool {
		return !isStale(func(p *pass) { p.x[51] = gap })
	})
	// 100 nodes are too many once they exceed 1.4 times those wanted, and two margins of 7.
	turnsAt(t, 198/(86/1.4), func(want float64) bool {
		return isStale(func(p *pass) { p.spacer.want = repeated(100, want) })
	})
	for _, c := range []struct {
		first, last int
		ends        [2]end
		want        bool
	}{
		{2, 97, [2]end{}, false}, {1, 97, [2]end{}, true}, {2, 98, [2]end{}, true},
		{0, 97, [2]end{reflecting, open}, false}, {2, 99, [2]end{open, reflecting}, false},
	} {
		assert.Equal(t, c.want, isStale(func(p *pass) { p.spacer.first, p.spacer.last, p.ends = c.first, c.last, c.ends }), "%+v", c)
	}
}
