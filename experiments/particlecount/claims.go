package particlecount

import (
	"fpflow/experiments/internal/rules"
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
	"fpflow/internal/table"
)

var claims = []lab.Claim{{
	ID: "particle-count", Section: "App. F", Statement: "D needs a tenth of the particles",
	Rule: "the ratio D/S of the mean least N is at most 0.1, for each threshold",
	Cells: func(data lab.Data) (cells []claim.Cell) {
		for _, threshold := range data.Table("least").Levels("threshold") {
			rows := data.Table("least").Where("threshold", threshold)
			cells = append(cells, claim.Unpaired(claim.MeanRatio, rules.D(rows), rules.S(rows)).Below(0.1, "KL under %s", claim.Number(threshold)))
		}
		return cells
	},
}}

func summarise(data lab.Data) *table.Table {
	summary := table.New("", "KL under", "least N of D", "least N of S", "D/S")
	for _, threshold := range data.Table("least").Levels("threshold") {
		rows := data.Table("least").Where("threshold", threshold)
		summary.Add(append([]any{claim.Number(threshold)}, rules.Versus(rules.D(rows), rules.S(rows))...)...)
	}
	return summary
}
