package multiplicative

import (
	"fpflow/experiments/internal/rules"
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
)

var claims = []lab.Claim{{
	ID: "multiplicative-w1", Section: "10.3", Where: "Section 10.3, paragraph 3; Figure 4d, f",
	Statement: "With state-dependent noise, the particles are nearer the true law than as many Monte Carlo paths, by Wasserstein distance",
	Rule:      "the particles' distance to a large Monte Carlo run, as a mean over M, over Monte Carlo's is under 1 at each N, both over time and at the end",
	Cells: func(data lab.Data) []claim.Cell {
		return append(rules.DWins(data, "w1_avg", "w1_final"), claim.Asides(rules.DWins(data, "w1_exact_avg", "w1_exact_final")...)...)
	},
}, {
	ID: "multiplicative-tails", Section: "10.3", Where: "Section 10.3, paragraph 1; Figure 4a, b",
	Statement: "With state-dependent noise, the particles' 1% and 99% quantiles have smaller errors than those of as many Monte Carlo paths",
	Rule:      "the particles' error over time against a large Monte Carlo run, over Monte Carlo's, is under 1 for both quantiles at each N",
	Cells: func(data lab.Data) []claim.Cell {
		exact := rules.DWins(data, "q01_exact_error_avg", "q99_exact_error_avg")
		return append(rules.DWins(data, "q01_error_avg", "q99_error_avg"), claim.Asides(exact...)...)
	},
}, {
	ID: "multiplicative-inducing", Section: "10.3", Where: "Section 10.3, paragraph 4; Figure 4e, g",
	Statement: "With state-dependent noise, more inducing points lower the Wasserstein distance with few particles, and hardly change it with many",
	Rule:      "the distance over time with M = 200, over that with M = 50, is under 1 at N = 500 and within 10% of 1 at N = 2500",
	Cells: func(data lab.Data) []claim.Cell {
		sweep := data.Table("sweep")
		few, many := rules.Ends(sweep, "n")
		cells := func(metric string) []claim.Cell {
			return []claim.Cell{
				rules.InducingGain(sweep, metric, few).Below(rules.Better, "%s, N = %g", rules.Words(metric), few),
				rules.InducingGain(sweep, metric, many).Between(1-rules.Negligible, 1+rules.Negligible, "%s, N = %g", rules.Words(metric), many),
			}
		}
		return append(cells("w1_avg"), claim.Asides(cells("w1_exact_avg")...)...)
	},
}, rules.Smooth("state-dependent noise"), rules.SteadyW1("state-dependent noise")}
