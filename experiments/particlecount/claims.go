package particlecount

import (
	"fpflow/experiments/internal/rules"
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
	"fpflow/internal/table"
)

var claims = []lab.Claim{{
	ID: "particle-count", Section: "App. F", Where: "Appendix F; Figure A3",
	Statement: "On a 2-D Ornstein–Uhlenbeck process, a given KL divergence takes at most a tenth as many particles as Monte Carlo paths",
	Rule:      "the mean least N of the particles, over Monte Carlo's, is under 0.1 for each threshold on the KL over time",
	Cells: func(data lab.Data) (cells []claim.Cell) {
		for _, threshold := range byAuthorsDivisor(data, "least").Levels("threshold") {
			rows := byAuthorsDivisor(data, "least").Where("threshold", threshold)
			cells = append(cells, claim.Unpaired(claim.MeanRatio, rules.D(rows), rules.S(rows)).Below(0.1, "KL under %s", claim.Number(threshold)))
		}
		return cells
	},
}}

// byAuthorsDivisor returns a table with the covariance divided by N − 1. A folder of release 1.0.0 has the divisor N only.
func byAuthorsDivisor(data lab.Data, name string) *table.Table {
	if rules.Has(data, name+"_unbiased") {
		name += "_unbiased"
	}
	return data.Table(name)
}

func summarise(data lab.Data) *table.Table {
	summary := table.New("", "KL under", "least N of D", "least N of S", "D/S")
	for _, threshold := range byAuthorsDivisor(data, "least").Levels("threshold") {
		rows := byAuthorsDivisor(data, "least").Where("threshold", threshold)
		summary.Add(append([]any{claim.Number(threshold)}, rules.Versus(rules.D(rows), rules.S(rows))...)...)
	}
	return summary
}
