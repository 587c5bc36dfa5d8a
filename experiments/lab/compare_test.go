package lab_test

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/experiments/lab"
	"fpflow/internal/accuracy"
	"fpflow/internal/table"
)

// newMeasuredToy has run the target "one", whose draws count as errors.
func newMeasuredToy(t *testing.T, change func(*toy)) *toy {
	y := newToy(t)
	y.Catalogue[0].Accuracy = lab.Accuracy{
		Errors:  []lab.Measure{{Name: "draw", Rows: func(data lab.Data) *table.Table { return data.Table("draws") }}},
		Regress: `rep=[0-3]$`,
	}
	change(y)
	y.run(t, "one")
	return y
}

func (y *toy) compare(t *testing.T, new *toy, names ...string) []lab.Comparison {
	comparisons, err := y.Compare(y.options, y.options.Out, new.options.Out, names...)
	require.NoError(t, err)
	return comparisons
}

func TestCompare(t *testing.T) {
	old, larger := newMeasuredToy(t, func(*toy) {}), newMeasuredToy(t, func(y *toy) { y.scale = 1.1 })
	c := old.compare(t, larger)[0]
	require.Equal(t, accuracy.Worse, c.Outcome())
	require.InEpsilon(t, 1.1, c.Changes[0].Ratio, 1e-6)
	require.Equal(t, []string{"scale <b>|: 1 → 1.1"}, c.Settings)
	require.Equal(t, accuracy.Better, larger.compare(t, old)[0].Outcome())

	c = old.compare(t, newMeasuredToy(t, func(y *toy) { y.options.Seed, y.scale = 2, 1.1 }))[0]
	require.Equal(t, accuracy.Same, c.Outcome(), "without pairs, 10% is lost in the spread")
	require.Greater(t, c.Changes[0].Visible, 1.1)
}

func TestCompareSaysWhatItCouldNot(t *testing.T) {
	old, new := newMeasuredToy(t, func(*toy) {}), newMeasuredToy(t, func(*toy) {})
	require.Equal(t, []string{"it is in neither folder"}, old.compare(t, new, "two")[0].Skipped)
	old.run(t, "two")
	require.Equal(t, []string{"it is not in " + new.options.Out}, old.compare(t, new)[1].Skipped)
	require.Contains(t, old.compare(t, old)[1].Skipped[0], "declares none")

	errors := &old.Catalogue[0].Accuracy.Errors
	*errors = append(*errors, lab.Measure{Name: "later", Rows: func(data lab.Data) *table.Table { return data.Table("later") }})
	c := old.compare(t, new)[0]
	require.Equal(t, accuracy.Same, c.Outcome())
	require.Contains(t, c.Skipped[0], "no table later.csv")

	const draws = "results/one/draws.csv"
	require.NoError(t, os.WriteFile(new.path(draws), []byte(strings.Replace(new.read(t, draws), "\n0,", "\n0,x", 1)), 0o666))
	_, err := old.Compare(old.options, old.options.Out, new.options.Out)
	require.ErrorContains(t, err, "draws.csv, line 2")
}

func TestSlackHoldsOnlyForAnotherReference(t *testing.T) {
	old, larger := newMeasuredToy(t, func(*toy) {}), newMeasuredToy(t, func(y *toy) { y.scale = 1.1 })
	errors := &old.Catalogue[0].Accuracy.Errors
	(*errors)[0].Slack = 1.5
	require.Equal(t, accuracy.Same, old.compare(t, larger)[0].Outcome())

	*errors = append(*errors, lab.Measure{Name: "repeats", Slack: 1.5, Rows: func(lab.Data) *table.Table {
		return &table.Table{Columns: []string{"rep", "error"}, Rows: [][]string{{"1", "0.5"}}}
	}})
	require.Equal(t, accuracy.Worse, old.compare(t, larger)[0].Outcome())
}

func TestRegressRecomputesTheChosenJobsOnTheStoredSeed(t *testing.T) {
	y := newMeasuredToy(t, func(y *toy) { y.options.Seed = 7 })
	y.options.Seed = 1
	stored := y.read(t, "results/one/draws.csv")
	for _, step := range []struct {
		scale float64
		want  accuracy.Outcome
	}{{1, accuracy.Same}, {1 + 1e-5, accuracy.Same}, {1.05, accuracy.Worse}} {
		y.scale = step.scale
		comparisons, err := y.Regress(t.Context(), y.options)
		require.NoError(t, err)
		require.Equal(t, step.want, comparisons[0].Outcome())
		require.EqualValues(t, 4, y.computed.Swap(0))
	}
	y.before = func(int) error { return os.ErrInvalid }
	comparisons, err := y.Regress(t.Context(), y.options)
	require.NoError(t, err)
	require.Equal(t, accuracy.Worse, comparisons[0].Outcome())
	require.ErrorIs(t, comparisons[0].Failure, os.ErrInvalid)
	require.Equal(t, stored, y.read(t, "results/one/draws.csv"))
}
