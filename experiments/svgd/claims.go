package svgd

import (
	"math"
	"slices"

	"fpflow/experiments/internal/rules"
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
	"fpflow/internal/table"
)

var claims = []lab.Claim{{
	ID: "svgd-limit", Section: "7.2", Where: "Section 7.2",
	Statement: "In the double well, the flow tends to Stein variational gradient descent (SVGD) as the regularisation λ grows, and rests where SVGD rests",
	Rule:      "the distance to SVGD's particles at the largest λ is under 10% of that at the least; at SVGD's fixed point the flow's speed is at rounding level",
	Cells: func(data lab.Data) []claim.Cell {
		distance := func(lambda float64) []float64 { return data.Table("limit").Where("lambda", lambda).ByRep("distance") }
		least, most := rules.Ends(data.Table("limit"), "lambda")
		large := data.Table("limit").Between("lambda", 1000, math.Inf(1)).Levels("lambda")
		var distances [][]float64
		for _, lambda := range large {
			distances = append(distances, distance(lambda))
		}
		exponent := claim.Paired(claim.Exponent(large), distances...).Between(-1.1, -0.9, "exponent of the distance in λ, by our own bound")
		return append([]claim.Cell{
			claim.Ratio(distance(most), distance(least)).Below(rules.Negligible, "distance at λ = %s over that at %s", claim.Number(most), claim.Number(least)),
			claim.Exact(slices.Max(data.Table("rest").Floats("speed"))).Below(rules.Rounding, "largest speed at rest, over that at the start"),
		}, claim.Asides(exponent)...)
	},
}}

func summarise(data lab.Data) *table.Table {
	summary := table.New("", "dynamics", "speed at SVGD's fixed point", "steps to relax")
	for _, lambda := range data.Table("work").Levels("lambda") {
		name := "λ = " + claim.Number(lambda)
		if lambda == 0 {
			name = "SVGD"
		}
		summary.Add(name, claim.Number(data.Table("rest").Where("lambda", lambda).Mean("speed")), claim.Number(data.Table("work").Where("lambda", lambda).Mean("steps")))
	}
	return summary
}
