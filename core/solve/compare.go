package solve

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"fpflow/core/density"
)

// comparison holds an answer against a reference, frame by frame.
type comparison struct {
	*task
	answer, reference *attempt
	z                 float64 // standard errors that sampling error stays within
	scales            []scale

	largest                       difference // of all probabilities
	worstProbability, worstMoment difference // by their excess
	unchecked                     []string
}

func (t *task) compare(answer, reference *attempt) *comparison {
	c := &comparison{task: t, answer: answer, reference: reference}
	chances := len(reference.Frames) * (t.dim*(independentLevels+4) + len(pairs(t.dim)) + len(t.Observables))
	c.z = distuv.UnitNormal.Quantile(1 - falseAlarm/2/float64(chances))
	c.scales = slices.Repeat([]scale{{lowest: math.Inf(1), highest: math.Inf(-1)}}, t.dim)
	for i, want := range reference.Frames {
		for k, marginal := range want.Marginals {
			c.scales[k].include(marginal)
		}
		if i > 0 { // both take the start as it is given
			c.frames(answer.Frames[i], want)
		}
	}
	return c
}

// scale is how far a variable's quartiles have ranged so far, and how far apart they have been.
type scale struct{ lowest, highest, widest float64 }

func (s *scale) include(m density.Marginal) {
	lower, upper := m.Quantile(0.25), m.Quantile(0.75)
	s.lowest, s.highest, s.widest = min(s.lowest, lower), max(s.highest, upper), max(s.widest, upper-lower)
}

// blur returns the distance within which two places of variable k count as one.
func (c *comparison) blur(k int) float64 {
	s := c.scales[k]
	return resolution*(s.highest-s.lowest) + rounding*max(-s.lowest, s.highest) + math.SmallestNonzeroFloat64
}

// faults returns the worst differences that count: none if the two agree.
func (c *comparison) faults() []difference {
	return slices.DeleteFunc([]difference{c.worstMoment, c.worstProbability}, func(d difference) bool { return d.excess() <= 1 })
}

// leastVisible returns the least error in a probability that is noticed in 95% of runs.
func (c *comparison) leastVisible() float64 {
	standardError := math.Sqrt(c.variance(c.answer.Size, c.reference.Size)+c.answer.grain) / 2
	return c.limit(standardError, minorProbability(0.5)) + distuv.UnitNormal.Quantile(0.95)*standardError
}

// variance returns the sum of 1/N over the sides that are independent paths.
func (c *comparison) variance(inAnswer, inReference int) (sum float64) {
	if c.answer.By == ByPaths {
		sum += 1 / float64(inAnswer)
	}
	if c.reference.By == ByPaths {
		sum += 1 / float64(inReference)
	}
	return sum
}

func (c *comparison) limit(standardError, minor float64) float64 {
	return max(minor, c.z*standardError+stepBias*minor)
}

func minorProbability(p float64) float64 {
	return probabilityFloor + probabilitySlope*math.Sqrt(max(0, p*(1-p)))
}

func named(name string) func() string { return func() string { return name } }

// probability takes note of a difference. It asks for the name only if that is needed.
func (c *comparison) probability(name func() string, time, got, want, variance, slack float64) {
	spread := math.Sqrt(max(0, got*(1-got), want*(1-want)))
	d := difference{time: time, got: got, want: want, standardError: spread * math.Sqrt(variance+c.answer.grain)}
	d.limit = c.limit(d.standardError, minorProbability(want)) + slack
	if d.size() > c.largest.size() {
		c.largest = d
		c.largest.quantity = name()
	}
	if d.excess() > c.worstProbability.excess() {
		c.worstProbability = d
		c.worstProbability.quantity = name()
	}
}

func (c *comparison) moment(name string, time float64, got, want statistic, variance, minor, slack float64) {
	d := difference{quantity: name, time: time, got: got.value, want: want.value, standardError: max(got.spread, want.spread) * math.Sqrt(variance)}
	d.limit = c.limit(d.standardError, minor) + slack
	if d.excess() > c.worstMoment.excess() {
		c.worstMoment = d
	}
}

func (c *comparison) skip(column string) {
	if !slices.Contains(c.unchecked, column) {
		c.unchecked = append(c.unchecked, column)
	}
}
