package estimators

import (
	"slices"

	"fpflow/experiments/internal/rules"
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
	"fpflow/internal/table"
)

var claims = []lab.Claim{{
	ID: "reference-free", Section: "5.1, 5.2", Where: "Section 5.1, paragraph 2; Section 5.2, after the particle dynamics",
	Statement: "On a Gaussian mixture, the reference function r does not change the estimated score if the features span it, or as the regularisation λ tends to zero",
	Rule:      "the relative change is at rounding level with r in the span, and under 10% for the full kernel at the least λ",
	Cells: func(data lab.Data) []claim.Cell {
		spanned := slices.Max(data.Table("reference").Where("estimator", "r in the span").Floats("change"))
		kernel := data.Table("reference").Where("estimator", "full kernel")
		lambdas := kernel.Levels("lambda")
		change := func(i int) []float64 { return kernel.Where("lambda", lambdas[i]).ByRep("change") }
		cells := []claim.Cell{
			claim.Exact(spanned).Below(rules.Rounding, "r in the span"),
			claim.Mean(change(0)).Below(rules.Negligible, "full kernel, λ = %s", claim.Number(lambdas[0])),
		}
		for i := 1; i < len(lambdas); i++ {
			fall := claim.Ratio(change(i-1), change(i)).Below(1, "change at λ = %s over that at %s", claim.Number(lambdas[i-1]), claim.Number(lambdas[i]))
			cells = append(cells, claim.Asides(fall)...)
		}
		return cells
	},
}, {
	ID: "gradient-field", Section: "7.3", Where: "Section 7.3, the last paragraph", Kind: claim.Ours,
	Statement: "On three densities, the estimator of the score as a gradient is about as accurate as the paper's sparse estimator, by RMS error",
	Rule:      "its error is under twice the sparse estimator's, for each density and N",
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
