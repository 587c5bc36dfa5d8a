package paths

import (
	"math"

	"fpflow/core/sde"
)

// nearEdge is a path that the kick of one source could carry over an edge.
type nearEdge struct {
	path   int
	edge   edge
	spread float64 // of the kick, over the distance to the edge
	xi     float64 // the variate that replaces the normal one
	lands  bool    // whether the path ends on the edge
}

// findNearEdges lists the paths within reach of an edge, each with the edge that it is most likely to meet.
func (w *walker) findNearEdges(column sde.Noise, xi []float64, root float64) {
	p := &w.probes
	for _, e := range w.edges {
		for j, term := range column {
			if term.Row != e.row {
				continue
			}
			for i, g := range p.here[j] {
				distance, kick := e.distance(w.point[e.row][i]), root*math.Abs(g)
				if !(reach*kick > distance && distance > 0) {
					continue
				}
				if p.nearest[i] == 0 {
					p.near = append(p.near, nearEdge{})
					p.nearest[i] = len(p.near)
				}
				if near, spread := &p.near[p.nearest[i]-1], kick/distance; spread > near.spread {
					away := math.Copysign(1, g*e.side.inward())
					ratio := positiveVariate(spread*spread, away*xi[i])
					*near = nearEdge{path: i, edge: e, spread: spread, xi: away * (ratio - 1) / spread, lands: ratio == 0}
				}
			}
		}
	}
}

// landOnEdges removes the rounding error of the paths that end on an edge, and empties the list.
func (w *walker) landOnEdges() {
	p := &w.probes
	for i := range p.near {
		near := &p.near[i]
		if near.lands {
			w.free[near.edge.row][near.path] = near.edge.at
		}
		p.nearest[near.path] = 0
	}
	w.tally.draws += len(p.near)
	p.near = p.near[:0]
}

// positiveVariate turns a normal variate into one with mean 1 and the given variance that is
// never negative: Andersen's quadratic–exponential rule.
func positiveVariate(variance, xi float64) float64 {
	const mostQuadratic = 1.5 // the square works up to a variance of 2, and the exponential from 1
	if variance <= mostQuadratic {
		r := 2 / variance
		squared := r - 1 + math.Sqrt(r*(r-1))
		shifted := math.Sqrt(squared) + xi
		return shifted * shifted / (1 + squared)
	}
	positive := 2 / (variance + 1) // the chance of not being 0
	if xi < 1 && positive < 0.15 { // the normal tail beyond 1 is larger: spare the Erfc
		return 0
	}
	tail := math.Erfc(xi/math.Sqrt2) / 2
	if tail >= positive {
		return 0
	}
	return math.Log(positive/tail) / positive
}
