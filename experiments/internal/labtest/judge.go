package labtest

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
	"fpflow/internal/table"
)

// Judge tries a target's claims on made-up data.
type Judge struct {
	t      *testing.T
	target *lab.Target
	data   Tables

	listed, bounded map[string]bool // by the id of a claim
}

// NewJudge fails the test unless each of the target's claims is tried with both Cells and Bounds.
func NewJudge(t *testing.T, target *lab.Target, data Tables) Judge {
	j := Judge{t, target, data, map[string]bool{}, map[string]bool{}}
	t.Cleanup(func() {
		for _, c := range target.Claims {
			assert.True(t, j.listed[c.ID] && j.bounded[c.ID], "the claim %s needs a test of its cells, and one of its bounds", c.ID)
		}
	})
	return j
}

// On returns the judge of other data.
func (j Judge) On(data Tables) Judge {
	j.data = data
	return j
}

func (j Judge) cells(id string) []claim.Cell {
	j.t.Helper()
	i := slices.IndexFunc(j.target.Claims, func(c lab.Claim) bool { return c.ID == id })
	require.GreaterOrEqual(j.t, i, 0, "there is no claim %s", id)
	return j.target.Claims[i].Cells(j.data)
}

// Cells requires all of a claim's cells, one on each line: "label: 0.5 ±1%, needs < 1".
// An interval narrower than ±0.5% is left out, and a cell that is not counted begins with "aside".
func (j Judge) Cells(id, want string) {
	j.t.Helper()
	j.listed[id] = true
	var got []string
	for _, cell := range j.cells(id) {
		got = append(got, describe(cell))
	}
	assert.Equal(j.t, strings.Join(lines(want), "\n"), strings.Join(got, "\n"), id)
}

func describe(cell claim.Cell) string {
	text := cell.Label + ": " + claim.Number(cell.Value)
	if percent := 100 * (cell.High - cell.Low) / 2 / math.Abs(cell.Value); percent >= 0.5 {
		text += fmt.Sprintf(" ±%.0f%%", percent)
	}
	if cell.Aside {
		text = "aside " + text
	}
	return text + ", needs " + cell.Needs
}

// Summary requires the target's summary, with " | " between its cells.
func (j Judge) Summary(want string) {
	j.t.Helper()
	summary := j.target.Summary(j.data)
	got := []string{strings.Join(summary.Columns, " | ")}
	for _, row := range summary.Rows {
		got = append(got, strings.Join(row, " | "))
	}
	assert.Equal(j.t, strings.Join(lines(want), "\n"), strings.Join(got, "\n"))
}

// Smooth tries a system's share of the claim on smooth cumulants. The data must have Roughness.
func (j Judge) Smooth(system string) {
	j.t.Helper()
	j.Cells("smooth-cumulants", strings.ReplaceAll(`
		SYSTEM, mean: 0.1 ±1%, needs < 1
		SYSTEM, standard deviation: 0.3 ±1%, needs < 1
		SYSTEM, skewness: 0.5 ±1%, needs < 1
		SYSTEM, kurtosis: 0.7 ±1%, needs < 1
		aside SYSTEM, mean, by our tighter bound: 0.1 ±1%, needs < 0.2
		aside SYSTEM, standard deviation, by our tighter bound: 0.3 ±1%, needs < 0.2
		aside SYSTEM, skewness, by our tighter bound: 0.5 ±1%, needs < 0.2
		aside SYSTEM, kurtosis, by our tighter bound: 0.7 ±1%, needs < 0.2`, "SYSTEM", system))
	j.Bounds("smooth-cumulants", system+", kurtosis", D("roughness", "cumulant", "kurt"))
}

// Lever is the rows that move one cell when their numbers are multiplied.
type Lever struct {
	Table  string
	Where  []any
	Column string // the last one, unless it is named
	// Factor gives what to multiply by for the cell to have a value. Without it, the cell moves in proportion.
	Factor func(value float64) float64
}

// Rows is the lever of a table's rows with some values.
func Rows(table string, where ...any) Lever { return Lever{Table: table, Where: where} }

// D is Rows for the paper's method.
func D(table string, where ...any) Lever {
	return Rows(table, append(where, "method", study.Deterministic)...)
}

// pull multiplies the lever's rows. It also swaps their two repetitions, which
// changes no mean, but gives an interval to a ratio of rows that had varied alike.
func (l Lever) pull(data Tables, factor float64) Tables {
	moved := stored(data[l.Table])
	name := cmp.Or(l.Column, moved.Columns[len(moved.Columns)-1])
	column := slices.Index(moved.Columns, name)
	chosen := moved.Where(l.Where...) // it shares its rows with moved
	for i, value := range chosen.Floats(name) {
		chosen.Rows[i][column] = table.Format(factor * value)
	}
	if slices.Contains(moved.Columns, "rep") {
		first, second := chosen.Where("rep", 1).Rows, chosen.Where("rep", 2).Rows
		for i := range first {
			first[i][column], second[i][column] = second[i][column], first[i][column]
		}
	}
	data = maps.Clone(data)
	data[l.Table] = moved
	return data
}

// Bounds moves a counted cell across each of its bounds. It must hold while its whole interval is
// just inside, fail once all of it is just outside, and be undecided in between.
func (j Judge) Bounds(id, label string, lever Lever) {
	j.t.Helper()
	j.bounded[id] = true
	find := func(data Tables) claim.Cell {
		cells := claim.Counted(j.On(data).cells(id))
		i := slices.IndexFunc(cells, func(c claim.Cell) bool { return c.Label == label })
		require.GreaterOrEqual(j.t, i, 0, "%s counts no cell %q", id, label)
		return cells[i]
	}
	start := find(j.data)
	if lever.Factor == nil {
		lever.Factor = func(value float64) float64 { return value / start.Value }
	}
	at := func(value float64) claim.Cell { return find(lever.pull(j.data, lever.Factor(value))) }

	for outwards, bound := range map[float64]float64{-1: start.Lo, 1: start.Hi} {
		if math.IsInf(bound, 0) {
			continue
		}
		expect := func(want claim.Outcome, beyond float64) {
			cell := at(bound + outwards*beyond)
			assert.Equal(j.t, want, cell.Outcome, "%s, %s: %+v against %g", id, label, cell.Estimate, bound)
		}
		on, hair := at(bound), 1e-4*math.Abs(bound)
		require.InDelta(j.t, bound, on.Value, hair, "%s, %s: the lever does not move this cell as it says", id, label)
		reach := (on.High - on.Low) / 2
		expect(claim.Holds, -1.2*reach-hair)
		expect(claim.Fails, 1.2*reach+hair)
		if reach > hair {
			expect(claim.Undecided, -0.8*reach)
			expect(claim.Undecided, 0.8*reach)
		}
	}
}
