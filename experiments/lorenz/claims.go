package lorenz

import (
	"slices"
	"strings"

	"fpflow/experiments/internal/rules"
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
	"fpflow/internal/table"
)

var claims = []lab.Claim{{
	ID: "lorenz-density", Section: "10.6", Statement: "D is nearer S∞ at t = 0.4",
	Rule: "the ratio D/S of the sliced W1 to S∞ is under 1",
	Cells: func(data lab.Data) []claim.Cell {
		return []claim.Cell{rules.Ratio(data.Table("errors"), "metric", "sliced_w1").Below(1, "sliced W1")}
	},
}, {
	ID: "lorenz-cumulants", Section: "10.6", Statement: "D's cumulants are nearer S∞'s",
	Rule: "the ratio D/S of the time-averaged errors is under 1, for each cumulant and coordinate",
	Cells: func(data lab.Data) (cells []claim.Cell) {
		for _, metric := range averaged(data) {
			cells = append(cells, rules.Ratio(data.Table("errors"), "metric", metric).Below(1, "%s", metric))
		}
		for _, metric := range averaged(data) {
			cells = append(cells, claim.Asides(rules.Ratio(data.Table("control"), "metric", metric).Below(1, "control, %s", metric))...)
		}
		return cells
	},
}, rules.Smooth("Lorenz63")}

func averaged(data lab.Data) []string {
	return slices.DeleteFunc(data.Table("errors").Labels("metric"), func(metric string) bool { return !strings.HasSuffix(metric, "_avg") })
}

func summarise(data lab.Data) *table.Table {
	summary := table.New("", "metric", "D", "S", "D/S")
	for _, metric := range append([]string{"sliced_w1"}, averaged(data)...) {
		rows := data.Table("errors").Where("metric", metric)
		summary.Add(append([]any{metric}, rules.Versus(rules.D(rows), rules.S(rows))...)...)
	}
	return summary
}
