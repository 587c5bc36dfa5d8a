package langevin

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"fpflow/experiments/internal/rules"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
	"fpflow/internal/table"
)

// claims returns one potential's share of the claims on both.
func claims(potential string) []lab.Claim {
	measured := func(data lab.Data, metric string) claim.Estimate {
		return claim.Mean(rules.D(data.Table("checks"), "metric", metric))
	}
	return []lab.Claim{{
		ID: "langevin-stationary", Section: "10.5", Statement: "The law tends to Maxwell–Boltzmann",
		Rule: "at T, second moments are within 2% of their limits and fourth moments within 5%, for each potential",
		Cells: func(data lab.Data) []claim.Cell {
			return []claim.Cell{
				measured(data, "x2").Between(0.98, 1.02, "%s, ⟨X²⟩", potential), measured(data, "v2").Between(0.98, 1.02, "%s, ⟨V²⟩", potential),
				measured(data, "x4").Between(0.95, 1.05, "%s, ⟨X⁴⟩", potential), measured(data, "v4").Between(0.95, 1.05, "%s, ⟨V⁴⟩", potential),
			}
		},
	}, {
		ID: "langevin-energy", Section: "9, 10.5", Statement: "Each particle keeps its energy",
		Rule: "the median change over the last time unit is under 5% of σ²/2γ, for each potential",
		Cells: func(data lab.Data) []claim.Cell {
			return []claim.Cell{measured(data, "energy_change").Below(0.05, "%s", potential)}
		},
	}, {
		ID: "langevin-cancel", Section: "9, 10.5", Statement: "Friction and score cancel",
		Rule: "at T, the RMS of their sum is under 10% of the RMS of γV, for each potential",
		Cells: func(data lab.Data) []claim.Cell {
			return []claim.Cell{measured(data, "residual").Below(0.1, "%s", potential)}
		},
	}, {
		ID: "langevin-kinetic", Section: "App. A.4", Statement: "½⟨V²⟩ tends to σ²/2γ, as printed",
		Rule: "at T their ratio is within 2% of 1, for each potential",
		Cells: func(data lab.Data) []claim.Cell {
			kinetic := rules.D(data.Table("checks"), "metric", "v2")
			floats.Scale(0.5, kinetic)
			return []claim.Cell{claim.Mean(kinetic).Between(0.98, 1.02, "%s", potential)}
		},
	}, {
		ID: "langevin-equipartition", Section: "App. A.4", Statement: "⟨V²⟩ tends to σ²/2γ, as corrected",
		Rule: "at T their ratio is within 2% of 1, for each potential",
		Cells: func(data lab.Data) []claim.Cell {
			return []claim.Cell{measured(data, "v2").Between(0.98, 1.02, "%s", potential)}
		},
	}, rules.Smooth(potential + " Langevin")}
}

var transient = lab.Claim{
	ID: "langevin-transient", Section: "10.5", Statement: "D follows the transient",
	Rule: "each marginal's W1 to S∞ at t = 0.6 is at most 1.5 times S's",
	Cells: func(data lab.Data) (cells []claim.Cell) {
		for _, variable := range []string{"x", "v"} {
			cells = append(cells, rules.Ratio(data.Table("checks"), "metric", "w1_"+variable).Below(1.5, "%s", variable))
		}
		return cells
	},
}

func summarise(data lab.Data) *table.Table {
	summary := table.New("", "at T", "D", "S")
	for _, row := range [][2]string{
		{"x2", "⟨X²⟩ over its limit"}, {"v2", "⟨V²⟩ over its limit"}, {"x4", "⟨X⁴⟩ over its limit"}, {"v4", "⟨V⁴⟩ over its limit"},
		{"energy_change", "median energy change in a time unit, over σ²/2γ"},
	} {
		mean := func(method string) string {
			return fmt.Sprintf("%.4f", data.Table("checks").Where("metric", row[0], "method", method).Mean("value"))
		}
		summary.Add(row[1], mean(study.Deterministic), mean(study.Stochastic))
	}
	return summary
}
