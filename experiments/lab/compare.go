package lab

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"fpflow/internal/accuracy"
	"fpflow/internal/results"
	"fpflow/internal/store"
	"fpflow/internal/table"
)

// Accuracy says which of a target's numbers are errors, for Compare and Regress.
type Accuracy struct {
	Errors []Measure
	// Regress is a regular expression for the names of the jobs that Regress computes again.
	// If there is none, Omitted says why.
	Regress, Omitted string
}

// Measure is one kind of error: a number that is not negative, and is better when smaller.
type Measure struct {
	Name string
	// Rows returns a table with a column "rep", and the error in its last column. The others name a cell.
	Rows func(Data) *table.Table
	// Each lists the columns whose every value is judged on its own, such as the method.
	Each []string
	// Independent lists the columns whose values share no random numbers, such as N.
	Independent []string
	// Slack is for an error against a reference that is itself random. All repetitions share that
	// reference, so their spread does not show its effect. Slack is the factor by which another one may move the error.
	Slack float64
	// Exact is for an error in which nothing is random, so that one run is enough.
	Exact bool
}

// Comparison is what Compare or Regress found for one target.
type Comparison struct {
	Target   string
	SameSeed bool
	Changes  []Change
	Settings []string // those that differ, each as "name: old → new"
	Skipped  []string // what could not be compared, and why
	Failure  error    // of a job that Regress could no longer compute, which counts as worse
}

// Change is what became of one error.
type Change struct {
	Name string
	accuracy.Change

	series  accuracy.Series
	measure Measure
}

// Outcome is the gravest among the changes, or "" if nothing was compared.
func (c Comparison) Outcome() accuracy.Outcome {
	if c.Failure != nil {
		return accuracy.Worse
	}
	for _, outcome := range []accuracy.Outcome{accuracy.Worse, accuracy.Undecided, accuracy.Better, accuracy.Same} {
		if slices.ContainsFunc(c.Changes, func(change Change) bool { return change.Outcome == outcome }) {
			return outcome
		}
	}
	return ""
}

// Compare tells for the named targets, or all that either folder has, whether the errors under newOut
// are larger than those under oldOut. Of the options, it heeds Warn, which hears of edited tables.
func (c Catalogue) Compare(o Options, oldOut, newOut string, names ...string) ([]Comparison, error) {
	o, err := o.complete()
	if err != nil {
		return nil, err
	}
	chosen, err := c.named(names)
	if err != nil {
		return nil, err
	}
	for _, out := range []string{oldOut, newOut} {
		release, err := store.Read(context.Background(), out, o.Warn)
		if err != nil {
			return nil, err
		}
		defer release()
		if _, err := os.Stat(filepath.Join(out, "results")); err != nil {
			return nil, UsageError(fmt.Sprintf("%s has no folder results; give the folder that was the run's --out", out))
		}
	}
	var comparisons []Comparison
	for _, t := range chosen {
		old, oldErr := t.openToCompare(o, oldOut)
		new, newErr := t.openToCompare(o, newOut)
		switch {
		case oldErr != nil || newErr != nil:
			return nil, cmp.Or(oldErr, newErr)
		case old != nil && new != nil:
			comparisons = append(comparisons, t.match(old, new, false))
		case old != nil:
			comparisons = append(comparisons, Comparison{Target: t.Name, Skipped: []string{"it is not in " + newOut}})
		case new != nil:
			comparisons = append(comparisons, Comparison{Target: t.Name, Skipped: []string{"it is not in " + oldOut}})
		case !everything(names):
			comparisons = append(comparisons, Comparison{Target: t.Name, Skipped: []string{"it is in neither folder"}})
		}
	}
	judgeChanges(comparisons)
	return comparisons, nil
}

// openToCompare returns nil if the target has not been run. Edited tables get a warning,
// unless their errors can no longer be read: a damaged folder must not pass for an old one.
func (t *Target) openToCompare(o Options, out string) (*results.Folder, error) {
	dir := results.Dir(out, t.Name)
	if _, err := os.Stat(dir); errors.Is(err, os.ErrNotExist) {
		return nil, nil
	}
	folder, err := results.Open(dir)
	if err != nil {
		return nil, err
	}
	if _, edited := folder.Check(); edited != nil {
		for _, m := range t.Accuracy.Errors {
			if _, err := m.match(folder, folder); err != nil {
				return nil, errors.Join(edited, err)
			}
		}
		o.Warn(edited)
	}
	return folder, nil
}

// judgeChanges divides the chance of a false alarm equally among all the errors, after Bonferroni.
func judgeChanges(comparisons []Comparison) {
	count := 0
	for _, c := range comparisons {
		count += len(c.Changes)
	}
	for _, c := range comparisons {
		// If any error against the random reference repeats, then so has the reference.
		sameReference := c.SameSeed && slices.ContainsFunc(c.Changes, func(change Change) bool { return change.measure.Slack > 0 && change.series.Repeats() })
		for i, change := range c.Changes {
			test := accuracy.Test{SameSeed: c.SameSeed, Exact: change.measure.Exact, FalseAlarms: accuracy.FalseAlarms / float64(count)}
			if !sameReference {
				test.Slack = change.measure.Slack
			}
			c.Changes[i].Change = change.series.Judge(test)
		}
	}
}
