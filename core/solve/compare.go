package solve

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"fpflow/core/density"
	"fpflow/core/metric"
)

// A difference counts if it is beyond sampling error, and also large enough to matter.
const (
	falseAlarm = 0.002 // the chance that sampling error alone is passed, in a whole comparison

	// What is too small to matter. A probability p may be off by 0.01 at ½, and by 0.005 at 0.01.
	probabilityFloor, probabilitySlope = 0.004, 0.012   // floor + slope·√(p(1−p))
	minorMoment                        = 0.02           // of the std; for a correlation, of 1
	minorSkew, minorKurt, minorShape   = 0.1, 0.3, 0.15 // the last is a share of the value, and is added

	// stepBias is the share of that which the step of paths may add to their sampling error.
	stepBias = 0.2
	// resolution is the share of a variable's range so far, within which places count as one.
	// With very weak noise the law is narrower than the error of any solver's steps.
	resolution = 1e-4

	// A distribution function is compared at every levelStep of the reference's probability.
	// Neighbouring levels go together, so they make about independentLevels chances of an alarm.
	levelStep, independentLevels = 0.0025, 30
)

// difference is one quantity of an answer beside the reference's.
type difference struct {
	quantity             string
	time, got, want      float64
	standardError, limit float64
}

func (d difference) size() float64 { return math.Abs(d.got - d.want) }

// excess is over 1 for a difference that counts.
func (d difference) excess() float64 {
	if d.size() == 0 {
		return 0
	}
	if math.IsNaN(d.got) {
		return math.Inf(1)
	}
	return d.size() / d.limit
}

func (d difference) String() string {
	text := fmt.Sprintf("at t = %.6g, %s is %.5g against %.5g", d.time, d.quantity, d.got, d.want)
	if d.standardError > 0 {
		text += fmt.Sprintf(" ± %.2g", d.standardError)
	}
	return text
}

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

func (c *comparison) frames(got, want Frame) {
	const (
		fewestSurvivors = 1000 // under that, errors are far from Gaussian
		leastSurvival   = 1e-3
	)
	if want.Exits != nil {
		c.exits(got, want)
	}
	if want.Survival < leastSurvival || got.points == 0 || got.Survival < 1 && min(got.points, want.points) < fewestSurvivors {
		return
	}
	variance := c.variance(got.points, want.points)
	for k := range c.dim {
		c.distribution(k, got, want, variance)
		c.cumulants(k, got, want, variance)
	}
	for i, pair := range pairs(c.dim) {
		j, k := pair[0], pair[1]
		if want.Cumulants[j].Std > c.blur(j) && want.Cumulants[k].Std > c.blur(k) {
			name := fmt.Sprintf("the correlation of %s and %s", c.Variables[j], c.Variables[k])
			c.moment(name, want.Time, got.correlations[i], want.correlations[i], variance, minorMoment, 0)
		}
	}
	for i := range c.Observables {
		c.observable(i, got, want, variance)
	}
}

func (c *comparison) exits(got, want Frame) {
	variance := c.variance(c.answer.Size, c.reference.Size)
	c.probability(named("survival"), want.Time, got.Survival, want.Survival, variance, 0)
	for k, variable := range c.Variables {
		for side, name := range []string{"exit_lower_", "exit_upper_"} {
			c.probability(named(name+variable), want.Time, got.Exits[k][side], want.Exits[k][side], variance, 0)
		}
	}
}

// distribution compares a variable's distribution functions, which may be shifted by its resolution.
func (c *comparison) distribution(k int, got, want Frame, variance float64) {
	for p := levelStep; p < 1-levelStep/2; p += levelStep {
		x := want.Marginals[k].Quantile(p)
		nearest := max(got.Marginals[k].Below(x-c.blur(k)), min(p, got.Marginals[k].Below(x+c.blur(k))))
		c.probability(func() string { return fmt.Sprintf("P(%s ≤ %.5g)", c.Variables[k], x) }, want.Time, nearest, p, variance, 0)
	}
}

func (c *comparison) cumulants(k int, got, want Frame, variance float64) {
	list := func(c metric.Cumulants) []float64 { return []float64{c.Mean, c.Std, c.Skew, c.Kurt} }
	truth, tail := want.Cumulants[k], tailIndex(want.Marginals[k])
	minor := []float64{minorMoment * truth.Std, minorMoment * truth.Std, minorSkew + minorShape*math.Abs(truth.Skew), minorKurt + minorShape*math.Abs(truth.Kurt)}
	slack := []float64{c.blur(k), resolution*c.scales[k].widest + rounding*math.Abs(truth.Mean), 0, 0}
	for i, name := range cumulantNames {
		column := name + "_" + c.Variables[k]
		switch {
		case i >= 2 && truth.Std <= c.blur(k): // a law that cannot be resolved has no shape
		case !measurable(i+1, tail) || c.reference.By == ByGrid && slices.Contains(c.reference.own.Unchecked, column):
			c.skip(column)
		default:
			c.moment(column, want.Time, statistic{list(got.Cumulants[k])[i], list(got.spreads[k])[i]},
				statistic{list(truth)[i], list(want.spreads[k])[i]}, variance, minor[i], slack[i])
		}
	}
}

func (c *comparison) observable(i int, got, want Frame, variance float64) {
	name, ours, theirs := c.Observables[i].Name, got.observables[i], want.observables[i]
	slack := c.sensitivity(i, want)
	switch {
	case math.IsNaN(want.Means[i]) || math.IsInf(want.Means[i], 0) || !measurable(1, theirs.tail):
		c.skip(name)
	case ours.indicator && theirs.indicator:
		c.probability(named(name), want.Time, got.Means[i], want.Means[i], variance, slack)
	default:
		slack += ours.width/float64(got.points) + rounding*math.Abs(want.Means[i]) // one point more or less
		c.moment(name, want.Time, statistic{got.Means[i], ours.spread}, statistic{want.Means[i], theirs.spread},
			variance+c.answer.grain, minorMoment*theirs.spread, slack)
	}
}

// sensitivity returns how much an observable changes when each variable moves by its resolution.
// That is the scale of one that has no spread of its own, such as a conserved quantity.
func (c *comparison) sensitivity(i int, f Frame) (sum float64) {
	n := f.few.Len()
	before, after := make([]float64, n), make([]float64, n)
	c.Observables[i].Func(before, f.Time, f.few)
	for k := range c.dim {
		moved := f.few.Clone()
		floats.AddConst(c.blur(k), moved[k])
		c.Observables[i].Func(after, f.Time, moved)
		changes := floats.SubTo(after, after, before)
		for j, change := range changes {
			changes[j] = math.Abs(change)
		}
		slices.Sort(changes) // the median, since an indicator jumps at the odd point
		if median := changes[n/2]; !math.IsNaN(median) {
			sum += median
		}
	}
	return sum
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
