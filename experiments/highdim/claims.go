package highdim

import (
	"fpflow/experiments/internal/rules"
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
	"fpflow/internal/table"
)

var claims = []lab.Claim{{
	ID: "highdim-kl-bound", Section: "10.4", Statement: "KL stays under 0.01",
	Rule:  "D's KL is under 0.01 for each dimension and N, averaged and final",
	Cells: everyKL(func(rows *table.Table) claim.Estimate { return claim.Mean(rules.D(rows)) }, 0.01),
}, {
	ID: "highdim-kl", Section: "10.4", Statement: "D beats S",
	Rule: "the KL ratio D/S is under 1 for each dimension and N, averaged and final",
	Cells: func(data lab.Data) []claim.Cell {
		ratio := func(rows *table.Table) claim.Estimate { return rules.Ratio(rows) }
		return append(everyKL(ratio, 1)(data), control(data, "kl_final", 1)...)
	},
}, {
	ID: "highdim-500", Section: "10.4", Statement: "In 5-D, D with 500 equals S with 6500",
	Rule:  "the ratio of their KL is between ½ and 2, averaged and final",
	Cells: fewAgainstMany("kl", 0.5, 2),
}, {
	ID: "highdim-mean", Section: "10.4", Statement: "Stationary means are 100 times better",
	Rule: "the ratio D/S of the final errors of the mean is under 0.01 at N = 500, for each dimension",
	Cells: func(data lab.Data) (cells []claim.Cell) {
		sweep := data.Table("sweep").Where("metric", "mean_error_final")
		few, many := rules.Ends(sweep, "n")
		for _, dim := range sweep.Levels("dim") {
			cells = append(cells, rules.Ratio(sweep, "dim", dim, "n", few).Below(0.01, "%g-D, N = %g", dim, few))
			cells = append(cells, claim.Asides(rules.Ratio(sweep, "dim", dim, "n", many).Below(0.01, "%g-D, N = %g", dim, many))...)
		}
		return append(cells, control(data, "mean_error_final", 0.01)...)
	},
}, {
	ID: "highdim-decay", Section: "10.4", Statement: "Accuracy falls with dimension",
	Rule: "D's KL and covariance error, as means over N, rise at each step in dimension",
	Cells: func(data lab.Data) (cells []claim.Cell) {
		for _, metric := range []string{"kl_avg", "kl_final", "cov_error_avg", "cov_error_final"} {
			rows := data.Table("sweep").Where("metric", metric)
			for _, dim := range rows.Levels("dim")[1:] {
				rise := claim.Unpaired(claim.MeanRatio, rules.D(rows, "dim", dim), rules.D(rows, "dim", dim-1))
				cells = append(cells, rise.Above(1, "%s, %g-D over %g-D", metric, dim, dim-1))
			}
		}
		return cells
	},
}, {
	ID: "highdim-covariance", Section: "10.4", Statement: "In 5-D those two covariances are comparable",
	Rule:  "the covariance error of D with 500 over that of S with 6500 is between 0.1 and 10, averaged and final",
	Cells: fewAgainstMany("cov_error", 0.1, 10),
}}

func everyKL(measure func(*table.Table) claim.Estimate, limit float64) func(lab.Data) []claim.Cell {
	return func(data lab.Data) (cells []claim.Cell) {
		for _, metric := range []string{"kl_avg", "kl_final"} {
			for _, dim := range data.Table("sweep").Levels("dim") {
				rows := data.Table("sweep").Where("metric", metric, "dim", dim)
				for _, n := range rows.Levels("n") {
					cells = append(cells, measure(rows.Where("n", n)).Below(limit, "%s, %g-D, N = %g", metric, dim, n))
				}
			}
		}
		return cells
	}
}

// control has the ratio D/S with more inducing points, in cells that do not count.
func control(data lab.Data, metric string, limit float64) (cells []claim.Cell) {
	rows := data.Table("control").Where("metric", metric)
	for _, n := range rows.Levels("n") {
		cells = append(cells, rules.Ratio(rows, "n", n).Below(limit, "control, N = %g", n))
	}
	return claim.Asides(cells...)
}

// fewAgainstMany compares D at the least N with S at the greatest, in the highest dimension.
func fewAgainstMany(name string, lo, hi float64) func(lab.Data) []claim.Cell {
	return func(data lab.Data) (cells []claim.Cell) {
		_, dim := rules.Ends(data.Table("sweep"), "dim")
		few, many := rules.Ends(data.Table("sweep"), "n")
		for _, metric := range []string{name + "_avg", name + "_final"} {
			rows := data.Table("sweep").Where("metric", metric, "dim", dim)
			cells = append(cells, claim.Unpaired(claim.MeanRatio, rules.D(rows, "n", few), rules.S(rows, "n", many)).Between(lo, hi, "%s", metric))
		}
		return cells
	}
}
