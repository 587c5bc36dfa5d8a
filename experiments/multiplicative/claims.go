package multiplicative

import (
	"fpflow/experiments/internal/rules"
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
)

var claims = []lab.Claim{{
	ID: "multiplicative-w1", Section: "10.3", Statement: "D is nearer the truth",
	Rule: "the ratio D/S of W1 to S∞ is under 1 at each N, averaged and final, with D's mean over M",
	Cells: func(data lab.Data) []claim.Cell {
		return append(rules.DWins(data, "w1_avg", "w1_final"), claim.Asides(rules.DWins(data, "w1_exact_avg", "w1_exact_final")...)...)
	},
}, {
	ID: "multiplicative-tails", Section: "10.3", Statement: "D has better tails",
	Rule: "the ratio D/S of the time-averaged errors in the 1% and 99% quantiles is under 1, at each N",
	Cells: func(data lab.Data) []claim.Cell {
		exact := rules.DWins(data, "q01_exact_error_avg", "q99_exact_error_avg")
		return append(rules.DWins(data, "q01_error_avg", "q99_error_avg"), claim.Asides(exact...)...)
	},
}, {
	ID: "multiplicative-inducing", Section: "10.3", Statement: "M helps only at small N",
	Rule: "time-averaged W1 with M = 200 against M = 50 is better at N = 500, and within 10% at N = 2500",
	Cells: func(data lab.Data) []claim.Cell {
		sweep := data.Table("sweep")
		few, many := rules.Ends(sweep, "n")
		cells := func(metric string) []claim.Cell {
			return []claim.Cell{
				rules.InducingGain(sweep, metric, few).Below(1, "%s, N = %g", metric, few),
				rules.InducingGain(sweep, metric, many).Between(0.9, 1.1, "%s, N = %g", metric, many),
			}
		}
		return append(cells("w1_avg"), claim.Asides(cells("w1_exact_avg")...)...)
	},
}, rules.Smooth("multiplicative")}
