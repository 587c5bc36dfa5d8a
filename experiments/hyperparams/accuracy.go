package hyperparams

import (
	"fpflow/experiments/lab"
	"fpflow/internal/table"
)

var accuracy = lab.Accuracy{
	Errors:  []lab.Measure{{Name: "error of the score", Rows: func(data lab.Data) *table.Table { return data.Table("errors") }}},
	Regress: `rep=\d$`,
}
