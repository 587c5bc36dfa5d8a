package main

import (
	"fmt"
	"io"
	"maps"
	"math"
	"path"
	"slices"
	"strings"
)

const (
	goal    = 90  // the percentage of mutants that must die
	columns = 100 // of the terminal
)

// A tally counts mutants that compile.
type tally struct{ killed, total int }

// report prints the survivors and the share killed, and tells whether that meets the goal.
func report(w io.Writer, mutants []*mutant) bool {
	var text strings.Builder
	var all tally
	fates := map[fate]int{}
	folders := map[string]tally{}
	for _, m := range mutants {
		if m.fate == invalid {
			continue
		}
		fates[m.fate]++
		killed := 0
		if m.fate == failed || m.fate == runaway {
			killed = 1
		} else {
			text.WriteString(m.describe())
		}
		folder := path.Dir(m.file.name)
		folders[folder] = tally{folders[folder].killed + killed, folders[folder].total + 1}
		all = tally{all.killed + killed, all.total + 1}
	}
	text.WriteString("\n")
	for _, folder := range slices.Sorted(maps.Keys(folders)) {
		fmt.Fprintf(&text, "%-32s %4d of %4d killed\n", folder, folders[folder].killed, folders[folder].total)
	}
	fmt.Fprintf(&text, "\n%d failed a test, %d ran away, %d passed the tests, and no test reaches %d.\n",
		fates[failed], fates[runaway], fates[survived], fates[unreached])
	low, high := all.interval()
	fmt.Fprintf(&text, "Killed %d of %d: %.1f%% (95%% interval %.1f%% to %.1f%%). The goal is %d%%.\n",
		all.killed, all.total, 100*float64(all.killed)/float64(all.total), 100*low, 100*high, goal)
	_, err := io.WriteString(w, text.String())
	return err == nil && 100*all.killed >= goal*all.total
}

// interval is Wilson's 95% interval for the share killed.
func (t tally) interval() (low, high float64) {
	const z = 1.96
	k, n := float64(t.killed), float64(t.total)
	centre := (k + z*z/2) / (n + z*z)
	radius := z * math.Sqrt(k*(n-k)/n+z*z/4) / (n + z*z)
	return max(centre-radius, 0), min(centre+radius, 1)
}

// describe gives a survivor's place and change, and then its line with » before the change.
func (m *mutant) describe() string {
	at := m.position()
	line := strings.Split(m.file.text, "\n")[at.Line-1]
	before := []rune(strings.TrimLeft(line[:at.Column-1], "\t"))
	before = before[max(len(before)-columns/2, 0):]
	note := ""
	if m.fate == unreached {
		note = " (no test reaches it)"
	}
	return fmt.Sprintf("%s: %s%s\n%.*s\n", m.place(), m.what, note, columns, "    "+string(before)+"»"+line[at.Column-1:])
}
