package accuracy

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fpflow/internal/table"
)

// Every limit is Student's quantile, from printed tables, times a standard error, plus ln 1.01 or the slack.
func TestEachLimitFromBothSides(t *testing.T) {
	const percent, hair = 0.00995033, 0.002
	for name, c := range map[string]struct {
		old, new []float64 // logarithms, with equal means
		test     Test
		limit    float64
	}{
		"another seed":          {[]float64{0, 1, 2}, []float64{2, 1, 0}, Test{FalseAlarms: 0.05}, percent + 2.132*math.Sqrt(2.0/3)},
		"unequal repetitions":   {[]float64{0, 2}, []float64{0, 0, 2, 2}, Test{FalseAlarms: 0.05}, percent + 2.132*math.Sqrt(1.5)},
		"pairs that agree":      {[]float64{0, 1, 2}, []float64{-0.1, 1, 2.1}, Test{SameSeed: true, FalseAlarms: 0.05}, percent + 4.303*0.1/math.Sqrt(3)},
		"pairs that do not":     {[]float64{0, 1, 2}, []float64{2, 1, 0}, Test{SameSeed: true, FalseAlarms: 0.05}, percent + 2.776*math.Sqrt(2.0/3)},
		"nothing varies":        {[]float64{1, 1}, []float64{1, 1}, Test{FalseAlarms: 0.05}, percent},
		"nothing is random":     {[]float64{1}, []float64{1}, Test{Exact: true}, percent},
		"a random reference":    {[]float64{1, 1}, []float64{1, 1}, Test{FalseAlarms: 0.05, Slack: 2}, math.Ln2},
		"a slack under the 1 %": {[]float64{1, 1}, []float64{1, 1}, Test{FalseAlarms: 0.05, Slack: 1.001}, percent},
	} {
		for shift, want := range map[float64]Outcome{-c.limit - hair: Better, -c.limit + hair: Same, c.limit - hair: Same, c.limit + hair: Worse} {
			moved := make([]float64, len(c.new))
			for i, log := range c.new {
				moved[i] = log + shift
			}
			change := judge(fromLogs(c.old...), fromLogs(moved...), c.test)
			assert.Equal(t, want, change.Outcome, "%s, moved by %g", name, shift)
			assert.InDelta(t, shift, math.Log(change.Ratio), 1e-6, name)
		}
	}
}

func TestSingleRunsAreTheSameOnlyOnOneSeedAndWithinOnePercent(t *testing.T) {
	for ratio, want := range map[float64]Outcome{0.99: Undecided, 0.9902: Same, 1.0099: Same, 1.0101: Undecided} {
		assert.Equal(t, want, judge(fromLogs(0), fromLogs(math.Log(ratio)), Test{SameSeed: true, FalseAlarms: 0.05}).Outcome, ratio)
	}
	change := judge(fromLogs(0), fromLogs(0), Test{FalseAlarms: 0.05})
	assert.Equal(t, Change{Outcome: Undecided, Ratio: 1, Visible: math.Inf(1)}, change)
}

// The two N have the variances 2 and 8 of a difference, on two degrees of freedom each.
// So Satterthwaite's are 10²/(2²/2 + 8²/2) = 2.94, and the standard error of the mean shift is √10/2.
func TestIndependentCasesCountAsFurtherSamples(t *testing.T) {
	run := errorsOf([]int{1, 2}, 2, func(n, rep int) float64 { return math.Exp(float64(2 * n * rep)) })
	doubt := Match(run, run, sweep)[0].betweenSeeds()
	assert.InDeltaSlice(t, []float64{math.Sqrt(10) / 2, 100.0 / 34}, []float64{doubt.standardError, doubt.freedom}, 1e-6)

	// Where they share their draws, they are averaged first: the logarithms are 0 and 3.
	doubt = Match(run, run, Layout{Each: sweep.Each})[0].betweenSeeds()
	assert.InDeltaSlice(t, []float64{math.Sqrt(4.5), 2}, []float64{doubt.standardError, doubt.freedom}, 1e-6)
}

func TestALossShowsInTheLastMethodAndTheLastCase(t *testing.T) {
	run := func(loss float64) *table.Table {
		errors := errorsOf([]int{1, 2}, 2, func(int, int) float64 { return 1 })
		for rep := range 2 {
			errors.Add("paths", 1, rep, 1.0)
			errors.Add("paths", 2, rep, -loss) // an error's sign does not count
		}
		return errors
	}
	all := Match(run(1), run(4), sweep)
	require.Len(t, all, 2)
	for _, test := range []Test{{FalseAlarms: 0.4}, {SameSeed: true, FalseAlarms: 0.4}} {
		particles, paths := all[0].Judge(test), all[1].Judge(test)
		assert.Equal(t, []Outcome{Same, Worse}, []Outcome{particles.Outcome, paths.Outcome})
		assert.InDelta(t, 2, paths.Ratio, 1e-6)
	}
	assert.Equal(t, []string{"paths"}, all[1].Labels)
}

func TestRoundingIsATenthOfAPercentInEveryRepetition(t *testing.T) {
	for last, want := range map[float64]bool{-0.0011: false, -0.0009: true, 0.0009: true, 0.0011: false} {
		assert.Equal(t, want, Match(fromLogs(0, 0, 0), fromLogs(0, 0, last), sweep)[0].Repeats(), last)
	}
	assert.False(t, Series{}.Repeats())
}

func TestErrorsAreRaisedByAFloor(t *testing.T) {
	assert.InDelta(t, 2, judge(fromLogs(-99), fromLogs(math.Log(1e-9)), Test{Exact: true}).Ratio, 1e-6)
}

func TestACaseThatLacksARepetitionIsLeftOut(t *testing.T) {
	whole := errorsOf([]int{1, 2}, 3, func(int, int) float64 { return 1 })
	cut := errorsOf([]int{1, 2}, 3, func(n, _ int) float64 { return float64(n) })
	cut.Rows = cut.Rows[:5]
	for _, series := range []Series{Match(whole, cut, Layout{})[0], Match(cut, whole, Layout{})[0]} {
		assert.Equal(t, []int{1, 1}, []int{series.Cells, series.Unshared})
		assert.Equal(t, 1.0, series.Judge(Test{Exact: true}).Ratio)
	}
}

// One cell is ten times as bad and another ten times as good. They differ in a single column, the first or the last.
func TestEveryColumnTellsCasesApart(t *testing.T) {
	errorsBy := func(factor float64) *table.Table {
		errors := table.New("", "rep", "method", "system", "n", "error")
		for _, n := range []int{1, 2, 3} {
			errors.Add(1, "a", "x", n, factor)
			errors.Add(1, "a", "y", n, 1/factor)
			errors.Add(1, "b", "x", n, 1/factor)
		}
		return errors
	}
	all := Match(errorsBy(1), errorsBy(10), Layout{Each: []string{"method", "system"}, Independent: []string{"n"}})
	require.Len(t, all, 3)
	for i, want := range []struct {
		labels  []string
		outcome Outcome
	}{{[]string{"a", "x"}, Worse}, {[]string{"a", "y"}, Better}, {[]string{"b", "x"}, Better}} {
		assert.Equal(t, want.labels, all[i].Labels)
		assert.Equal(t, 3, all[i].Cells)
		assert.Equal(t, want.outcome, all[i].Judge(Test{Exact: true}).Outcome)
	}
}

// Student's quantile for one degree of freedom is that of the printed tables.
func TestTwoPairsAreEnoughForThePairedTest(t *testing.T) {
	change := judge(fromLogs(0, 50), fromLogs(1, 51.2), Test{SameSeed: true, FalseAlarms: 0.1})
	assert.Equal(t, Worse, change.Outcome)
	assert.InDelta(t, (6.314+3.078)*0.1, math.Log(change.Visible/Negligible), 1e-3)
}
