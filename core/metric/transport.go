package metric

import (
	"context"
	"errors"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/sde"
)

var errNonFinitePoint = errors.New("metric: transport needs finite points")

// Options are the choices of TransportWith. With the zero value it is Transport.
type Options struct {
	// WeightsX and WeightsY give each point's mass, relative to their sum. Nil means equal masses.
	WeightsX, WeightsY []float64

	// Workers share the search over all pairs, which is most of the work in many dimensions.
	// Under two means the caller alone. The result never depends on it.
	Workers int

	// Progress, if set, is called often on the caller's goroutine with a rough estimate
	// of the fraction done. It never falls, and is 1 only at the end.
	Progress func(fraction float64)
}

// Transport returns the exact 1-Wasserstein distance between x and y: the least mean
// Euclidean distance over which the equal masses of x can be moved onto those of y.
// The sizes may differ. It fails only if a point is not finite or ctx ends, and gives +Inf
// if the points span more than a float64 can hold.
//
// It runs the network simplex method from coarse copies of the clouds to fine ones, in
// memory linear in the points. Plans are compared in integer arithmetic, on distances
// rounded to about 1e-14 of the clouds' extent, so it ends with no tolerance or iteration cap.
func Transport(ctx context.Context, x, y sde.Ensemble) (float64, error) {
	return TransportWith(ctx, x, y, Options{})
}

// TransportWith is Transport with weights, workers and progress. Weights that are negative,
// not finite or all zero give a *WeightError. A point of weight zero counts for nothing.
//
// Above one dimension the routes are chosen with the masses rounded to about N·1e-18 of
// their sum, for N points. The distance is that of the true masses along those routes.
func TransportWith(ctx context.Context, x, y sde.Ensemble, o Options) (float64, error) {
	mustBeComparable(x, y)
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	if !finite(x) || !finite(y) {
		return 0, errNonFinitePoint
	}
	s := newSolver(o, max(x.Len(), y.Len()))
	var distance float64
	var err error
	switch equal := o.WeightsX == nil && o.WeightsY == nil; {
	case equal && x.Dim() == 1:
		distance = W1(x[0], y[0])
	case equal && int64(x.Len())*int64(y.Len()) <= mostLots(s.points):
		distance, err = s.betweenEqual(ctx, x, y)
	default:
		distance, err = s.betweenWeighted(ctx, x, y, o)
	}
	if err != nil {
		return 0, err
	}
	s.progress(1)
	return distance, nil
}

// finite, unlike Ensemble.Finite, allows values whose squares overflow: rescale copes with those.
func finite(x sde.Ensemble) bool {
	for _, column := range x {
		if slices.ContainsFunc(column, func(value float64) bool { return !(math.Abs(value) <= math.MaxFloat64) }) {
			return false
		}
	}
	return true
}

// betweenEqual needs no rounding of masses: each of n sources holds m lots, and each of m sinks wants n.
func (s *solver) betweenEqual(ctx context.Context, x, y sde.Ensemble) (float64, error) {
	if x.Len() < y.Len() {
		x, y = y, x
	}
	from, to, exponent, fits := rescale(x, y)
	if !fits {
		return math.Inf(1), nil
	}
	arrange(from, make([]float64, len(from)))
	arrange(to, make([]float64, len(to)))
	n, m := int64(len(from)), int64(len(to))
	plan, err := s.shipLots(ctx, cloud{from, slices.Repeat([]int64{m}, len(from))}, cloud{to, slices.Repeat([]int64{n}, len(to))})
	if err != nil {
		return 0, err
	}
	var sum float64
	for _, route := range plan {
		sum += float64(route.amount) * distance(from[route.from], to[route.to])
	}
	return math.Ldexp(sum/float64(n*m), -exponent), nil
}

func (s *solver) betweenWeighted(ctx context.Context, xPoints, yPoints sde.Ensemble, o Options) (float64, error) {
	x, err := newLaw("x", xPoints, o.WeightsX)
	if err != nil {
		return 0, err
	}
	y, err := newLaw("y", yPoints, o.WeightsY)
	if err != nil {
		return 0, err
	}
	if len(x.mass) < len(y.mass) {
		x, y = y, x
	}
	if x.points.Dim() == 1 {
		return onLine(x, y), nil
	}
	from, to, exponent, fits := rescale(x.points, y.points)
	if !fits {
		return math.Inf(1), nil
	}
	arrange(from, x.mass)
	arrange(to, y.mass)
	s.points = len(from)
	total := mostLots(len(from))
	sources, sinks := cloud{from, wholeLots(x.mass, total)}, cloud{to, wholeLots(y.mass, total)}
	plan, err := s.shipLots(ctx, sources, sinks)
	if err != nil {
		return 0, err
	}
	tree := newBasis(sources, sinks, plan)
	return math.Ldexp(tree.costOf(slices.Concat(from, to), x.mass, y.mass), -exponent), nil
}

// mostLots is the number of lots that so many sources can share: few enough to be exact in
// a float64, and for their crumbs to fit in an int64.
func mostLots(sources int) int64 { return min(1<<53, (1<<62)/(2*int64(sources)+1)) }

// shipLots returns an optimal plan between clouds whose weights are whole lots. It changes the weights.
//
// One more crumb at each of the n sources, all owed to one sink, leaves no part of the problem
// in balance: no arc of a tree is ever empty, so every pivot gains. The n crumbs make less than
// half a lot, and round away.
func (s *solver) shipLots(ctx context.Context, sources, sinks cloud) ([]shipment, error) {
	n := int64(sources.len())
	lot := 2*n + 1 // in crumbs
	for i, lots := range sources.weight {
		sources.weight[i] = lots*lot + 1
	}
	for j, lots := range sinks.weight {
		sinks.weight[j] = lots * lot
	}
	sinks.weight[sinks.len()-1] += n
	plan, err := s.optimalPlan(ctx, sources, sinks)
	for k := range plan {
		plan[k].amount = (plan[k].amount + n) / lot
	}
	return plan, err
}

// rescale returns the points of x and y, moved to the origin and multiplied by 2^exponent:
// as large as leaves distances exact to a unit, and any path's cost within an int64.
// It reports whether their extent fits in a float64.
func rescale(x, y sde.Ensemble) (from, to [][]float64, exponent int, fits bool) {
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
	return rows(x), rows(y), exponent, diameter <= math.MaxFloat64
}

// cost is the distance between rescaled points, as an integer.
func cost(a, b []float64) int64 { return int64(distance(a, b)) }
