package claim_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"fpflow/internal/claim"
)

func interval(low, value, high float64) claim.Estimate {
	return claim.Estimate{Value: value, Low: low, High: high}
}

// A bound itself is outside: an interval that touches it from inside is undecided, and from outside fails.
func TestTheWholeIntervalDecidesAtBothBounds(t *testing.T) {
	const lo, hi, hair = 2, 4, 1e-9
	const holds, undecided, fails = claim.Holds, claim.Undecided, claim.Fails
	for name, c := range map[string]struct {
		estimate              claim.Estimate
		above, below, between claim.Outcome
	}{
		"just under the lower bound":  {interval(1, 1.5, lo-hair), fails, holds, fails},
		"up to the lower bound":       {interval(1, 1.5, lo), fails, holds, fails},
		"the value under it":          {interval(1, 1.5, lo+hair), undecided, holds, undecided},
		"the value over it":           {interval(lo-hair, 2.5, 3), undecided, holds, undecided},
		"from the lower bound":        {interval(lo, 2.5, 3), undecided, holds, undecided},
		"just inside both":            {interval(lo+hair, 3, hi-hair), holds, holds, holds},
		"up to the upper bound":       {interval(3, 3.5, hi), holds, undecided, undecided},
		"the value under that":        {interval(3, 3.5, hi+hair), holds, undecided, undecided},
		"the value over that":         {interval(hi-hair, 4.5, 5), holds, undecided, undecided},
		"from the upper bound":        {interval(hi, 4.5, 5), holds, fails, fails},
		"just over the upper bound":   {interval(hi+hair, 4.5, 5), holds, fails, fails},
		"across both":                 {interval(1, 3, 5), undecided, undecided, undecided},
		"an undefined value":          {interval(2.5, math.NaN(), 3), undecided, undecided, undecided},
		"far below zero":              {interval(-9, -8, -7), fails, holds, fails},
		"one repetition, well inside": {claim.Mean([]float64{3}), undecided, undecided, undecided},
		"one repetition, far outside": {claim.Mean([]float64{9}), undecided, undecided, undecided},
	} {
		assert.Equal(t, c.above, c.estimate.Above(lo, "").Outcome, "above: %s", name)
		assert.Equal(t, c.below, c.estimate.Below(hi, "").Outcome, "below: %s", name)
		assert.Equal(t, c.between, c.estimate.Between(lo, hi, "").Outcome, "between: %s", name)
	}
}

func TestACellStatesWhatItNeeds(t *testing.T) {
	e := claim.Exact(3)
	for _, c := range []struct {
		cell   claim.Cell
		needs  string
		lo, hi float64
	}{
		{e.Below(4, "N = %d", 7), "< 4", math.Inf(-1), 4},
		{e.Above(2, "N = %d", 7), "> 2", 2, math.Inf(1)},
		{e.Between(2, 4, "N = %d", 7), "2 to 4", 2, 4},
	} {
		assert.Equal(t, []any{"N = 7", c.needs, c.lo, c.hi}, []any{c.cell.Label, c.cell.Needs, c.cell.Lo, c.cell.Hi})
	}
}

func TestACellKeepsSixDigitsThatJSONCanHold(t *testing.T) {
	assert.Equal(t, interval(1.23457, 2.34568, 3.45679), interval(1.2345678, 2.3456789, 3.4567891).Below(1, "").Estimate)
	assert.Equal(t, interval(-1e300, 1e300, 1e300), interval(math.Inf(-1), math.NaN(), math.Inf(1)).Below(1, "").Estimate)
	assert.Equal(t, claim.Holds, claim.Exact(0.99999999).Below(1, "").Outcome, "it is judged before it is rounded")
}

func TestAVerdictNeedsMoreThanHalfAndNoFailure(t *testing.T) {
	for _, c := range []struct {
		holds, undecided, fails int
		want                    claim.Verdict
	}{
		{0, 0, 0, claim.NotRun},
		{1, 0, 0, claim.Reproduced},
		{0, 1, 0, claim.Inconclusive},
		{0, 0, 1, claim.NotReproduced},
		{0, 9, 1, claim.NotReproduced},
		{1, 0, 9, claim.Partly},
		{9, 0, 1, claim.Partly},
		{10, 10, 0, claim.Inconclusive},
		{11, 10, 0, claim.Reproduced},
	} {
		cells := slices.Concat(
			claim.Asides(claim.Cell{Outcome: claim.Fails}, claim.Cell{Outcome: claim.Holds}),
			slices.Repeat([]claim.Cell{{Outcome: claim.Holds}}, c.holds),
			slices.Repeat([]claim.Cell{{Outcome: claim.Undecided}}, c.undecided),
			slices.Repeat([]claim.Cell{{Outcome: claim.Fails}}, c.fails))
		assert.Equal(t, c.want, claim.Judge(cells), "%+v", c)
	}
}

func TestOnlyFailingCellsSpeakAgainstAClaim(t *testing.T) {
	against := slices.DeleteFunc(slices.Clone(claim.Verdicts), func(v claim.Verdict) bool { return !v.Against() })
	assert.Equal(t, []claim.Verdict{claim.Partly, claim.NotReproduced}, against)
}

// The cells are listed from the strongest to the weakest: by outcome, and then by
// how far the value is from its bound, relative to that bound.
func TestTheWeakestCell(t *testing.T) {
	cells := []claim.Cell{
		claim.Exact(10).Below(100, "90 percent inside"),
		claim.Exact(17).Above(10, "70 percent inside"),
		claim.Exact(-6).Between(-15, -1, "60 percent inside a negative lower bound"),
		claim.Exact(0.25).Below(0.5, "50 percent inside"),
		claim.Exact(6).Between(1, 10, "40 percent inside the upper bound"),
		claim.Exact(0.26).Above(0.2, "30 percent inside"),
		claim.Exact(0.6).Between(0.5, 10, "20 percent inside the lower bound"),
		claim.Exact(9).Below(10, "10 percent inside"),
		interval(0, 0.01, 2).Below(1, "undecided, far inside"),
		interval(0, 50, 99).Below(1, "undecided, far outside"),
		claim.Exact(11).Below(10, "10 percent outside"),
		claim.Exact(8).Above(10, "20 percent outside"),
		claim.Exact(26).Between(1, 20, "30 percent over"),
		claim.Exact(12).Between(20, 30, "40 percent under"),
		claim.Exact(3).Below(2, "50 percent outside"),
	}
	aside := claim.Asides(claim.Exact(99).Below(1, "not counted"))[0]
	for i, stronger := range cells {
		for _, weaker := range cells[i+1:] {
			assert.Equal(t, weaker.Label, claim.Report{Cells: []claim.Cell{stronger, weaker, aside}}.Weakest().Label)
			assert.Equal(t, weaker.Label, claim.Report{Cells: []claim.Cell{weaker, stronger}}.Weakest().Label)
		}
	}
	assert.Equal(t, cells[0].Label, claim.Report{Cells: cells[:1]}.Weakest().Label)
	assert.Nil(t, claim.Report{Cells: []claim.Cell{aside}}.Weakest())
}

func TestNumbersOnEitherSideOfEachChangeOfForm(t *testing.T) {
	for value, want := range map[float64]string{
		0.00099: "9.9e-4", 0.001: "0.001", -0.00123: "-0.00123", 1: "1", 12.34: "12.3", 999.4: "999", 999.5: "1000", 1000.4: "1000",
		999999: "999999", 1e6: "1e6", 1.26e6: "1.3e6", 9.9e299: "9.9e299", 1e300: "undefined", -1e300: "undefined",
	} {
		assert.Equal(t, want, claim.Number(value))
	}
	assert.Equal(t, "2", claim.Exact(2).String())
	assert.Equal(t, "2 [1, 3]", interval(1, 2, 3).String())
}
