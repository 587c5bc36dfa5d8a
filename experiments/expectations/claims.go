package expectations

import (
	"slices"

	"fpflow/experiments/lab"
	"fpflow/internal/claim"
	"fpflow/internal/table"
)

var claims = []lab.Claim{{
	ID: "remainder", Section: "6", Statement: "Δ = 0 when ∇h is in the span",
	Rule: "for each power h, the largest relative Δ is under 1e-8 over all polynomial bases that span h′",
	Cells: func(data lab.Data) (cells []claim.Cell) {
		rows := data.Table("remainders").Where("family", "polynomial")
		for _, power := range rows.Levels("power")[1:] {
			spanned := rows.Where("power", power).Between("parameter", power-1, 100)
			cells = append(cells, claim.Exact(slices.Max(spanned.Floats("remainder"))).Below(1e-8, "h = x^%g", power))
		}
		return cells
	},
}}

func summarise(data lab.Data) *table.Table {
	summary := table.New("", "relative Δ for h", "degree 1", "degree 3", "degree 5", "full kernel, λ = 0.001", "sparse, λ = 0.001")
	for _, h := range data.Table("remainders").Labels("h") {
		mean := func(family string, parameter float64) string {
			return claim.Number(data.Table("remainders").Where("h", h, "family", family, "parameter", parameter).Mean("remainder"))
		}
		summary.Add(h, mean("polynomial", 1), mean("polynomial", 3), mean("polynomial", 5), mean("full kernel", 0.001), mean("sparse kernel", 0.001))
	}
	return summary
}
