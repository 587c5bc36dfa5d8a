package particlecount

import (
	"fpflow/experiments/lab"
	"fpflow/internal/table"
)

// The least N moves in steps of √2, so the KL on each rung shows a change far sooner.
var accuracy = lab.Accuracy{
	Errors: []lab.Measure{{
		Name: "KL on the ladder's rungs", Each: []string{"method"},
		Rows: func(data lab.Data) *table.Table { return data.Table("ladder") },
	}},
	Omitted: "its ladders are too long for this test; fig5 has the same system",
}
