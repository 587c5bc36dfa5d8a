package density

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"
)

// Curve is a density that is linear between the increasing X, and zero beyond them.
// The trapezoid rule integrates it to 1. The X need not be evenly spaced.
type Curve struct{ X, Density []float64 }

const (
	mostCells   = 1000 // that a curve keeps of a grid
	faintTail   = 1e-9 // the probability that it leaves out on either side
	binsPerRoot = 10   // times ∛N is the number of bins for N points: several to each feature that they can show
	mostBins    = 300  // keeps a few knots in each
)

// Curve returns the density. That of points is smoothed as far as their noise calls for.
// All of the probability at one point gives a narrow box.
func (m Marginal) Curve() Curve {
	from, to := m.Quantile(faintTail), m.Quantile(1-faintTail)
	if wideFrom, wideTo := m.span(from, to); wideFrom != from || wideTo != to {
		return curveOf([]float64{wideFrom, wideTo}, []float64{1})
	}
	if m.points == 0 {
		edges := m.cellEdges(from, to)
		return curveOf(edges, m.masses(edges))
	}
	edges := m.binEdges(m.reach(from, to))
	return curveOf(edges, smooth(edges, m.masses(edges), float64(m.points)))
}

// cellEdges returns the grid's own edges around a range, thinned evenly if there are too many.
func (m Marginal) cellEdges(from, to float64) (edges []float64) {
	first, last := max(0, sort.SearchFloat64s(m.x, from)-1), sort.SearchFloat64s(m.x, to)
	cells := min(last-first, mostCells)
	for i := range cells + 1 {
		edges = append(edges, m.x[first+i*(last-first)/cells])
	}
	return slices.Compact(edges)
}

// binEdges returns edges at equal steps of x/range + z/range, where z is the normal score of x.
// The first term resolves gaps, and the second peaks and orders of magnitude. For a Gaussian both
// give even bins. A side that ends at a boundary has no tail, so it counts as the Gaussian's middle.
func (m Marginal) binEdges(from, to float64) []float64 {
	tail := 0.5 / float64(m.points+1)
	least, most := tail, 1-tail
	switch atLower, atUpper := from == m.lower, to == m.upper; {
	case atLower && atUpper:
		least, most = 0.4, 0.6 // where z is nearly linear in p
	case atLower:
		least = 0.5
	case atUpper:
		most = 0.5
	}
	score := func(p float64) float64 { return mathext.NormalQuantile(least + p*(most-least)) }
	scores := score(1) - score(0)
	x, position := slices.Clone(m.x), make([]float64, len(m.x))
	x[0], x[len(x)-1] = from, to
	for i := range x {
		position[i] = (x[i]-from)/(to-from) + (score(m.below[i])-score(0))/scores
	}
	edges := floats.Span(make([]float64, 1+min(mostBins, int(binsPerRoot*math.Cbrt(float64(m.points))))), 0, position[len(x)-1])
	for i, at := range edges {
		edges[i] = interpolate(position, x, sort.SearchFloat64s(position, at), at)
	}
	edges[len(edges)-1] = to
	return distinct(m.halveLopsided(edges))
}

// halveLopsided splits the bins that have far more probability in one half than in the other,
// such as one that reaches from a peak into a gap.
func (m Marginal) halveLopsided(edges []float64) []float64 {
	const (
		rounds      = 6
		lopsided    = 0.25 // of the bin's probability, as the difference of its halves
		significant = 4    // standard errors of that difference
	)
	for range rounds {
		finer := []float64{edges[0]}
		for i, right := range edges[1:] {
			left := edges[i]
			middle := (left + right) / 2
			mass, difference := m.Below(right)-m.Below(left), math.Abs(m.Below(right)+m.Below(left)-2*m.Below(middle))
			if difference > max(lopsided*mass, significant*math.Sqrt(mass/float64(m.points))) {
				finer = append(finer, middle)
			}
			finer = append(finer, right)
		}
		edges = finer
	}
	return edges
}

// distinct drops the edges of bins so narrow that a density on them would overflow.
func distinct(edges []float64) []float64 {
	const narrowest = 1e-200
	kept := edges[:1]
	for _, edge := range edges[1:] {
		if edge-kept[len(kept)-1] > narrowest {
			kept = append(kept, edge)
		}
	}
	if len(kept) == 1 {
		return append(kept, kept[0]+narrowest)
	}
	return kept
}

// masses returns the probability between each two edges. The outer bins take the tails.
func (m Marginal) masses(edges []float64) []float64 {
	mass, below := make([]float64, len(edges)-1), 0.0
	for i := range len(mass) - 1 {
		next := m.Below(edges[i+1])
		mass[i], below = next-below, next
	}
	mass[len(mass)-1] = 1 - below
	return mass
}

// curveOf gives each edge the mean density of the bins beside it. That keeps every bin's mass,
// however uneven the bins, and does not sag at the ends.
func curveOf(edges, mass []float64) Curve {
	c := Curve{X: edges, Density: make([]float64, len(edges))}
	for i := range edges {
		first, last := max(0, i-1), min(i+1, len(mass))
		c.Density[i] = floats.Sum(mass[first:last]) / (edges[last] - edges[first])
	}
	return c
}
