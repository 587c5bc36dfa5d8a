// Package density turns points, or the cells of a grid, into quantiles and densities.
package density

import (
	"math"
	"slices"
	"sort"
)

// Marginal is the law of one variable. It is held as a distribution function that is
// linear between knots, so its size does not grow with the number of points.
type Marginal struct {
	x, below     []float64 // the knots, and the probability up to each
	points       int       // behind the knots; 0 for cells, which carry no noise
	lower, upper float64   // the boundaries
}

// knotSpacing is the probability between knots, over √(p(1−p)). It gives about 800 of them,
// closer in the tails.
const knotSpacing = 0.004

// FromPoints returns the law of equally likely points, of which there must be at least one.
// They lie between the boundaries lower and upper, which may be infinite.
func FromPoints(x []float64, lower, upper float64) Marginal {
	scratch := sorters.Get().(*sorter)
	defer sorters.Put(scratch)
	n, ranked := len(x), scratch.sort(x)
	m := Marginal{points: n, lower: lower, upper: upper}
	add := func(rank int, below float64) {
		m.x, m.below = append(m.x, ranked(rank)), append(m.below, below)
	}
	add(0, 0)
	for rank := 0; rank < n; {
		add(rank, (float64(rank)+0.5)/float64(n)) // half of a point's share lies on either side of it
		rank += max(1, int(knotSpacing*math.Sqrt(float64(rank)*float64(n-1-rank))))
	}
	add(n-1, 1)
	return m
}

// FromCells returns the law that has mass[i] spread evenly between edges[i] and edges[i+1].
func FromCells(edges, mass []float64, lower, upper float64) Marginal {
	m := Marginal{x: slices.Clone(edges), below: make([]float64, len(edges)), lower: lower, upper: upper}
	for i, share := range mass {
		m.below[i+1] = m.below[i] + share
	}
	total := m.below[len(mass)]
	for i := range m.below {
		m.below[i] /= total
	}
	return m
}

// Below returns the probability of x or less.
func (m Marginal) Below(x float64) float64 {
	next := sort.Search(len(m.x), func(i int) bool { return m.x[i] > x })
	return interpolate(m.x, m.below, next, x)
}

// Quantile returns the least x with Below(x) ≥ p.
func (m Marginal) Quantile(p float64) float64 {
	return interpolate(m.below, m.x, sort.SearchFloat64s(m.below, p), p)
}

// interpolate returns y at a place between x[next−1] and x[next]. Beyond the ends, y is constant.
func interpolate(x, y []float64, next int, at float64) float64 {
	switch next {
	case 0:
		return y[0]
	case len(x):
		return y[next-1]
	}
	share := (at - x[next-1]) / (x[next] - x[next-1])
	return min(y[next], y[next-1]+share*(y[next]-y[next-1]))
}

// span widens a range that is all but a point, so that a density on it is finite.
func (m Marginal) span(from, to float64) (float64, float64) {
	const narrowest = 1e-9 // of the position; rounding is then a small part of a bin
	width := narrowest * max(-from, to)
	if width == 0 {
		width = narrowest
	}
	if to-from >= width {
		return from, to
	}
	return max(m.lower, from-width), min(m.upper, to+width)
}

// reach moves the ends of a range out to the boundaries, where these are near.
func (m Marginal) reach(from, to float64) (float64, float64) {
	const near = 0.02 // of the range
	gap := near * (to - from)
	if from-gap <= m.lower {
		from = m.lower
	}
	if to+gap >= m.upper {
		to = m.upper
	}
	return from, to
}
