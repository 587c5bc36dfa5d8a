// Package accuracy tells whether the errors of a second run are larger than those of a first,
// beyond sampling error. docs/compare.md explains the test.
package accuracy

import (
	"maps"
	"math"
	"slices"
	"strings"

	"fpflow/internal/table"
)

const (
	repColumn = "rep"
	// floor is added to every error, so that those which are rounding alone count as equal.
	floor = 1e-9
)

// Layout says how to read a table of errors. The table has a column "rep" and the error in its
// last column. The other columns name a cell, such as an N and an M.
type Layout struct {
	// Each lists the columns whose every value is judged on its own, such as the method.
	Each []string
	// Independent lists the columns whose values share no random numbers. Cells that agree in them form a block.
	Independent []string
}

// Series is one error, such as one method's W1, in both runs.
type Series struct {
	Labels   []string // the values of the columns in Layout.Each
	Cells    int      // that both runs have, in every repetition
	Unshared int      // the other cells
	blocks   []block
}

// block has, for each run and by repetition, the mean over its cells of the logarithm of the error.
type block struct{ old, new map[string]float64 }

// A run's logarithms of errors, by block, cell and repetition.
type (
	byRep   map[string][]float64
	byCell  map[string]byRep
	byBlock map[string]byCell
)

// separator joins the values of columns into a key.
const separator = "\x00"

// Match lines up the errors of two runs. It is a query, to be run under table.Guard.
//
// A column of numbers in which the runs have no value in common, as after --set inducing=30,
// is a setting whose effect is in question. The errors are averaged over it.
func Match(old, new *table.Table, layout Layout) []Series {
	var all []Series
	oldParts, newParts := split(old, layout.Each), split(new, layout.Each)
	for _, key := range union(oldParts, newParts) {
		columns := sharedColumns(oldParts[key], newParts[key])
		oldBlocks, newBlocks := layout.group(oldParts[key], columns), layout.group(newParts[key], columns)
		series := Series{Labels: strings.Split(key, separator)[1:]}
		for _, name := range union(oldBlocks, newBlocks) {
			series.add(oldBlocks[name], newBlocks[name])
		}
		all = append(all, series)
	}
	return all
}

// split divides a table's rows by their values in some columns.
func split(t *table.Table, columns []string) map[string]*table.Table {
	t.Floats(t.Columns[len(t.Columns)-1]) // fails here, where the line of a bad number is known
	parts := map[string]*table.Table{}
	for _, row := range t.Rows {
		key := keyOf(t, row, columns)
		if parts[key] == nil {
			parts[key] = table.New(t.Path, t.Columns...)
		}
		parts[key].Rows = append(parts[key].Rows, row)
	}
	return parts
}

func keyOf(t *table.Table, row, columns []string) string {
	key := ""
	for _, column := range columns {
		key += separator + row[slices.Index(t.Columns, column)]
	}
	return key
}

// sharedColumns returns the columns by which the cells of two tables are matched.
func sharedColumns(old, new *table.Table) (columns []string) {
	if old == nil || new == nil {
		return nil
	}
	for _, column := range old.Columns[:len(old.Columns)-1] {
		if column == repColumn || !slices.Contains(new.Columns, column) {
			continue
		}
		values := old.Labels(column)
		_, numeric := table.Number(values[0])
		if !numeric || slices.ContainsFunc(values, func(value string) bool { return new.Has(column, value) }) {
			columns = append(columns, column)
		}
	}
	return columns
}

func (l Layout) group(t *table.Table, columns []string) byBlock {
	if t == nil {
		return nil
	}
	independent := slices.DeleteFunc(slices.Clone(l.Independent), func(column string) bool { return !slices.Contains(columns, column) })
	blocks := byBlock{}
	for i, value := range t.Floats(t.Columns[len(t.Columns)-1]) {
		row := t.Rows[i]
		block, cell, rep := keyOf(t, row, independent), keyOf(t, row, columns), keyOf(t, row, []string{repColumn})
		if blocks[block] == nil {
			blocks[block] = byCell{}
		}
		if blocks[block][cell] == nil {
			blocks[block][cell] = byRep{}
		}
		blocks[block][cell][rep] = append(blocks[block][cell][rep], math.Log(math.Abs(value)+floor))
	}
	return blocks
}

// add makes a block of the cells that both runs have in all of their repetitions.
func (s *Series) add(old, new byCell) {
	var shared []string
	oldReps, newReps := old.reps(), new.reps()
	for _, cell := range union(old, new) {
		if oldReps > 0 && newReps > 0 && len(old[cell]) == oldReps && len(new[cell]) == newReps {
			shared = append(shared, cell)
		} else {
			s.Unshared++
		}
	}
	if len(shared) > 0 {
		s.Cells += len(shared)
		s.blocks = append(s.blocks, block{old.means(shared), new.means(shared)})
	}
}

func (cells byCell) reps() int {
	most := 0
	for _, reps := range cells {
		most = max(most, len(reps))
	}
	return most
}

// means returns each repetition's mean over some cells.
func (cells byCell) means(chosen []string) map[string]float64 {
	means := map[string]float64{}
	for _, cell := range chosen {
		for rep, values := range cells[cell] {
			means[rep] += mean(values) / float64(len(chosen))
		}
	}
	return means
}

// union returns the keys of two maps, in order.
func union[M ~map[string]V, V any](a, b M) []string {
	keys := slices.AppendSeq(slices.Collect(maps.Keys(a)), maps.Keys(b))
	slices.Sort(keys)
	return slices.Compact(keys)
}
