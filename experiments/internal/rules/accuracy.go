package rules

import (
	"fpflow/experiments/lab"
	"fpflow/internal/table"
)

// Error declares a metric of a table with sweep.csv's columns to be an error of each method.
// Runs with different N share no random numbers, while those with different M share their start.
func Error(name, tableName, metric string) lab.Measure {
	return lab.Measure{
		Name: name, Each: []string{"method"}, Independent: []string{"n"},
		Rows: func(data lab.Data) *table.Table { return data.Table(tableName).Where("metric", metric) },
	}
}
