package grid

import (
	"math"

	"fpflow/core/sde"
)

const (
	// The empty margin at an open end is this many times as long as the tail before it,
	// which takes at least marginNodes.
	margin      = 4
	marginNodes = 7
	// Beyond farthest, the square of x is about to overflow.
	farthest = 1e150
)

// remesh lays new nodes at the spacing in p.spacer, and moves the mass to them.
// The ends are those of time t, and an open one gets its margin stretched by the factor.
func (p *pass) remesh(t float64, stretch [2]float64) {
	if i, ok := p.point(t); ok {
		p.seed(t, p.x[i], stretch)
		return
	}
	p.trimTails()
	old := cells{edgesAround(p.x), p.mass}
	if !p.layNodes(t, stretch) {
		return
	}
	var atoms [2]float64
	for side, node := range [2]int{0, len(old.mass) - 1} {
		if p.spacer.traps[side] {
			atoms[side], old.mass[node] = old.mass[node], 0
		}
	}
	var outside [2]float64
	p.mass, outside[0], outside[1] = old.rebin(edgesAround(p.x))
	for side, node := range [2]int{0, len(p.x) - 1} {
		switch p.ends[side] {
		case absorbing: // the wall has jumped, and takes what it passed, but not its own half cell
			p.mass[node+1-2*side] += p.mass[node]
			p.mass[node] = outside[side]
		case natural, reflecting, periodic, brink:
			p.mass[node] += outside[side]
		}
		if p.spacer.traps[side] {
			p.mass[node+1-2*side] += p.mass[node]
			p.mass[node] = atoms[side]
		}
	}
	p.settle()
}

// layNodes replaces the nodes and the ends. It reports false if the walls have left no room.
func (p *pass) layNodes(t float64, stretch [2]float64) bool {
	s, n := &p.spacer, len(p.x)
	centre := p.x[quantileIndex(p.mass, 0.5)]
	var at [2]float64
	for side, i := range [2]int{min(max(s.first, 1), n-2), max(min(s.last, n-2), 1)} {
		reach := margin * max(math.Abs(p.x[i]-centre), marginNodes*s.want[i]) * stretch[side]
		end := p.x[side*(n-1)]
		if p.ends[side] == brink {
			reach = max(reach, 2*math.Abs(end-p.x[i]))
		}
		at[side] = end
		if !s.traps[side] {
			at[side], p.ends[side] = p.findEnd(t, side, p.x[i], reach)
		}
	}
	if p.ends[0] == periodic {
		at = [2]float64{p.x[0], p.x[0] + (p.bounds.Upper.At - p.bounds.Lower.At)}
	}
	if p.closed(at) {
		return false
	}
	p.x, p.motion = place(at[0], at[1], p.x, s.want), motion{}
	return true
}

// closed absorbs all that is left if a wall has passed the whole law, or met the other end.
func (p *pass) closed(at [2]float64) bool {
	if !p.bounds.Has(sde.Absorbing) || at[1]-at[0] > 16*resolution(at[0]) {
		return false
	}
	lower := cells{edgesAround(p.x), p.mass}.distribution()((at[0] + at[1]) / 2)
	if p.ends[0] != absorbing {
		lower = 0
	} else if p.ends[1] != absorbing {
		lower = 1
	}
	p.exit[0] += p.survival * lower
	p.exit[1] += p.survival * (1 - lower)
	p.survival = 0
	return true
}

// place returns nodes from lo to hi whose spacing follows the one given at the points x.
// It is linear between them, and grows beyond them.
func place(lo, hi float64, x, spacing []float64) []float64 {
	const leastGaps = 4
	j := 0
	spacingAt := func(y float64) float64 {
		for j > 0 && x[j-1] >= y {
			j--
		}
		for j < len(x) && x[j] < y {
			j++
		}
		switch j {
		case 0:
			return spacing[0] + emptyGrowth*(x[0]-y)
		case len(x):
			return spacing[j-1] + emptyGrowth*(y-x[j-1])
		}
		width := x[j] - x[j-1]
		return spacing[j-1]*((x[j]-y)/width) + spacing[j]*((y-x[j-1])/width)
	}
	// March in half steps, then pick evenly among those marks, so that the last gap is like the others.
	marks, count := []float64{lo}, 0.0
	for y := lo; y < hi; {
		step := max(spacingAt(y+spacingAt(y)/4), resolution(y)) / 2
		count += min(1, (hi-y)/step)
		y += step
		marks = append(marks, y)
	}
	nodes := make([]float64, max(leastGaps, int(math.Round(count/2)))+1)
	for i := range len(nodes) - 1 {
		whole, part := math.Modf(count * float64(i) / float64(len(nodes)-1))
		k := int(whole)
		nodes[i] = marks[k] + part*(marks[k+1]-marks[k])
	}
	nodes[len(nodes)-1] = hi
	separate(nodes)
	return nodes
}

// separate moves apart the nodes that rounding has merged.
func separate(x []float64) {
	for i := 1; i < len(x); i++ {
		x[i] = max(x[i], x[i-1]+resolution(x[i-1])/64)
	}
}
