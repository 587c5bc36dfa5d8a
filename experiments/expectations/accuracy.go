package expectations

import (
	"fpflow/experiments/lab"
	"fpflow/internal/table"
)

var accuracy = lab.Accuracy{
	Errors: []lab.Measure{{
		Name: "remainder", Each: []string{"family"},
		Rows: func(data lab.Data) *table.Table { return data.Table("remainders") },
	}},
	Regress: `rep=[1-2]$`,
}
