package grid

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// What the coarsest pass asks of its cells. Each further pass halves the first four.
const (
	cellMass     = 0.02 // the most that one holds
	cellLogSlope = 0.2  // the most that ln p changes across one
	cellLogBend  = 0.1  // its width, in units of 1/√|(ln p)″|, which for a Gaussian is the std
	cellGrowth   = 0.1  // by how much it may be wider than its neighbour
	emptyGrowth  = 0.25 // the same, where there is no mass to speak of
	// A jump of the density would draw nodes without end. It gets cells this much finer than the mass asks for.
	jumpRefinement = 30
	// Mass below this is ignored, unless it weighs in the fourth moment or has time to add up.
	negligible = 1e-14
	// A trap takes the mass of its half cell too soon, so the cell next to it holds no more than this.
	besideTrap = 1e-10
	// With more nodes than this, all cells are widened alike. Each further pass doubles it.
	nodeLimit = 6000
)

// cellsInStds returns the width of a cell at the top of a Gaussian, in its standard deviations.
func (p *pass) cellsInStds() float64 { return cellMass * p.fineness * math.Sqrt2 * math.SqrtPi }

// spacer works out the spacing of nodes that a law calls for.
type spacer struct {
	want        []float64 // at each node
	first, last int       // the outermost nodes that matter
	traps       [2]bool   // whether the end keeps what arrives: an atom, which needs no nodes
	// work space
	leverage, weight, base, logs []float64
}

// measure sets p.spacer for the masses at the nodes x, where the coefficients are c.
func (p *pass) measure(x, mass []float64, c *coefficients) {
	s, n := &p.spacer, len(x)
	s.want, s.base, s.logs = resize(s.want, n), resize(s.base, n), resize(s.logs, n)
	p.weigh(x, mass, c)
	p.spaceByMass(x, mass, c)
	p.spaceByShape(x, mass, c)
	for i := range s.want {
		s.want[i] = max(s.want[i], resolution(x[i]))
	}
	if crowding := nodesFor(x, s.want) * p.fineness / nodeLimit; crowding > 1 {
		floats.Scale(crowding, s.want)
	}
}

// spaceByMass sets the base spacing, at which no cell holds too much.
func (p *pass) spaceByMass(x, mass []float64, c *coefficients) {
	s, n := &p.spacer, len(x)
	for i, m := range mass {
		s.base[i] = cellMass * p.fineness * cellWidth(x, i) / m
	}
	for side, node := range [2]int{0, n - 1} {
		s.traps[side] = c.traps(side, p.ends[side]) && mass[node] > 0
		if next := node + 1 - 2*side; s.traps[side] {
			s.base[next] = min(s.base[next], besideTrap*p.fineness*p.fineness*cellWidth(x, next)/mass[next])
			s.base[node] = math.Inf(1)
		}
	}
	// What is frozen lies in lumps, one for each step that laid it down, which are not worth resolving.
	lo, hi := span(mass, 0.01)
	for i := 1; i < n-1; i++ {
		if c.frozen(i) {
			s.base[i] = max(s.base[i], cellMass*p.fineness*(x[hi]-x[lo])/2)
		}
	}
	p.honourLandmarks(s.base, x)
	s.base[0] = min(s.base[0], x[n-1]-x[0])
	p.grade(s.base, x, func(int) float64 { return 2 * cellGrowth * p.fineness })
}

// spaceByShape sets the spacing wanted. It refines the base where ln p slopes or bends, as it does
// in tails, over barriers and at kinks, and coarsens it where the weight is low.
func (p *pass) spaceByShape(x, mass []float64, c *coefficients) {
	s, n := &p.spacer, len(x)
	for i, m := range mass {
		faintest := max(p.depth, negligible/s.leverage[i]) * p.fineness / s.base[i]
		s.logs[i] = math.Log(m/cellWidth(x, i) + faintest + 1e-300)
	}
	for side, node := range [2]int{0, n - 1} {
		if s.traps[side] {
			s.logs[node] = s.logs[node+1-2*side]
		}
	}
	for i := range n {
		j := min(max(i, 1), n-2)
		left, right := x[j]-x[j-1], x[j+1]-x[j]
		before, after := (s.logs[j]-s.logs[j-1])/left, (s.logs[j+1]-s.logs[j])/right
		slope, bend := math.Abs(before+after)/2, math.Sqrt(2*math.Abs(after-before)/(left+right))
		byShape := p.fineness / (s.weight[i] * max(slope/cellLogSlope, bend/cellLogBend))
		if c.frozen(i) && i == j {
			byShape = math.Inf(1)
		}
		finest := min(s.base[i], p.fromNaturalEnd(x, i)) / (jumpRefinement * max(s.weight[i], 1e-9))
		s.want[i] = min(s.base[i]/max(s.weight[i], 1e-9), max(byShape, finest))
	}
	p.grade(s.want, x, func(i int) float64 { return min(emptyGrowth, cellGrowth*p.fineness/s.weight[i]) })
}

// fromNaturalEnd returns the distance of node i from an end that the law may approach through many orders of magnitude.
func (p *pass) fromNaturalEnd(x []float64, i int) float64 {
	distance, last := math.Inf(1), len(x)-1
	if p.ends[0] == natural || p.ends[0] == brink {
		distance = x[max(i, 1)] - x[0]
	}
	if p.ends[1] == natural || p.ends[1] == brink {
		distance = min(distance, x[last]-x[min(i, last-1)])
	}
	return distance
}

// grade lowers the spacings until none grows away from a node faster than growth allows.
func (p *pass) grade(spacing, x []float64, growth func(i int) float64) {
	last := len(x) - 1
	for round := range 2 {
		for i := 1; i <= last; i++ {
			spacing[i] = min(spacing[i], spacing[i-1]+growth(i)*(x[i]-x[i-1]))
		}
		for i := last - 1; i >= 0; i-- {
			spacing[i] = min(spacing[i], spacing[i+1]+growth(i)*(x[i+1]-x[i]))
		}
		if p.ends[0] != periodic || round == 1 {
			return
		}
		seam := min(spacing[0], spacing[last])
		spacing[0], spacing[last] = seam, seam
	}
}

// nodesFor estimates how many nodes the spacings call for.
func nodesFor(x, spacing []float64) float64 {
	var count float64
	for i := 1; i < len(x); i++ {
		count += 2 * (x[i] - x[i-1]) / (spacing[i] + spacing[i-1])
	}
	return count
}
