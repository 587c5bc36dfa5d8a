package metric

import (
	"cmp"
	"context"
	"slices"
)

// shipment is one entry of a plan: an amount sent from a point of one cloud to a point of the other.
type shipment struct {
	from, to int32
	amount   int64
}

// optimalPlan starts from the best plan between clouds of half the size. x is no smaller than y.
func (s *solver) optimalPlan(ctx context.Context, x, y cloud) ([]shipment, error) {
	if x.len() == 1 {
		return []shipment{{amount: x.weight[0]}}, nil
	}
	coarseX, coarseY := x.halved(), y.halved()
	plan, err := s.optimalPlan(ctx, coarseX, coarseY)
	if err != nil {
		return nil, err
	}
	plan = reversed(splitSources(plan, x, coarseY))
	plan = reversed(splitSources(plan, y, x))
	return s.optimise(ctx, x, y, plan)
}

// splitSources turns a plan from x.halved() into one from x. Of each pair, the first point
// serves the sinks that favour it most until it is empty. That divides one shipment in two,
// so a spanning tree remains one.
func splitSources(plan []shipment, x, y cloud) []shipment {
	preference := func(s shipment) float64 {
		first, second := x.points[2*s.from], x.points[min(int(2*s.from+1), x.len()-1)]
		return distance(first, y.points[s.to]) - distance(second, y.points[s.to])
	}
	slices.SortFunc(plan, func(a, b shipment) int {
		if a.from != b.from {
			return cmp.Compare(a.from, b.from)
		}
		return cmp.Compare(preference(a), preference(b))
	})
	fine := make([]shipment, 0, len(plan)+x.len()/2)
	from, stock := int32(0), x.weight[0]
	for _, s := range plan {
		for s.amount > 0 {
			if stock == 0 {
				from++
				stock = x.weight[from]
			}
			amount := min(stock, s.amount)
			fine = append(fine, shipment{from, s.to, amount})
			stock, s.amount = stock-amount, s.amount-amount
		}
	}
	return fine
}

// reversed turns every shipment round, in place.
func reversed(plan []shipment) []shipment {
	for k, s := range plan {
		plan[k].from, plan[k].to = s.to, s.from
	}
	return plan
}
