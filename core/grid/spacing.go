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
	// The chain traps the half cell at a trap too soon, so the cell next to it holds no more than this.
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
	frozen := func(i int) bool { return c.frozen(i) && i > 0 && i < n-1 }

	// By mass. What is frozen lies in lumps, one for each step that laid it down, which are not worth resolving.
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
	lo, hi := span(mass, 0.01)
	for i := range mass {
		if frozen(i) {
			s.base[i] = max(s.base[i], cellMass*p.fineness*(x[hi]-x[lo])/2)
		}
	}
	s.base[0] = min(s.base[0], x[n-1]-x[0])
	p.grade(s.base, x, func(int) float64 { return 2 * cellGrowth * p.fineness })

	// By the shape of ln p, which finds tails, barriers and kinks.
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
		if frozen(i) {
			byShape = math.Inf(1)
		}
		finest := min(s.base[i], p.fromNaturalEnd(x, i)) / (jumpRefinement * max(s.weight[i], 1e-9))
		s.want[i] = min(s.base[i]/max(s.weight[i], 1e-9), max(byShape, finest))
	}
	p.grade(s.want, x, func(i int) float64 { return min(emptyGrowth, cellGrowth*p.fineness/s.weight[i]) })
	for i := range s.want {
		s.want[i] = max(s.want[i], resolution(x[i]))
	}
	if crowding := nodesFor(x, s.want) * p.fineness / nodeLimit; crowding > 1 {
		floats.Scale(crowding, s.want)
	}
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

// weigh gives each node a weight from 0 to 1, which falls slowly with the importance of the tail beyond it.
// What has left through an end counts as beyond, so that the barrier before an exit is resolved.
func (p *pass) weigh(x, mass []float64, c *coefficients) {
	const momentWeight = 1e-5 // a share of the fourth moment counts this much, beside a share of the mass
	s, n := &p.spacer, len(x)
	s.leverage, s.weight = resize(s.leverage, n), resize(s.weight, n)

	// A node's importance is its mass times its leverage.
	lo, hi := span(mass, p.depth)
	middle := quantileIndex(mass, 0.5)
	centre, reach := x[middle], x[hi]-x[lo]+cellWidth(x, lo)
	patience := p.patience(c.g[middle], cellWidth(x, middle))
	fourth := 1e-300
	for i := range x {
		z := min(math.Abs(x[i]-centre)/reach, 1)
		s.leverage[i] = z * z * z * z
		fourth += mass[i] * s.leverage[i]
	}
	importance := func(i int) float64 {
		if i < lo || i > hi {
			return 0
		}
		return mass[i] * s.leverage[i]
	}
	for i := range x {
		s.leverage[i] = patience + momentWeight*s.leverage[i]/fourth
	}

	beyond := [2]float64{p.exit[0]/p.survival + p.lost, p.exit[1]/p.survival + p.lost}
	if p.ends[0] == periodic {
		beyond = [2]float64{1, 1}
	}
	s.first, s.last = n-1, 0
	for i := range n {
		beyond[0] += importance(i)
		s.weight[i] = beyond[0]
		if importance(i) > negligible {
			s.first, s.last = min(s.first, i), i
		}
	}
	for i := n - 1; i >= 0; i-- {
		beyond[1] += importance(i)
		tail := min(s.weight[i], beyond[1], 0.01) / 0.01
		s.weight[i] = math.Sqrt(math.Sqrt(math.Sqrt(tail)))
	}
}

// patience returns how many times a noise g may stir the law within the next steps.
// A tail that is refilled so often can carry that many times its own mass over a barrier.
func (p *pass) patience(g, width float64) float64 {
	const stepsAhead, most = 30, 1e18
	rate := g * p.cellsInStds() / width
	if stirs := stepsAhead * p.step.dt * rate * rate; stirs > 1 {
		return min(stirs, most)
	}
	return 1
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

// fit says how well a mesh suits a law.
type fit int

const (
	good  fit = iota
	stale     // worth replacing before the next step
	unfit     // too coarse to believe the step that led here
)

// judge compares the nodes x with the spacing that measure found.
func (p *pass) judge(x, mass []float64) fit {
	const (
		coarse, tooCoarse = 1.5, 3 // times the spacing wanted
		tooMany           = 1.4    // times the nodes wanted
	)
	s, n := &p.spacer, len(x)
	var missing, coarseMass, tooCoarseMass float64
	cramped := false
	for i := range n - 1 {
		gap, m := x[i+1]-x[i], (mass[i]+mass[i+1])/2
		if i == 0 && s.traps[0] || i == n-2 && s.traps[1] {
			m = min(mass[i], mass[i+1])
		}
		ratio := 2 * gap / (s.want[i] + s.want[i+1])
		if ratio > coarse {
			missing += ratio - 1
			coarseMass += m
		}
		if ratio > tooCoarse {
			tooCoarseMass += m
		}
		cramped = cramped || gap < resolution(x[i])/4
	}
	var besideTraps float64 // as a multiple of what is wanted
	for side, next := range [2]int{1, n - 2} {
		if s.traps[side] && !unresolved(x, next) {
			besideTraps += mass[next] / (besideTrap * p.fineness * p.fineness)
		}
	}
	narrow := p.ends[0] == open && s.first < marginNodes/3 || p.ends[1] == open && s.last >= n-marginNodes/3
	switch {
	case tooCoarseMass > cellMass*p.fineness/2 || besideTraps > 1e4:
		return unfit
	case cramped || narrow || besideTraps > 30 || coarseMass > cellMass*p.fineness/10 || missing > float64(n)/10:
		return stale
	case float64(n) > tooMany*nodesFor(x, s.want)+2*marginNodes:
		return stale
	}
	return good
}
