package estimators

import (
	"fpflow/experiments/lab"
	"fpflow/internal/table"
)

var accuracy = lab.Accuracy{
	Errors: []lab.Measure{{
		Name: "error of the score", Each: []string{"estimator"}, Independent: []string{"density", "n"},
		Rows: func(data lab.Data) *table.Table { return data.Table("errors") },
	}},
	Regress: `^accuracy mixture rep=1$`,
}
