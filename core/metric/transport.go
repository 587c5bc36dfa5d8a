package metric

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/sde"
)

var errNonFinitePoint = errors.New("metric: transport needs finite points")

// Transport returns the exact 1-Wasserstein distance between x and y: the least mean
// Euclidean distance over which the equal masses of x can be moved onto those of y.
// The sizes may differ, up to a million each. It fails only if a point is not finite or ctx ends.
//
// It runs the network simplex method from coarse copies of the clouds to fine ones, in
// memory linear in the points. Plans are compared in integer arithmetic, on distances
// rounded to about 1e-14 of the clouds' extent, so it ends with no tolerance or iteration cap.
func Transport(ctx context.Context, x, y sde.Ensemble) (float64, error) {
	mustBeComparable(x, y)
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	if !x.Finite() || !y.Finite() {
		return 0, errNonFinitePoint
	}
	if x.Dim() == 1 {
		return W1(x[0], y[0]), nil
	}
	if x.Len() < y.Len() {
		x, y = y, x
	}
	if n, m := float64(x.Len()), float64(y.Len()); n*n*m > 0x1p61 {
		panic("metric: too many points for exact transport; use SlicedW1") // the weights below would overflow
	}
	from, to, exponent := rescale(x, y)

	// Each source holds m lots and each sink wants n. One more crumb at every source, all owed
	// to one sink, leaves no part of the problem in balance: no arc of a tree is ever empty,
	// so every pivot gains. The n crumbs make less than half a lot, and round away.
	n, m := int64(x.Len()), int64(y.Len())
	lot := 2*n + 1
	sources, sinks := newCloud(from, m*lot+1), newCloud(to, n*lot)
	sinks.weight[m-1] += n
	plan, err := optimalPlan(ctx, sources, sinks)
	if err != nil {
		return 0, err
	}
	var sum float64
	for _, s := range plan {
		sum += float64((s.amount+n)/lot) * distance(sources.points[s.from], sinks.points[s.to])
	}
	return math.Ldexp(sum/float64(n*m), -exponent), nil
}

// rescale returns the points of x and y, moved to the origin and multiplied by 2^exponent:
// as large as leaves distances exact to a unit, and any path's cost within an int64.
func rescale(x, y sde.Ensemble) (from, to [][]float64, exponent int) {
	corner, diameter := make([]float64, x.Dim()), 0.0
	for k := range x {
		corner[k] = min(floats.Min(x[k]), floats.Min(y[k]))
		diameter = math.Hypot(diameter, max(floats.Max(x[k]), floats.Max(y[k]))-corner[k])
	}
	_, magnitude := math.Frexp(diameter)
	exponent = min(48, 62-bits.Len(uint(x.Len()+y.Len()))) - magnitude
	rows := func(e sde.Ensemble) [][]float64 {
		points := newPoints(e.Len(), e.Dim())
		for i, point := range points {
			for k := range point {
				point[k] = math.Ldexp(e[k][i]-corner[k], exponent)
			}
		}
		return points
	}
	return rows(x), rows(y), exponent
}

// cost is the distance between rescaled points, as an integer.
func cost(a, b []float64) int64 { return int64(distance(a, b)) }

// shipment is one entry of a plan: an amount sent from a point of one cloud to a point of the other.
type shipment struct {
	from, to int32
	amount   int64
}

// optimalPlan starts from the best plan between clouds of half the size. x is no smaller than y.
func optimalPlan(ctx context.Context, x, y cloud) ([]shipment, error) {
	if x.len() == 1 {
		return []shipment{{amount: x.weight[0]}}, nil
	}
	coarseX, coarseY := x.merged(2), y.merged(2)
	plan, err := optimalPlan(ctx, coarseX, coarseY)
	if err != nil {
		return nil, err
	}
	plan = reversed(splitSources(plan, x, coarseY))
	plan = reversed(splitSources(plan, y, x))
	return optimise(ctx, x, y, plan)
}

// splitSources turns a plan from x.merged(2) into one from x. Of each pair, the first point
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
