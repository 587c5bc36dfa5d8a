package cost

import (
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
	"fpflow/internal/table"
)

var claims = []lab.Claim{{
	ID: "complexity", Section: "App. G", Statement: "An evaluation costs O(N·M²)",
	Rule: "the fitted exponents of the dense path are at most 1.2 in N and 2.2 in M",
	Cells: func(data lab.Data) []claim.Cell {
		exponent := func(path, varied string) claim.Estimate {
			rows := data.Table("scaling").Where("path", path, "varied", varied)
			var times [][]float64
			for _, level := range rows.Levels(varied) {
				times = append(times, rows.Where(varied, level).ByRep("seconds"))
			}
			return claim.Paired(claim.Exponent(rows.Levels(varied)), times...)
		}
		return append(
			[]claim.Cell{exponent("dense", "n").Below(1.2, "N"), exponent("dense", "m").Below(2.2, "M")},
			claim.Asides(exponent("low-rank", "n").Below(1.2, "N, low-rank path"), exponent("low-rank", "m").Below(2.2, "M, low-rank path"))...)
	},
}}

func summarise(data lab.Data) *table.Table {
	summary := table.New("", "system", "auto's error", "auto, s", "Monte Carlo, s", "ratio", "Monte Carlo's best")
	for _, system := range data.Table("errors").Labels("system") {
		m := matchAuto(data, system)
		seconds := claim.Number(m.seconds)
		if m.extrapolated {
			seconds += " (extrapolated)"
		}
		summary.Add(system, claim.Number(m.auto.error), claim.Number(m.auto.seconds), seconds, claim.Number(m.seconds/m.auto.seconds), m.from.variant)
	}
	return summary
}
