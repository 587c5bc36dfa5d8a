package rules

import (
	"slices"

	"fpflow/experiments/lab"
)

// Control is a run with one setting changed, to show what a verdict rests on.
type Control struct {
	Table string
	Tick  string // its name on an axis
	Words string // what follows "control with" in a cell's label
}

// Present returns the controls that the data has.
func Present(data lab.Data, controls []Control) []Control {
	return slices.DeleteFunc(slices.Clone(controls), func(c Control) bool { return !Has(data, c.Table) })
}

// Ticks returns the controls' names for an axis.
func Ticks(controls []Control) (ticks []string) {
	for _, c := range controls {
		ticks = append(ticks, c.Tick)
	}
	return ticks
}
