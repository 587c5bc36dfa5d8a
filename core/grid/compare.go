package grid

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"fpflow/core/sde"
)

const (
	// A moment has settled if it moved by less than this share of its scale.
	momentTolerance = 0.01
	// Skewness and kurtosis may move this many times as much.
	shapeAllowance = 3
	// The moments of fewer survivors than this are not checked.
	leastSurvival = 1e-6
)

// comparison collects the differences between two passes.
type comparison struct {
	Report
	time float64
}

// compare reports how far the answer moved from one pass to the next.
func compare(coarse, fine answer) Report {
	c := comparison{Report: Report{Cells: fine.cells, Steps: fine.steps, Where: "nothing moved"}}
	for i := 1; i < min(len(coarse.snapshots), len(fine.snapshots)); i++ {
		a, b := coarse.snapshots[i], fine.snapshots[i]
		c.time = b.Time
		c.probability(a.Survival-b.Survival, "the survival")
		c.probability(a.ExitLower-b.ExitLower, "the lower exit")
		c.probability(a.ExitUpper-b.ExitUpper, "the upper exit")
		if min(a.Survival, b.Survival) < leastSurvival {
			continue
		}
		// A law like a point is in the right place if it is off by a tiny share of its last move.
		const shareOfMove = 1e-5
		slack := shareOfMove * math.Abs(median(b.State)-median(fine.snapshots[i-1].State))
		c.distributions(a.State, b.State, slack)
		c.moments(a.State, b.State, slack)
		c.observables(a, b)
	}
	c.failures(coarse.failure, fine.failure, fine.snapshots[0].Time)
	return c.Report
}

// indistinct is the distance within which the narrowest cells distort the law near x.
func indistinct(x float64) float64 { return 16*resolution(x) + 1e-100 }

func median(s State) float64 { return s.Edges[quantileIndex(s.Mass, 0.5)] }

func (c *comparison) probability(difference float64, format string, args ...any) {
	if difference = math.Abs(difference); difference > c.Change {
		c.Change = difference
		c.Where = fmt.Sprintf(format, args...) + fmt.Sprintf(" at t = %.6g", c.time)
	}
}

// distributions compares the distribution functions, each of which may be shifted by slack.
func (c *comparison) distributions(a, b State, slack float64) {
	var worst, where float64
	fa, fb := cells{a.Edges, a.Mass}.distribution(), cells{b.Edges, b.Mass}.distribution()
	lo, hi := span(b.Mass, 1e-5)
	// If b is narrower than the slack, only a look below its first edge finds a law that lies lower.
	before := b.Edges[lo] - slack - indistinct(b.Edges[lo])
	for _, x := range slices.Concat(b.Edges[lo:hi+2], []float64{before}) {
		shift := slack + indistinct(x)
		if gap := max(fa(x)-fb(x+shift), fb(x)-fa(x+shift)); gap > worst {
			worst, where = gap, x
		}
	}
	c.probability(worst*fewSurvivors(b), "the probability below %.6g", where)
}

// fewSurvivors discounts an error in the law of the survivors once they are under 1%.
func fewSurvivors(s State) float64 { return min(1, s.Survival/0.01) }

func (c *comparison) moments(a, b State, slack float64) {
	x, y := a.Cumulants, b.Cumulants
	slack += indistinct(y.Mean)
	// The std is no scale for the mean where a remote tail has blown it up.
	lo, hi := span(b.Mass, 0.1)
	bulk := b.Edges[hi+1] - b.Edges[lo]
	c.moment("mean", x.Mean-y.Mean, min(y.Std, bulk+math.Abs(y.Mean-median(b)))+slack/momentTolerance)
	c.moment("std", x.Std-y.Std, y.Std+indistinct(y.Mean)/momentTolerance)
	if y.Std > 100*indistinct(y.Mean) {
		c.moment("skew", x.Skew-y.Skew, max(math.Abs(y.Skew), 1)*shapeAllowance)
		c.moment("kurt", x.Kurt-y.Kurt, (y.Kurt+3)*shapeAllowance)
	}
}

func (c *comparison) moment(name string, difference, scale float64) {
	if !(math.Abs(difference) <= momentTolerance*scale) && !slices.Contains(c.Unsettled, name) {
		c.Unsettled = append(c.Unsettled, name)
	}
}

// observables treats one that stays within ±1 as a probability, and any other as a moment.
func (c *comparison) observables(a, b snapshot) {
	for k, fine := range b.observed {
		difference := a.Means[k] - b.Means[k]
		switch {
		case math.IsNaN(a.Means[k]) && math.IsNaN(b.Means[k]):
		case fine.bounded && !math.IsNaN(difference):
			c.probability(difference*fewSurvivors(b.State), "observable %d", k+1)
		default:
			c.moment(fmt.Sprintf("observable %d", k+1), difference, fine.meanAbs)
		}
	}
}

// failures requires that both passes finish, or fail at about the same time.
func (c *comparison) failures(coarse, fine error, start float64) {
	const agreement = 0.05
	var a, b *sde.Error
	failedCoarse, failedFine := errors.As(coarse, &a), errors.As(fine, &b)
	if failedCoarse != failedFine || failedFine && math.Abs(a.Time-b.Time) > agreement*(b.Time-start) {
		c.Change, c.Where = 1, "whether and when the solution blows up"
	}
}
