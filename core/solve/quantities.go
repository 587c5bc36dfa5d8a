package solve

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/metric"
)

// frames compares each quantity that two frames have.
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
