package metric

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/sde"
)

// The causes of a WeightError. Test for them with errors.Is.
var (
	ErrBadWeight = errors.New("a weight must be finite and not negative")
	ErrNoWeight  = errors.New("all the weights are zero")
)

// WeightError reports weights that describe no law.
type WeightError struct {
	Sample string // "x" or "y"
	Index  int    // of the weight at fault, or −1 if no single one is
	Cause  error
}

func (e *WeightError) Error() string {
	if e.Index < 0 {
		return fmt.Sprintf("metric: in %s, %v", e.Sample, e.Cause)
	}
	return fmt.Sprintf("metric: at point %d of %s, %v", e.Index, e.Sample, e.Cause)
}

// Unwrap returns the cause.
func (e *WeightError) Unwrap() error { return e.Cause }

// law is a set of points with positive masses that sum to 1.
type law struct {
	points sde.Ensemble
	mass   []float64
}

// newLaw checks the weights, which are equal if nil, and leaves out the points that have none.
func newLaw(name string, x sde.Ensemble, weights []float64) (law, error) {
	if weights == nil {
		weights = slices.Repeat([]float64{1}, x.Len())
	}
	if len(weights) != x.Len() {
		panic("metric: there must be one weight for each point")
	}
	for i, weight := range weights {
		if !(weight >= 0 && weight <= math.MaxFloat64) {
			return law{}, &WeightError{name, i, ErrBadWeight}
		}
	}
	largest := floats.Max(weights)
	if largest == 0 {
		return law{}, &WeightError{name, -1, ErrNoWeight}
	}
	l := law{points: make(sde.Ensemble, x.Dim())}
	for i, weight := range weights {
		if weight == 0 {
			continue
		}
		l.mass = append(l.mass, weight/largest) // at most 1, so the sum cannot overflow
		for k := range x {
			l.points[k] = append(l.points[k], x[k][i])
		}
	}
	floats.Scale(1/floats.SumCompensated(l.mass), l.mass)
	return l, nil
}

// onLine returns ∫ |F(t) − G(t)| dt for two laws in one dimension.
func onLine(x, y law) float64 {
	type jump struct{ at, by float64 } // of F − G
	jumps := make([]jump, 0, len(x.mass)+len(y.mass))
	for i, mass := range x.mass {
		jumps = append(jumps, jump{x.points[0][i], mass})
	}
	for j, mass := range y.mass {
		jumps = append(jumps, jump{y.points[0][j], -mass})
	}
	slices.SortFunc(jumps, func(a, b jump) int { return cmp.Compare(a.at, b.at) })

	// F − G is summed from each end towards the median of x. Summed from one end alone,
	// its rounding error would swamp the small masses in the other tail.
	median := 0
	for below := max(0, jumps[0].by); below < 0.5; below += max(0, jumps[median].by) {
		median++
	}
	var sum, left, right float64
	for k := range median {
		left += jumps[k].by
		sum += math.Abs(left) * (jumps[k+1].at - jumps[k].at)
	}
	for k := len(jumps) - 1; k > median; k-- {
		right += jumps[k].by
		sum += math.Abs(right) * (jumps[k].at - jumps[k-1].at)
	}
	return sum
}

// wholeLots shares out total lots in proportion to the masses, with at least one for each.
// It rounds the running sum, so that the errors of neighbours cancel.
func wholeLots(mass []float64, total int64) []int64 {
	running := floats.CumSum(make([]float64, len(mass)), mass)
	spare := total - int64(len(mass))
	lots := make([]int64, len(mass))
	var given int64
	for i, sum := range running {
		due := int64(math.Round(sum / running[len(mass)-1] * float64(spare)))
		lots[i] = 1 + due - given
		given = due
	}
	return lots
}
