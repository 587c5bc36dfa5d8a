package lorenz

import (
	"strings"

	"fpflow/experiments/internal/rules"
	"fpflow/experiments/lab"
	"fpflow/internal/table"
)

// Every error here is measured against S∞. Its own error is a sixth of S's, and more of D's.
const slack = 1.5

var accuracy = lab.Accuracy{
	Errors: []lab.Measure{
		distanceAtSnapshot(),
		{Name: "error of the cumulants", Rows: meanCumulantErrors, Each: []string{"method"}, Slack: slack},
	},
	Omitted: "its runs are too long for this test; fig5 has the same solvers in more dimensions",
}

func distanceAtSnapshot() lab.Measure {
	w1 := rules.Error("sliced W1 to S∞", "errors", "sliced_w1")
	w1.Slack = slack
	return w1
}

// meanCumulantErrors keeps each cumulant's error averaged over time.
func meanCumulantErrors(data lab.Data) *table.Table {
	all := data.Table("errors")
	errors := table.New(all.Path, all.Columns...)
	for _, metric := range all.Labels("metric") {
		if strings.HasSuffix(metric, "_error_avg") {
			errors.Rows = append(errors.Rows, all.Where("metric", metric).Rows...)
		}
	}
	return errors
}
