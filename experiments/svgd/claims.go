package svgd

import (
	"math"
	"slices"

	"fpflow/experiments/lab"
	"fpflow/internal/claim"
	"fpflow/internal/table"
)

var claims = []lab.Claim{{
	ID: "svgd-limit", Section: "7.2", Statement: "Large λ gives SVGD; fixed points agree",
	Rule: "from λ = 1000 up, the distance falls with an exponent within 10% of −1; at SVGD's fixed point the speed is under 1e-8 of that at the start",
	Cells: func(data lab.Data) []claim.Cell {
		rows := data.Table("limit").Between("lambda", 1000, math.Inf(1))
		var distances [][]float64
		for _, lambda := range rows.Levels("lambda") {
			distances = append(distances, rows.Where("lambda", lambda).ByRep("distance"))
		}
		return []claim.Cell{
			claim.Paired(claim.Exponent(rows.Levels("lambda")), distances...).Between(-1.1, -0.9, "exponent in λ"),
			claim.Exact(slices.Max(data.Table("rest").Floats("speed"))).Below(1e-8, "largest speed at rest"),
		}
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
