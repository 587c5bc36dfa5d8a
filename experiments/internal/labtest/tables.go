package labtest

import (
	"maps"
	"slices"
	"strings"

	"fpflow/experiments/internal/study"
	"fpflow/internal/table"
)

// Tables is made-up data, by the name of each table.
type Tables map[string]*table.Table

// Table returns one of them.
func (t Tables) Table(name string) *table.Table { return t[name] }

// Has tells the rules which tables there are, as a result folder does.
func (t Tables) Has(name string) bool { return t[name] != nil }

// Without returns the data less some tables, as an earlier release may have stored it.
func (t Tables) Without(names ...string) Tables {
	rest := maps.Clone(t)
	for _, name := range names {
		delete(rest, name)
	}
	return rest
}

// lines splits a text into lines, without their indentation.
func lines(text string) (all []string) {
	for line := range strings.Lines(strings.TrimSpace(text)) {
		all = append(all, strings.TrimSpace(line))
	}
	return all
}

// Table reads rows with commas between their cells. The first names the columns.
func Table(text string) *table.Table {
	var rows [][]string
	for _, line := range lines(text) {
		cells := strings.Split(line, ",")
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		rows = append(rows, cells)
	}
	return stored(&table.Table{Columns: rows[0], Rows: rows[1:]})
}

// stored returns a table as it is read back from its file, which is the form that can be queried.
func stored(t *table.Table) *table.Table {
	parsed, err := table.Parse("made-up", t.CSV())
	if err != nil {
		panic(err)
	}
	return parsed
}

// Twice is Table, but makes two repetitions of each row. The number in the last column
// is 1% lower in the first of them, and 1% higher in the second.
func Twice(text string) *table.Table {
	typed := Table(text)
	last := len(typed.Columns) - 1
	twice := table.New("", slices.Concat(typed.Columns[:last], []string{"rep"}, typed.Columns[last:])...)
	for i, value := range typed.Floats(typed.Columns[last]) {
		addTwice(twice, typed.Rows[i][:last], value, 0.01)
	}
	return stored(twice)
}

// Sweep makes a table with the columns of sweep.csv. The text has a column S for Monte Carlo, and
// after it either D or one for each M, such as D50. The columns before S name the row.
//
// Each number becomes two repetitions: D's are 1% below and above it, and S's 2%.
// So D/S has an interval of ±1% if the repetitions are paired, and of ±3% if they are not.
// And D's standard deviation over S's is the RMS of the D columns over twice S.
func Sweep(text string) *table.Table {
	typed := Table(text)
	s := slices.Index(typed.Columns, "S")
	sweep := table.New("", slices.Concat(typed.Columns[:s], []string{"method", "m", "rep", "value"})...)
	for _, column := range typed.Columns[s:] {
		method, m, spread := study.Deterministic, column[1:], 0.01
		if column == "S" {
			method, spread = study.Stochastic, 0.02
		}
		if m == "" {
			m = "0"
		}
		for i, value := range typed.Floats(column) {
			addTwice(sweep, slices.Concat(typed.Rows[i][:s], []string{method, m}), value, spread)
		}
	}
	return stored(sweep)
}

func addTwice(t *table.Table, name []string, value, spread float64) {
	t.Rows = append(t.Rows,
		slices.Concat(name, []string{"1", table.Format(value * (1 - spread))}),
		slices.Concat(name, []string{"2", table.Format(value * (1 + spread))}))
}

// Roughness is the table that the claim on smooth cumulants reads.
var Roughness = Sweep(`
	cumulant, S,  D
	mean,     10, 1
	std,      20, 6
	skew,     40, 20
	kurt,     80, 56`)
