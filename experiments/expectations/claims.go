package expectations

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpflow/experiments/internal/rules"
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
	"fpflow/internal/table"
)

var claims = []lab.Claim{{
	ID: "remainder", Section: "6", Where: "Section 6, the last paragraph",
	Statement: "In the double well, the particles' mean of a function h changes at exactly the true rate when the estimator's features span the slope of h",
	Rule:      "for each power h, the relative remainder Δ is at rounding level in every polynomial basis that spans its slope",
	Cells: func(data lab.Data) (cells []claim.Cell) {
		rows := data.Table("remainders").Where("family", "polynomial")
		for _, power := range rows.Levels("power")[1:] {
			spanned := rows.Where("power", power).Between("parameter", power-1, 100)
			cells = append(cells, claim.Exact(slices.Max(spanned.Floats("remainder"))).Below(rules.Rounding, "h = x^%g", power))
		}
		return cells
	},
}, {
	ID: "remainder-formula", Section: "6", Where: "Section 6, the formula for Δ",
	Statement: "In the double well, the paper's formula for the remainder Δ equals the remainder measured from the particles' velocities",
	Rule:      "their largest difference, relative to the diffusion term, is at rounding level for each h, over all polynomial degrees and all λ of the full kernel",
	Cells: func(data lab.Data) (cells []claim.Cell) {
		if !rules.Has(data, "formula") {
			return nil
		}
		for _, family := range data.Table("formula").Labels("family") {
			for _, h := range data.Table("formula").Labels("h") {
				rows := data.Table("formula").Where("family", family, "h", h)
				gap := floats.Distance(rows.Floats("measured"), rows.Floats("formula"), math.Inf(1))
				cells = append(cells, claim.Exact(gap).Below(storedRounding, "%s, h = %s", family, h))
			}
		}
		return cells
	},
}}

// storedRounding is ten units in the eighth digit, the last that a table keeps of a remainder near 1.
const storedRounding = 1e-6

func summarise(data lab.Data) *table.Table {
	all, summary := data.Table("remainders"), table.New("", "relative Δ for h")
	var columns []*table.Table
	addColumns := func(family, heading string, parameters ...float64) {
		rows := all.Where("family", family)
		for _, parameter := range rules.Nearest(rows, "parameter", parameters...) {
			summary.Columns = append(summary.Columns, heading+table.Format(parameter))
			columns = append(columns, rows.Where("parameter", parameter))
		}
	}
	addColumns("polynomial", "degree ", 1, 3, 5)
	addColumns("full kernel", "full kernel, λ = ", 0.001)
	addColumns("sparse kernel", "sparse, λ = ", 0.001)
	for _, h := range all.Labels("h") {
		row := []any{h}
		for _, column := range columns {
			row = append(row, claim.Number(column.Where("h", h).Mean("remainder")))
		}
		summary.Add(row...)
	}
	return summary
}
