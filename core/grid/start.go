package grid

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"fpflow/core/metric"
	"fpflow/core/sde"
)

// initial is the start as the domain leaves it: either points, or a law with a density.
type initial struct {
	points []float64 // sorted

	lo, hi    float64                    // all the mass is between these, before any wrapping
	between   func(a, b float64) float64 // the mass there, up to a common factor
	cumulants *metric.Cumulants          // if they are known exactly
	gaussian  bool                       // and neither cut nor wrapped
}

// gaussianReach is the number of standard deviations within which a Gaussian is taken to lie.
const gaussianReach = 12

func newInitial(start sde.Start, bounds sde.Range, t float64) (initial, error) {
	var in initial
	switch start := start.(type) {
	case sde.Ensemble:
		mustHaveOneVariable(start.Dim())
		return pointsInside(slices.Clone(start[0]), bounds, t)
	case sde.Gaussian:
		mustHaveOneVariable(len(start.Mean))
		in = gaussianInitial(start.Mean[0], math.Sqrt(start.Cov.At(0, 0)))
	case sde.Uniform:
		mustHaveOneVariable(len(start.Lower))
		lower, upper := bounds.At(t)
		if bounds.Has(sde.Periodic) {
			lower, upper = math.Inf(-1), math.Inf(1)
		}
		if in = uniformInitial(max(lower, start.Lower[0]), min(upper, start.Upper[0])); in.lo > in.hi {
			return in, sde.ErrOutside
		}
	default:
		panic("grid: the start must be a Gaussian, a Uniform or an Ensemble")
	}
	if in.hi-in.lo <= resolution(in.lo) {
		return pointsInside([]float64{in.cumulants.Mean}, bounds, t)
	}
	return in.confine(bounds, t)
}

func mustHaveOneVariable(dim int) {
	if dim != 1 {
		panic("grid: the start must have one variable")
	}
}

func pointsInside(x []float64, bounds sde.Range, t float64) (initial, error) {
	x = sde.Domain{bounds}.Confine(sde.Ensemble{x}, t)[0]
	if len(x) == 0 {
		return initial{}, sde.ErrOutside
	}
	slices.Sort(x)
	cumulants := metric.CumulantsOf(x)
	return initial{points: x, lo: x[0], hi: x[len(x)-1], cumulants: &cumulants}, nil
}

func gaussianInitial(mean, std float64) initial {
	between := func(a, b float64) float64 {
		a, b = (a-mean)/std, (b-mean)/std
		if a > 0 { // the upper tail is the lower one mirrored, where no digits cancel
			a, b = -b, -a
		}
		return distuv.UnitNormal.CDF(b) - distuv.UnitNormal.CDF(a)
	}
	return initial{
		lo: mean - gaussianReach*std, hi: mean + gaussianReach*std,
		between: between, cumulants: &metric.Cumulants{Mean: mean, Std: std}, gaussian: true,
	}
}

func uniformInitial(lo, hi float64) initial {
	return initial{
		lo: lo, hi: hi,
		between:   func(a, b float64) float64 { return max(0, min(b, hi)-max(a, lo)) / (hi - lo) },
		cumulants: &metric.Cumulants{Mean: (lo + hi) / 2, Std: (hi - lo) / math.Sqrt(12), Kurt: -1.2},
	}
}

// confine cuts or wraps a law with a density.
func (in initial) confine(bounds sde.Range, t float64) (initial, error) {
	const (
		leastInside = 1e-6
		mostTurns   = 1000 // a law that is wrapped more often is uniform
	)
	lower, upper := bounds.At(t)
	unconfined := in.between
	inside := unconfined(lower, upper)
	if inside < 1-1e-12 {
		in.cumulants, in.gaussian = nil, false
	}
	if !bounds.Has(sde.Periodic) {
		if !(inside > leastInside) {
			return in, sde.ErrOutside
		}
		in.lo, in.hi = max(in.lo, lower), min(in.hi, upper)
		return in, nil
	}
	period, lo, hi := upper-lower, in.lo, in.hi
	if hi-lo > mostTurns*period {
		return uniformInitial(lower, upper), nil
	}
	in.between = func(a, b float64) (sum float64) {
		for turn := math.Ceil((lo - b) / period); a+turn*period < hi; turn++ {
			sum += unconfined(a+turn*period, b+turn*period)
		}
		return sum
	}
	return in, nil
}

// massAt returns the start's masses at the nodes x. A point is shared by the two around it, which keeps the mean.
func (in initial) massAt(x []float64) []float64 {
	mass := make([]float64, len(x))
	for _, point := range in.points {
		i := min(max(sort.SearchFloat64s(x, point), 1), len(x)-1)
		share := min(max((point-x[i-1])/(x[i]-x[i-1]), 0), 1)
		mass[i-1] += 1 - share
		mass[i] += share
	}
	if in.points == nil {
		edges := edgesAround(x)
		for i := range mass {
			mass[i] = max(0, in.between(edges[i], edges[i+1]))
		}
	}
	floats.Scale(1/floats.Sum(mass), mass)
	return mass
}
