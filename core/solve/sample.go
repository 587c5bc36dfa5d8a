package solve

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/density"
	"fpflow/core/internal/simd"
	"fpflow/core/metric"
	"fpflow/core/sde"
)

// sample is what the check needs to know of a frame's points. A statistic's spread is the standard
// deviation of its influence function: from N independent points, its standard error is spread/√N.
type sample struct {
	points       int
	spreads      []metric.Cumulants
	correlations []statistic // in the order of Row.Covariances
	observables  []values
	few          sde.Ensemble // some of the points
}

type statistic struct{ value, spread float64 }

// values describes an observable over the points.
type values struct {
	spread, width float64 // the standard deviation, and the whole range
	tail          float64 // see tailIndex
	indicator     bool    // all are 0 or 1, so the mean is a probability
}

const (
	fewPoints  = 256
	somePoints = 4096  // tell the spread of a correlation well enough
	clipped    = 0.005 // the probability on each side that a correlation clips, so that it always exists
	rounding   = 1e-10 // of a value: a spread under this is none
)

func (r *recorder) describe(x sde.Ensemble, f Frame) sample {
	s := sample{points: x.Len(), spreads: make([]metric.Cumulants, r.dim), few: thin(x, fewPoints)}
	scores := r.scores
	r.team.Run(r.Workers, r.dim, func(_, k int) {
		s.spreads[k] = cumulantSpreads(x[k], f.Cumulants[k])
		scores[k] = slices.Grow(scores[k][:0], x.Len())[:x.Len()]
		clipScores(scores[k], x[k], f.Marginals[k])
	})
	some, all := thin(scores, somePoints), pairs(r.dim)
	s.correlations = make([]statistic, len(all))
	r.team.Run(r.Workers, len(all), func(_, i int) {
		j, k := all[i][0], all[i][1]
		rho := floats.Dot(scores[j], scores[k]) / float64(x.Len())
		s.correlations[i] = statistic{rho, correlationSpread(some[j], some[k], rho)}
	})
	return s
}

func (s sample) standardErrors(k int) metric.Cumulants {
	c, root := s.spreads[k], math.Sqrt(float64(s.points))
	return metric.Cumulants{Mean: c.Mean / root, Std: c.Std / root, Skew: c.Skew / root, Kurt: c.Kurt / root}
}

// spreadOut reports whether a variable varies by more than rounding.
func spreadOut(c metric.Cumulants) bool { return c.Std > rounding*math.Abs(c.Mean) }

func cumulantSpreads(x []float64, c metric.Cumulants) metric.Cumulants {
	if !spreadOut(c) {
		return metric.Cumulants{}
	}
	var std, skew, kurt float64
	scale := 1 / c.Std
	for _, value := range x {
		u := (value - c.Mean) * scale
		excess := u*u - 1
		std += square(excess / 2)
		skew += square(u*u*u - c.Skew - 3*u - 1.5*c.Skew*excess)
		kurt += square(u*u*u*u - (c.Kurt+3)*(1+2*excess) - 4*c.Skew*u)
	}
	n := float64(len(x))
	return metric.Cumulants{Mean: c.Std, Std: c.Std * math.Sqrt(std/n), Skew: math.Sqrt(skew / n), Kurt: math.Sqrt(kurt / n)}
}

// clipScores sets scores to x with its outliers clipped, at mean 0 and variance 1. Without spread they are all 0.
func clipScores(scores, x []float64, m density.Marginal) {
	lowest, highest := m.Quantile(clipped), m.Quantile(1-clipped)
	for i, value := range x {
		switch { // min and max are several times slower, for their care with NaN
		case value < lowest:
			value = lowest
		case value > highest:
			value = highest
		}
		scores[i] = value
	}
	c := metric.CumulantsOf(scores)
	if !spreadOut(c) {
		clear(scores)
		return
	}
	simd.Affine(scores, scores, c.Mean, 1/c.Std)
}

func correlationSpread(u, v []float64, rho float64) float64 {
	sum := 0.0
	for i := range u {
		sum += square(u[i]*v[i] - rho*(u[i]*u[i]+v[i]*v[i])/2)
	}
	return math.Sqrt(sum / float64(len(u)))
}

func describeValues(x []float64) values {
	v := values{spread: metric.CumulantsOf(x).Std, width: floats.Max(x) - floats.Min(x), tail: math.Inf(1)}
	v.indicator = !slices.ContainsFunc(x, func(value float64) bool { return value != 0 && value != 1 })
	if !v.indicator {
		v.tail = tailIndex(density.FromPoints(x, math.Inf(-1), math.Inf(1)))
	}
	return v
}

// tailIndex estimates α in P(|X − median| > r) ∝ r^−α, so that moments of order α and above do not
// exist. It takes the lighter of two decades of probability: a rare cluster far out is no heavy tail.
func tailIndex(m density.Marginal) float64 {
	median := m.Quantile(0.5)
	reach := func(p float64) float64 { return max(median-m.Quantile(p), m.Quantile(1-p)-median) }
	if reach(1e-2) == 0 {
		return math.Inf(1)
	}
	return 1 / math.Log10(min(reach(1e-3)/reach(1e-2), reach(1e-4)/reach(1e-3)))
}

// measurable reports whether points can tell a moment of this order, given the tail index.
// It must exist with room to spare, since the index is itself an estimate.
func measurable(order int, tail float64) bool { return tail > 1.5*float64(order) }

// thin returns at most n of the points: a random one from each of n equal runs.
// Even strides would pick a biased share of ordered points.
func thin(x sde.Ensemble, n int) sde.Ensemble {
	n = min(n, x.Len())
	rng, kept := rand.New(rand.NewPCG(1, 1)), sde.NewEnsemble(x.Dim(), n)
	for i := range n {
		first, next := i*x.Len()/n, (i+1)*x.Len()/n
		from := first + rng.IntN(next-first)
		for k := range kept {
			kept[k][i] = x[k][from]
		}
	}
	return kept
}

func square(x float64) float64 { return x * x }

var cumulantNames = []string{"mean", "std", "skew", "kurt"}

// heavyMoments names the cumulants that paths cannot tell at some time, for the weight of the tails.
func (t *task) heavyMoments(a *attempt) (columns []string) {
	for k, variable := range t.Variables {
		tail := math.Inf(1)
		for _, f := range a.Frames {
			if f.points >= a.Size/2 {
				tail = min(tail, tailIndex(f.Marginals[k]))
			}
		}
		for i, name := range cumulantNames {
			if !measurable(i+1, tail) {
				columns = append(columns, name+"_"+variable)
			}
		}
	}
	return columns
}
