package accuracy

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fpflow/internal/table"
)

var sweep = Layout{Each: []string{"method"}, Independent: []string{"n"}}

// errorsOf returns a table with a row for each N and repetition.
func errorsOf(ns []int, reps int, value func(n, rep int) float64) *table.Table {
	errors := table.New("", "method", "n", "rep", "error")
	for _, n := range ns {
		for rep := range reps {
			errors.Add("particles", n, rep, value(n, rep))
		}
	}
	return errors
}

func fromLogs(logs ...float64) *table.Table {
	return errorsOf([]int{1}, len(logs), func(_, rep int) float64 { return math.Exp(logs[rep]) })
}

func judge(old, new *table.Table, test Test) Change { return Match(old, new, sweep)[0].Judge(test) }

// The quantiles of Student's law are those of printed tables.
func TestAgainstStudentsTables(t *testing.T) {
	old := fromLogs(0, 1, 2)
	change := judge(old, fromLogs(2, 3, 4), Test{FalseAlarms: 0.05})
	assert.Equal(t, Worse, change.Outcome)
	assert.InEpsilon(t, math.Exp(2), change.Ratio, 1e-6)
	assert.InDelta(t, (2.132+1.533)*math.Sqrt(2.0/3), math.Log(change.Visible/Negligible), 1e-3)
	assert.Equal(t, Same, judge(old, fromLogs(2, 3, 4), Test{FalseAlarms: 0.025}).Outcome)

	change = judge(old, fromLogs(0.2, 1.3, 2.4), Test{SameSeed: true, FalseAlarms: 0.05})
	assert.Equal(t, Worse, change.Outcome)
	assert.InDelta(t, (4.303+1.886)*0.1/math.Sqrt(3), math.Log(change.Visible/Negligible), 1e-3)
}

func TestSmallAndSingleChanges(t *testing.T) {
	paired := Test{SameSeed: true, FalseAlarms: 0.001}
	assert.Equal(t, Same, judge(fromLogs(0, 1, 2), fromLogs(0.005, 1.005, 2.005), paired).Outcome, "sure, but negligible")
	assert.Equal(t, Better, judge(fromLogs(0.02, 1.02, 2.02), fromLogs(0, 1, 2), paired).Outcome)
	assert.Equal(t, Same, judge(fromLogs(-35, -35), fromLogs(-30, -30), paired).Outcome, "both are rounding")
	assert.Equal(t, Same, judge(fromLogs(0), fromLogs(0.001), paired).Outcome)
	assert.Equal(t, Worse, judge(fromLogs(0), fromLogs(0.02), Test{Exact: true}).Outcome)
	assert.Equal(t, Undecided, judge(fromLogs(0), fromLogs(3), paired).Outcome)
	assert.Equal(t, Worse, judge(fromLogs(0, 0.1, -0.1, 0, 0.1, -0.1), fromLogs(3), paired).Outcome, "the old run knows the spread")
	assert.Equal(t, Same, judge(fromLogs(0, 0), fromLogs(0.3, 0.3), Test{FalseAlarms: 0.001, Slack: 1.5}).Outcome)
}

func TestSkewedErrorsAlarmRarelyAndTheVisibleLossIsSeen(t *testing.T) {
	const trials = 600
	rng, test, ns := rand.New(rand.NewPCG(1, 2)), Test{FalseAlarms: 0.02}, []int{10, 20, 30}
	run := func(reps int, loss float64) *table.Table {
		return errorsOf(ns, reps, func(n, _ int) float64 { return loss * math.Abs(rng.NormFloat64()) / float64(n) })
	}
	for _, reps := range [][2]int{{10, 10}, {3, 10}} {
		alarms, seen, logVisible := 0.0, 0.0, 0.0
		for range trials {
			change := judge(run(reps[0], 1), run(reps[1], 1), test)
			logVisible += math.Log(change.Visible) / trials
			if change.Outcome == Worse {
				alarms++
			}
		}
		for range trials {
			if judge(run(reps[0], 1), run(reps[1], math.Exp(logVisible)), test).Outcome == Worse {
				seen++
			}
		}
		assert.Less(t, alarms/trials, 2*test.FalseAlarms, reps)
		assert.InDelta(t, power, seen/trials, 0.06, reps)
	}
}

func TestMatchKeepsWhatBothHave(t *testing.T) {
	run := func(ns ...int) *table.Table { return errorsOf(ns, 3, func(n, _ int) float64 { return 1 / float64(n) }) }
	series := Match(run(10, 20), run(20, 40, 80), sweep)[0]
	assert.Equal(t, []int{1, 3}, []int{series.Cells, series.Unshared})
	assert.True(t, series.Repeats())

	change := judge(run(10, 40), run(5), Test{FalseAlarms: 0.01})
	assert.InEpsilon(t, 4, change.Ratio, 1e-6, "with no N in common, N is the change in question")

	other := run(10)
	for _, row := range other.Rows {
		row[0] = "paths"
	}
	all := Match(run(10), other, sweep)
	require.Len(t, all, 2)
	assert.Zero(t, all[0].Cells+all[1].Cells)
}
