package lab

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fpflow/internal/accuracy"
	"fpflow/internal/results"
	"fpflow/internal/table"
	"fpflow/internal/textfile"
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
}

// Comparison is what Compare or Regress found for one target.
type Comparison struct {
	Target   string
	SameSeed bool
	Changes  []Change
	Settings []string // those that differ, each as "name: old → new"
	Skipped  []string // what could not be compared, and why
}

// Change is what became of one error.
type Change struct {
	Name string
	accuracy.Change

	series accuracy.Series
	slack  float64
}

// Outcome is the gravest among the changes, or "" if nothing was compared.
func (c Comparison) Outcome() accuracy.Outcome {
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

func (m Measure) match(old, new *results.Folder) (series []accuracy.Series, err error) {
	var rows [2]*table.Table
	for i, folder := range []*results.Folder{old, new} {
		if err := table.Guard(folder.Dir, func() { rows[i] = m.Rows(tablesOf{folder}) }); err != nil {
			return nil, err
		}
	}
	layout := accuracy.Layout{Each: m.Each, Independent: m.Independent}
	err = table.Guard(new.Dir, func() { series = accuracy.Match(rows[0], rows[1], layout) })
	return series, err
}

// tablesOf says so in plain words when a folder lacks a table, as one from an earlier release may.
type tablesOf struct{ *results.Folder }

func (t tablesOf) Table(name string) *table.Table {
	if !t.Has(name) {
		panic(textfile.Errorf(t.Dir, 0, 0, "no table %s.csv", name))
	}
	return t.Folder.Table(name)
}

// match lines up a target's errors in two folders. If the new one is partial, what it lacks is not remarked on.
func (t *Target) match(old, new *results.Folder, partial bool) Comparison {
	c := Comparison{Target: t.Name, SameSeed: old.Seed == new.Seed, Settings: differences(old.Manifest, new.Manifest)}
	var skipped []string
	cells, unshared := 0, 0
	for _, m := range t.Accuracy.Errors {
		all, err := m.match(old, new)
		if err == nil && !slices.ContainsFunc(all, func(series accuracy.Series) bool { return series.Cells > 0 }) {
			err = errors.New("the two have no case in common")
		}
		if err != nil {
			skipped = append(skipped, fmt.Sprintf("%s (%v)", m.Name, err))
			continue
		}
		for _, series := range all {
			if series.Cells == 0 {
				skipped = append(skipped, m.label(series)+", of which the two have no case in common")
				continue
			}
			c.Changes = append(c.Changes, Change{Name: m.label(series), series: series, slack: m.Slack})
			cells, unshared = cells+series.Cells, unshared+series.Unshared
		}
	}
	if unshared > 0 {
		skipped = append(skipped, fmt.Sprintf("%d of its %d cases, which one run lacks in some or all repetitions", unshared, cells+unshared))
	}
	if len(t.Accuracy.Errors) == 0 {
		skipped = []string{"it declares none of its numbers to be errors"}
	}
	if !partial || len(c.Changes) == 0 {
		c.Skipped = skipped
	}
	return c
}

// label names a series, as in "KL (deterministic, dim 5)".
func (m Measure) label(series accuracy.Series) string {
	labels := slices.Clone(series.Labels)
	for i, label := range labels {
		if _, numeric := table.Number(label); numeric {
			labels[i] = m.Each[i] + " " + label
		}
	}
	if len(labels) == 0 {
		return m.Name
	}
	return m.Name + " (" + strings.Join(labels, ", ") + ")"
}

// judgeChanges divides the chance of a false alarm equally among all the errors, after Bonferroni.
func judgeChanges(comparisons []Comparison) {
	count := 0
	for _, c := range comparisons {
		count += len(c.Changes)
	}
	for _, c := range comparisons {
		// If any error against the random reference repeats, then so has the reference.
		sameReference := c.SameSeed && slices.ContainsFunc(c.Changes, func(change Change) bool { return change.slack > 0 && change.series.Repeats() })
		for i, change := range c.Changes {
			test := accuracy.Test{SameSeed: c.SameSeed, FalseAlarms: accuracy.FalseAlarms / float64(count)}
			if !sameReference {
				test.Slack = change.slack
			}
			c.Changes[i].Change = change.series.Judge(test)
		}
	}
}

// differences lists what differs between two runs, besides their data.
func differences(old, new results.Manifest) (lines []string) {
	const absent = "not recorded"
	note := func(name, before, after string) {
		if before != after {
			lines = append(lines, fmt.Sprintf("%s: %s → %s", name, cmp.Or(before, absent), cmp.Or(after, absent)))
		}
	}
	note("scale", old.Scale, new.Scale)
	note("seed", fmt.Sprint(old.Seed), fmt.Sprint(new.Seed))
	var names []string
	values := [2]map[string]string{{}, {}}
	for i, settings := range [][]results.Setting{old.Settings, new.Settings} {
		for _, s := range settings {
			if values[i][s.Name] = s.Value; !slices.Contains(names, s.Name) {
				names = append(names, s.Name)
			}
		}
	}
	for _, name := range names {
		note(name, values[0][name], values[1][name])
	}
	note("kernels", old.CPUPath, new.CPUPath)
	return lines
}
