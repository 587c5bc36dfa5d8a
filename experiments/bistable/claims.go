package bistable

import (
	"slices"

	"fpflow/experiments/internal/rules"
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
)

var claims = []lab.Claim{{
	ID: "bistable-w1", Section: "10.2", Statement: "D is nearer the truth",
	Rule: "the ratio D/S of W1 to S∞ is under 1 at each N, averaged and final, with D's mean over M",
	Cells: func(data lab.Data) []claim.Cell {
		return append(rules.DWins(data, "w1_avg", "w1_final"), claim.Asides(rules.DWins(data, "w1_exact_avg", "w1_gibbs_final")...)...)
	},
}, {
	ID: "bistable-500", Section: "10.2", Statement: "D with 500 beats S with 2500",
	Rule: "the ratio of their time-averaged W1 to S∞ is under 1",
	Cells: func(data lab.Data) []claim.Cell {
		sweep := data.Table("sweep")
		few, many := rules.Ends(sweep, "n")
		cell := func(metric string) claim.Cell {
			d, s := rules.D(sweep, "metric", metric, "n", few), rules.S(sweep, "metric", metric, "n", many)
			return claim.Unpaired(claim.MeanRatio, d, s).Below(1, "%s", metric)
		}
		return append([]claim.Cell{cell("w1_avg")}, claim.Asides(cell("w1_exact_avg"))...)
	},
}, {
	ID: "bistable-symmetry", Section: "10.2", Statement: "D keeps the wells balanced",
	Rule:  "the ratio D/S of the right well's time-averaged distance from half the mass is under 1, at each N",
	Cells: func(data lab.Data) []claim.Cell { return rules.DWins(data, "imbalance_avg") },
}, {
	ID: "bistable-inducing", Section: "10.2", Statement: "M matters only at large N",
	Rule: "time-averaged W1 with M = 200 against M = 50 is within 10% at N = 500, and better by over 10% at N = 2500",
	Cells: func(data lab.Data) []claim.Cell {
		cells := func(table, metric string) []claim.Cell {
			few, many := rules.Ends(data.Table(table), "n")
			return []claim.Cell{
				rules.InducingGain(data.Table(table), metric, few).Between(0.9, 1.1, "%s, %s, N = %g", table, metric, few),
				rules.InducingGain(data.Table(table), metric, many).Below(0.9, "%s, %s, N = %g", table, metric, many),
			}
		}
		return append(cells("sweep", "w1_avg"), claim.Asides(slices.Concat(cells("sweep", "w1_exact_avg"), cells("control", "w1_avg"))...)...)
	},
}, rules.Smooth("bistable")}
