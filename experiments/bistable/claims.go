package bistable

import (
	"slices"

	"fpflow/experiments/internal/rules"
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
)

var claims = []lab.Claim{{
	ID: "bistable-w1", Section: "10.2", Where: "Section 10.2, paragraph 3; Figure 3c, d",
	Statement: "In the double well, the particles are nearer the true law than as many Monte Carlo paths, by Wasserstein distance",
	Rule:      "the particles' distance to a large Monte Carlo run, as a mean over M, over Monte Carlo's is under 1 at each N, both over time and at the end",
	Cells: func(data lab.Data) []claim.Cell {
		return append(rules.DWins(data, "w1_avg", "w1_final"), claim.Asides(rules.DWins(data, "w1_exact_avg", "w1_gibbs_final")...)...)
	},
}, {
	ID: "bistable-500", Section: "10.2", Where: "Section 10.2, paragraph 4; Figure 3c",
	Statement: "In the double well, 500 particles are nearer the true law than 2500 Monte Carlo paths, by Wasserstein distance over time",
	Rule:      "the ratio of their distances to a large Monte Carlo run is under 1",
	Cells: func(data lab.Data) []claim.Cell {
		sweep := data.Table("sweep")
		few, many := rules.Ends(sweep, "n")
		cell := func(metric string) claim.Cell {
			d, s := rules.D(sweep, "metric", metric, "n", few), rules.S(sweep, "metric", metric, "n", many)
			return claim.Unpaired(claim.MeanRatio, d, s).Below(rules.Better, "%s%s", rules.Words(metric), rules.Instead(few, many, 500, 2500))
		}
		return append([]claim.Cell{cell("w1_avg")}, claim.Asides(cell("w1_exact_avg"))...)
	},
}, {
	ID: "bistable-symmetry", Section: "10.2", Where: "Section 10.2, paragraph 2; Figure 3a",
	Statement: "In the double well, the particles split more evenly between the wells than as many Monte Carlo paths",
	Rule:      "the right well's distance from half the mass, as a mean over time, is smaller for the particles than for Monte Carlo at each N",
	Cells:     func(data lab.Data) []claim.Cell { return rules.DWins(data, "imbalance_avg") },
}, {
	ID: "bistable-inducing", Section: "10.2", Where: "Section 10.2, paragraph 5; Figure 3c",
	Statement: "In the double well, more inducing points lower the Wasserstein distance with many particles, and hardly change it with few",
	Rule:      "the distance over time with M = 200, over that with M = 50, is within 10% of 1 at N = 500 and under 1 at N = 2500",
	Cells: func(data lab.Data) []claim.Cell {
		cells := func(table, metric, label string) []claim.Cell {
			few, many := rules.Ends(data.Table(table), "n")
			return []claim.Cell{
				rules.InducingGain(data.Table(table), metric, few).Between(1-rules.Negligible, 1+rules.Negligible, "%s, N = %g", label, few),
				rules.InducingGain(data.Table(table), metric, many).Below(rules.Better, "%s, N = %g", label, many),
			}
		}
		_, many := rules.Ends(data.Table("sweep"), "n")
		asides := slices.Concat(
			[]claim.Cell{rules.InducingGain(data.Table("sweep"), "w1_avg", many).Below(0.9, "N = %g, by our tighter bound", many)},
			cells("sweep", "w1_exact_avg", rules.Words("w1_exact_avg")),
			cells("control", "w1_avg", "control with the grid and λ of the authors' script"))
		return append(cells("sweep", "w1_avg", rules.Words("w1_avg")), claim.Asides(asides...)...)
	},
}, rules.Smooth("double well"), rules.SteadyW1("double well")}
