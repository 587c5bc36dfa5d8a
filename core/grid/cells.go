package grid

import (
	"math"
	"sort"
)

// cells is a law with mass[i] between edges[i] and edges[i+1].
type cells struct{ edges, mass []float64 }

// edgesAround returns the edges of the nodes' cells: the two ends, and the midpoints between.
func edgesAround(x []float64) []float64 {
	edges := make([]float64, len(x)+1)
	edges[0], edges[len(x)] = x[0], x[len(x)-1]
	for i := 1; i < len(x); i++ {
		edges[i] = (x[i-1] + x[i]) / 2
	}
	return edges
}

// cellWidth returns the width of the cell around node i.
func cellWidth(x []float64, i int) float64 {
	return (x[min(i+1, len(x)-1)] - x[max(i-1, 0)]) / 2
}

// resolution is the least spacing of nodes near x. It leaves 8 bits for the spacing itself,
// and keeps the rates, which go as its inverse square, within range.
func resolution(x float64) float64 { return math.Abs(x)*0x1p-44 + 1e-120 }

// unresolved reports whether the cell of node i is about as narrow as a cell can be.
func unresolved(x []float64, i int) bool { return cellWidth(x, i) < 3*resolution(x[i]) }

func (c cells) width(i int) float64 { return c.edges[i+1] - c.edges[i] }

// shape is a parabolic density on [0, 1] with integral 1, given by its values at the two ends.
type shape struct{ left, right float64 }

// below returns the integral from 0 to u.
func (s shape) below(u float64) float64 {
	return u * (s.left + u*(3-2*s.left-s.right+u*(s.left+s.right-2)))
}

// shape returns how the mass lies within cell i.
func (c cells) shape(i int) shape { return shape{c.edgeDensity(i, i-1), c.edgeDensity(i, i+1)} }

// edgeDensity returns the density where cell i meets cell j, relative to the mean density of i.
// As a weighted harmonic mean it is at most 3, which keeps the parabola from going negative.
func (c cells) edgeDensity(i, j int) float64 {
	if j < 0 || j == len(c.mass) || c.mass[i] == 0 {
		return 1
	}
	if c.mass[j] == 0 {
		return 0
	}
	own, other := c.width(i), c.width(j)
	weight := min(max(other/(own+other), 1.0/3), 2.0/3)
	return 1 / (weight + (1-weight)*(c.mass[i]/c.mass[j])*(other/own))
}

// rebin returns the mass between each two of the edges, and what lies below and above them all.
// It shares out each cell by itself, so the faintest tail keeps its relative accuracy.
func (c cells) rebin(edges []float64) (mass []float64, below, above float64) {
	bins := make([]float64, len(edges)+1) // bins[j] ends at edges[j]
	j := 0
	for i, m := range c.mass {
		if m == 0 {
			continue
		}
		shape, given := c.shape(i), 0.0
		for ; j < len(edges) && edges[j] < c.edges[i+1]; j++ {
			if edges[j] > c.edges[i] {
				share := min(1, max(given, shape.below((edges[j]-c.edges[i])/c.width(i))))
				bins[j] += m * (share - given)
				given = share
			}
		}
		bins[j] += m * (1 - given)
	}
	return bins[1:len(edges)], bins[0], bins[len(edges)]
}

// distribution returns the distribution function.
func (c cells) distribution() func(x float64) float64 {
	sums := make([]float64, len(c.mass)+1)
	for i, m := range c.mass {
		sums[i+1] = sums[i] + m
	}
	return func(x float64) float64 {
		i := sort.SearchFloat64s(c.edges, x) - 1
		if i < 0 {
			return 0
		}
		if i == len(c.mass) {
			return sums[i]
		}
		return sums[i] + c.mass[i]*c.shape(i).below((x-c.edges[i])/c.width(i))
	}
}

// quantileIndex returns the first index at which the running sum of mass reaches p.
func quantileIndex(mass []float64, p float64) int {
	for i, m := range mass {
		if p -= m; p <= 0 {
			return i
		}
	}
	return len(mass) - 1
}

// span returns the first and the last index of mass, leaving out tails that weigh less than tail.
func span(mass []float64, tail float64) (first, last int) {
	first, last = quantileIndex(mass, tail), len(mass)-1
	for sum := mass[last]; sum < tail && last > first; sum += mass[last] {
		last--
	}
	return first, last
}

// gaussPoints returns two points for each cell, with masses, that have its first three moments.
func (c cells) gaussPoints() (x, mass []float64) {
	for i, m := range c.mass {
		centre, offset := (c.edges[i]+c.edges[i+1])/2, c.width(i)/math.Sqrt(12)
		x, mass = append(x, centre-offset, centre+offset), append(mass, m/2, m/2)
	}
	return x, mass
}
