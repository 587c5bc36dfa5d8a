package accuracy_test

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fpflow/experiments"
	"fpflow/internal/accuracy"
	"fpflow/internal/results"
	"fpflow/internal/table"
)

var splits = flag.Int("splits", 10, "how many times to split the stored repetitions")

// storedSeries returns every target's errors in the committed results.
func storedSeries(t *testing.T) (targets [][]accuracy.Series) {
	for _, target := range experiments.All {
		folder, err := results.Open(results.Dir("../..", target.Name))
		require.NoError(t, err)
		var all []accuracy.Series
		for _, m := range target.Accuracy.Errors {
			// An error that the stored results lack is left out, as in a comparison.
			_ = table.Guard(folder.Dir, func() {
				rows := m.Rows(folder)
				all = append(all, accuracy.Match(rows, rows, accuracy.Layout{Each: m.Each, Independent: m.Independent})...)
			})
		}
		require.NotEmpty(t, all, target.Name)
		targets = append(targets, all)
	}
	return targets
}

// alarms reports whether a comparison finds anything worse between two random sets of the stored repetitions.
func alarms(targets [][]accuracy.Series, rng *rand.Rand, olds, news int, sameSeed bool) bool {
	const mostReps = 200
	var compared []accuracy.Series
	for _, all := range targets {
		order := rng.Perm(mostReps)
		for _, series := range all {
			if split, enough := series.Split(order, olds, news); enough {
				compared = append(compared, split)
			}
		}
	}
	return slices.ContainsFunc(compared, func(series accuracy.Series) bool {
		return series.Judge(accuracy.Test{SameSeed: sameSeed, FalseAlarms: accuracy.FalseAlarms / float64(len(compared))}).Outcome == accuracy.Worse
	})
}

// Two sets of one run's repetitions differ as two seeds do. Taken for the same seed, they
// stand for a change of code that draws its random numbers in another order.
func TestFalseAlarmsOnStoredRepetitions(t *testing.T) {
	targets, rng := storedSeries(t), rand.New(rand.NewPCG(1, 2))
	total, trials := 0, 0
	for _, reps := range [][2]int{{10, 10}, {5, 5}, {3, 3}, {2, 2}, {17, 3}, {3, 17}, {19, 1}, {1, 19}} {
		for _, sameSeed := range []bool{false, true} {
			whole, single := 0, 0
			for i := range *splits {
				if alarms(targets, rng, reps[0], reps[1], sameSeed) {
					whole++
				}
				if alarms(targets[i%len(targets):][:1], rng, reps[0], reps[1], sameSeed) {
					single++
				}
			}
			t.Logf("%2d against %2d, paired %-5v: of %d, %d alarms over all targets and %d on one", reps[0], reps[1], sameSeed, *splits, whole, single)
			total, trials = total+whole+single, trials+2**splits
		}
	}
	assert.Less(t, float64(total)/float64(trials), 0.01)
}
