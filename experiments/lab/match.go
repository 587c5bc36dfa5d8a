package lab

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"fpflow/internal/accuracy"
	"fpflow/internal/results"
	"fpflow/internal/table"
	"fpflow/internal/textfile"
)

// match lines up one kind of error in two folders.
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
		var unmatched []string
		for _, series := range all {
			if series.Cells == 0 {
				unmatched = append(unmatched, m.label(series))
				continue
			}
			c.Changes = append(c.Changes, Change{Name: m.Name + m.label(series), series: series, measure: m})
			cells, unshared = cells+series.Cells, unshared+series.Unshared
		}
		if unmatched != nil {
			skipped = append(skipped, m.Name+", with no case in common, for"+strings.Join(unmatched, ","))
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

// label is what follows the name for one series, as in " (deterministic, dim 5)".
func (m Measure) label(series accuracy.Series) string {
	labels := slices.Clone(series.Labels)
	for i, label := range labels {
		if _, numeric := table.Number(label); numeric {
			labels[i] = m.Each[i] + " " + label
		}
	}
	if len(labels) == 0 {
		return ""
	}
	return " (" + strings.Join(labels, ", ") + ")"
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
