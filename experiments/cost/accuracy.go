package cost

import (
	"slices"

	"fpflow/experiments/lab"
	"fpflow/internal/table"
)

// Times are not compared: they belong to the machine.
var accuracy = lab.Accuracy{
	Errors:  slices.Concat(errorsBy(byError, "error of the moments"), errorsBy(byShape, "error of the law")),
	Regress: `^error/auto (bistable|limit cycle) rep=[12]$|^error/grid bistable `,
}

// errorsBy declares a column of errors.csv, for each method on each system.
func errorsBy(column, name string) []lab.Measure {
	const sampledTruth = "Lorenz63"
	of := func(name string, wanted func(system, method string) bool) lab.Measure {
		rows := func(data lab.Data) *table.Table {
			all, kept := data.Table("errors"), table.New("", "system", "method", "variant", "n", "rep", column)
			for i, gap := range all.Floats(column) {
				if row := all.Rows[i]; wanted(row[0], row[1]) {
					kept.Add(row[0], row[1], row[2], row[3], row[4], gap)
				}
			}
			return kept
		}
		return lab.Measure{Name: name, Rows: rows, Each: []string{"method", "system"}}
	}
	random := of(name, func(system, method string) bool { return method != gridMethod && system != sampledTruth })
	chaotic := of(name+" against paths", func(system, _ string) bool { return system == sampledTruth })
	chaotic.Slack = 1.5
	grids := of(name+" on a grid", func(_, method string) bool { return method == gridMethod })
	grids.Exact = true
	return []lab.Measure{random, chaotic, grids}
}
