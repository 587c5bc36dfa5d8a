package metric

import (
	"context"
	"slices"
)

const (
	arcsPerPivot    = 64 // candidates compared to choose one pivot
	arcsKeptPerNode = 4  // candidates that outlive a round
)

// optimise improves a plan until no arc between x and y can lower its cost. It pivots among a
// short list of candidates, and searches all pairs for more only when those are spent.
func (s *solver) optimise(ctx context.Context, x, y cloud, plan []shipment) ([]shipment, error) {
	b := newBasis(x, y, plan)
	p := newPricer(problem{b, x.points, y.points}, s.workers)
	var candidates []arc
	for round := 0; ; round++ {
		extended, err := s.appendImproving(ctx, candidates, p, x.len(), round)
		if err != nil {
			return nil, err
		}
		if len(extended) == len(candidates) {
			return b.plan(), nil
		}
		for b.sweep(extended) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			s.report(x.len(), float64(round+1))
		}
		candidates = b.cheapest(extended, arcsKeptPerNode*len(b.parent))
	}
}

// sweep pivots on the best arc of each group of candidates, and reports whether any gained.
// A group is spread over the list, because neighbours in it compete for the same gain.
func (b *basis) sweep(candidates []arc) (improved bool) {
	groups := (len(candidates) + arcsPerPivot - 1) / arcsPerPivot
	for first := range groups {
		best, least := 0, int64(0)
		for k := first; k < len(candidates); k += groups {
			if reduced := b.reducedCost(candidates[k]); reduced < least {
				best, least = k, reduced
			}
		}
		if least < 0 {
			b.pivot(candidates[best])
			improved = true
		}
	}
	return improved
}

// cheapest keeps about count candidates, those of least reduced cost.
func (b *basis) cheapest(candidates []arc, count int) []arc {
	if len(candidates) <= count {
		return candidates
	}
	var sample [64]int64
	for k := range sample {
		sample[k] = b.reducedCost(candidates[k*len(candidates)/len(sample)])
	}
	slices.Sort(sample[:])
	limit := sample[count*len(sample)/len(candidates)]
	return slices.DeleteFunc(candidates, func(a arc) bool { return b.reducedCost(a) >= limit })
}
