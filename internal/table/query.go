package table

import (
	"fmt"
	"runtime"
	"slices"

	"gonum.org/v1/gonum/stat"

	"fpflow/internal/textfile"
)

// Guard runs queries. So that they can be chained, a query that the data cannot answer
// panics, and Guard returns that as an error. It does the same when rows that should
// pair up do not, which it blames on folder.
func Guard(folder string, queries func()) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case *textfile.Error:
			err = cause
		case runtime.Error, string:
			err = &textfile.Error{Path: folder, Cause: fmt.Sprintf("the data is incomplete or inconsistent (%v); run the target again", cause)}
		default:
			panic(cause)
		}
	}()
	queries()
	return nil
}

func (t *Table) column(name string) int {
	index := slices.Index(t.Columns, name)
	if index < 0 {
		panic(&textfile.Error{Path: t.Path, Line: 1, Cause: fmt.Sprintf("no column %q", name)})
	}
	return index
}

// Where keeps the rows with the given values: column, value, column, value, …
// At least one row must remain.
func (t *Table) Where(pairs ...any) *Table {
	for ; len(pairs) > 0; pairs = pairs[2:] {
		name, want := pairs[0].(string), Format(pairs[1])
		rows, index := t.Rows, t.column(name)
		t = t.keep(name+"="+want, func(i int) bool { return rows[i][index] == want })
	}
	return t
}

// Has reports whether some row has a value in a column.
func (t *Table) Has(name string, value any) bool {
	index, want := t.column(name), Format(value)
	return slices.ContainsFunc(t.Rows, func(row []string) bool { return row[index] == want })
}

// Between keeps the rows whose number in a column is from lo to hi.
func (t *Table) Between(name string, lo, hi float64) *Table {
	values := t.Floats(name)
	return t.keep(fmt.Sprintf("%s from %g to %g", name, lo, hi), func(i int) bool { return lo <= values[i] && values[i] <= hi })
}

func (t *Table) keep(filter string, wanted func(row int) bool) *Table {
	kept := &Table{Path: t.Path, Columns: t.Columns, filter: t.filter + " " + filter}
	for i, row := range t.Rows {
		if wanted(i) {
			kept.Rows, kept.lines = append(kept.Rows, row), append(kept.lines, t.lines[i])
		}
	}
	if len(kept.Rows) == 0 {
		panic(&textfile.Error{Path: t.Path, Cause: "no row with" + kept.filter})
	}
	return kept
}

// Floats returns a column's numbers.
func (t *Table) Floats(name string) []float64 {
	values, index := make([]float64, len(t.Rows)), t.column(name)
	for i, row := range t.Rows {
		var ok bool
		if values[i], ok = Number(row[index]); !ok {
			panic(&textfile.Error{Path: t.Path, Line: t.lines[i], Cause: fmt.Sprintf("%s is %q, not a finite number", name, row[index])})
		}
	}
	return values
}

// Mean returns a column's mean.
func (t *Table) Mean(name string) float64 { return stat.Mean(t.Floats(name), nil) }

// Levels returns a column's distinct numbers, in increasing order.
func (t *Table) Levels(name string) []float64 {
	values := t.Floats(name)
	slices.Sort(values)
	return slices.Compact(values)
}

// Labels returns a column's distinct texts, in the order of the file.
func (t *Table) Labels(name string) []string {
	var labels []string
	index := t.column(name)
	for _, row := range t.Rows {
		if !slices.Contains(labels, row[index]) {
			labels = append(labels, row[index])
		}
	}
	return labels
}

// Curve is the mean and the standard deviation of one column at each level of another.
type Curve struct{ X, Mean, Std []float64 }

// Curve groups column y by column x. A group of one has no spread.
func (t *Table) Curve(x, y string) Curve {
	groups, ys := map[float64][]float64{}, t.Floats(y)
	for i, level := range t.Floats(x) {
		groups[level] = append(groups[level], ys[i])
	}
	curve := Curve{X: t.Levels(x)}
	for _, level := range curve.X {
		mean, std := stat.MeanStdDev(groups[level], nil)
		if len(groups[level]) == 1 {
			std = 0
		}
		curve.Mean, curve.Std = append(curve.Mean, mean), append(curve.Std, std)
	}
	return curve
}

// ByRep returns a column's mean within each repetition.
func (t *Table) ByRep(name string) []float64 { return t.Curve("rep", name).Mean }
