package estimators

import (
	"slices"

	"fpflow/experiments/internal/rules"
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
	"fpflow/internal/table"
)

var claims = []lab.Claim{{
	ID: "reference-free", Section: "5.1, 5.2", Statement: "r drops out in the span, and as λ → 0",
	Rule: "with r in the span the estimate changes by under 1e-8, and the full kernel's change falls with each step down in λ",
	Cells: func(data lab.Data) []claim.Cell {
		rows := data.Table("reference")
		cells := []claim.Cell{claim.Exact(slices.Max(rows.Where("estimator", "r in the span").Floats("change"))).Below(1e-8, "r in the span")}
		rows = rows.Where("estimator", "full kernel")
		lambdas := rows.Levels("lambda")
		for i, lambda := range lambdas[1:] {
			fall := claim.Ratio(rows.Where("lambda", lambdas[i]).ByRep("change"), rows.Where("lambda", lambda).ByRep("change"))
			cells = append(cells, fall.Below(1, "λ = %s over λ = %s", claim.Number(lambdas[i]), claim.Number(lambda)))
		}
		return cells
	},
}, {
	ID: "gradient-field", Section: "7.3", Statement: "The potential form estimates the same score",
	Rule: "its error is under twice the sparse estimator's, for each density and N",
	Cells: func(data lab.Data) (cells []claim.Cell) {
		for _, density := range data.Table("errors").Labels("density") {
			for _, n := range data.Table("errors").Levels("n") {
				rows := data.Table("errors").Where("density", density, "n", n)
				ratio := claim.Ratio(rows.Where("estimator", "gradient field").ByRep("error"), rows.Where("estimator", "sparse kernel").ByRep("error"))
				cells = append(cells, ratio.Below(2, "%s, N = %g", density, n))
			}
		}
		return cells
	},
}}

func summarise(data lab.Data) *table.Table {
	_, n := rules.Ends(data.Table("errors"), "n")
	densities := data.Table("errors").Labels("density")
	summary := table.New("", append([]string{"error at N = " + table.Format(n)}, densities...)...)
	for _, name := range data.Table("errors").Labels("estimator") {
		row := []any{name}
		for _, density := range densities {
			row = append(row, claim.Number(data.Table("errors").Where("n", n, "estimator", name, "density", density).Mean("error")))
		}
		summary.Add(row...)
	}
	return summary
}
