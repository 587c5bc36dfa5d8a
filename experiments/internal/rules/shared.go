package rules

import (
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
)

// Smooth is one system's share of the claim on smooth cumulants.
func Smooth(system string) lab.Claim {
	return lab.Claim{
		ID: "smooth-cumulants", Section: "10", Where: "Section 11, paragraph 2; Figures 1c, 3b, 4c, 6a, 7c and 8b",
		Statement: "On six systems, the particles' cumulants fluctuate less in time than those of as many Monte Carlo paths",
		Rule:      "the particles' RMS second difference from step to step, over Monte Carlo's, is under 1 for each system and cumulant",
		Cells: func(data lab.Data) (cells []claim.Cell) {
			var tighter []claim.Cell
			for _, name := range study.CumulantNames {
				ratio := Ratio(data.Table("roughness"), "cumulant", name)
				cells = append(cells, ratio.Below(Better, "%s, %s", system, Words(name)))
				tighter = append(tighter, ratio.Below(0.2, "%s, %s, by our tighter bound", system, Words(name)))
			}
			return append(cells, claim.Asides(tighter...)...)
		},
	}
}

// Steady is one system's share of the claim on the variance between repetitions. Its cells come from Dispersion.
// The 2-D Ornstein–Uhlenbeck process has a claim of its own, and is not counted again.
func Steady(system string, cells func(lab.Data) []claim.Cell) lab.Claim {
	return lab.Claim{
		ID: "smaller-variance", Section: "11", Where: "Section 11, paragraph 2",
		Statement: "On the nonlinear systems and in 3 to 5 dimensions, the particles' error varies less between repetitions than Monte Carlo's",
		Rule:      "the standard deviation of the particles' distance to the truth, over Monte Carlo's, is under 1 for each system, measure and N",
		Cells: func(data lab.Data) []claim.Cell {
			own := cells(data)
			for i := range own {
				own[i].Label = system + ", " + own[i].Label
			}
			return own
		},
	}
}

// SteadyW1 is Steady for a sweep of Wasserstein distances.
func SteadyW1(system string) lab.Claim {
	return Steady(system, func(data lab.Data) []claim.Cell { return EachN(data, Dispersion, Better, "w1_avg", "w1_final") })
}
