package highdim

import (
	"fpflow/experiments/internal/rules"
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
	"fpflow/internal/table"
)

// hundredfold is the paper's "two orders of magnitude", as a ratio.
const hundredfold = 0.01

var claims = []lab.Claim{{
	ID: "highdim-kl-bound", Section: "10.4", Where: "Section 10.4, paragraph 2; Figure 5a, d",
	Statement: "On Ornstein–Uhlenbeck processes in 2 to 5 dimensions, the particles' KL divergence from the true law stays under 0.01",
	Rule:      "the mean KL is under 0.01 for each dimension and N, both over time and at the end",
	Cells: func(data lab.Data) []claim.Cell {
		return everywhere(data, func(rows *table.Table) claim.Estimate { return claim.Mean(rules.D(rows)) }, 0.01, "kl_avg", "kl_final")
	},
}, {
	ID: "highdim-kl", Section: "10.4", Where: "Section 10.4, paragraph 2; Figure 5a, d", Cause: claim.Contradicted,
	Statement: "On Ornstein–Uhlenbeck processes in 2 to 5 dimensions, the particles have a smaller KL divergence than as many Monte Carlo paths",
	Rule:      "the particles' KL over Monte Carlo's is under 1 for each dimension and N, both over time and at the end",
	Cells: func(data lab.Data) []claim.Cell {
		_, many := rules.Ends(data.Table("sweep"), "n")
		return append(everywhere(data, ratio, rules.Better, "kl_avg", "kl_final"), controlCells(data, "kl_final", many, rules.Better)...)
	},
}, {
	ID: "highdim-500", Section: "10.4", Where: "Section 10.4, paragraph 2; Figure 5a, d",
	Statement: "On the 5-D Ornstein–Uhlenbeck process, 500 particles have about the KL divergence of 6500 Monte Carlo paths",
	Rule:      "the two are within a factor 2, both over time and at the end",
	Cells:     fewAgainstMany("kl", rules.Comparable),
}, {
	ID: "highdim-mean-transient", Section: "10.4", Where: "Section 10.4, paragraph 3; Figure 5b",
	Statement: "On Ornstein–Uhlenbeck processes in 2 to 5 dimensions, the particles' mean has a smaller error over time than that of as many Monte Carlo paths",
	Rule:      "the particles' error over Monte Carlo's is under 1 for each dimension and N",
	Cells:     func(data lab.Data) []claim.Cell { return everywhere(data, ratio, rules.Better, "mean_error_avg") },
}, {
	ID: "highdim-mean", Section: "10.4", Where: "Section 10.4, paragraph 3; Figure 5e", Cause: claim.Contradicted,
	Statement: "On Ornstein–Uhlenbeck processes in 2 to 5 dimensions, the stationary mean of few particles is over 100 times as accurate as that of as many Monte Carlo paths",
	Rule:      "the particles' final error of the mean, over Monte Carlo's, is under 0.01 at N = 500 in each dimension",
	Cells: func(data lab.Data) (cells []claim.Cell) {
		rows := rules.Metric(data.Table("sweep"), "mean_error_final")
		few, many := rules.Ends(rows, "n")
		atN := func(n float64) (cells []claim.Cell) {
			for _, dim := range rows.Levels("dim") {
				cells = append(cells, rules.Ratio(rows, "dim", dim, "n", n).Below(hundredfold, "%g-D, N = %g", dim, n))
			}
			return cells
		}
		cells = append(atN(few), claim.Asides(atN(many)...)...)
		return append(cells, controlCells(data, "mean_error_final", few, hundredfold)...)
	},
}, {
	ID: "highdim-decay", Section: "10.4", Where: "Section 10.4, paragraph 4; Figure 5a, c, d, f",
	Statement: "On Ornstein–Uhlenbeck processes, the particles' KL divergence and error of the covariance grow with the dimension",
	Rule:      "each, as a mean over N, rises at every step from 2 to 5 dimensions, both over time and at the end",
	Cells: func(data lab.Data) (cells []claim.Cell) {
		for _, metric := range []string{"kl_avg", "kl_final", "cov_error_avg", "cov_error_final"} {
			rows := rules.Metric(data.Table("sweep"), metric)
			dims := rows.Levels("dim")
			for i, dim := range dims[1:] {
				rise := claim.Unpaired(claim.MeanRatio, rules.D(rows, "dim", dim), rules.D(rows, "dim", dims[i]))
				cells = append(cells, rise.Above(1, "%s, %g-D over %g-D", rules.Words(metric), dim, dims[i]))
			}
		}
		return cells
	},
}, {
	ID: "highdim-covariance", Section: "10.4", Where: "Section 10.4, paragraph 4; Figure 5c, f",
	Statement: "On the 5-D Ornstein–Uhlenbeck process, the covariances of 500 particles and of 6500 Monte Carlo paths have errors of the same order of magnitude",
	Rule:      "the two are within a factor 10, both over time and at the end",
	Cells: func(data lab.Data) []claim.Cell {
		return append(fewAgainstMany("cov_error", rules.SameOrder)(data), claim.Asides(atEqualN(data)...)...)
	},
}, rules.Steady("Ornstein–Uhlenbeck", steadiness)}

func ratio(rows *table.Table) claim.Estimate { return rules.Ratio(rows) }

// everywhere has a cell for each metric, dimension and N.
func everywhere(data lab.Data, estimate func(*table.Table) claim.Estimate, limit float64, metrics ...string) (cells []claim.Cell) {
	for _, metric := range metrics {
		rows := rules.Metric(data.Table("sweep"), metric)
		for _, dim := range rows.Levels("dim") {
			for _, n := range rows.Levels("n") {
				cells = append(cells, estimate(rows.Where("dim", dim, "n", n)).Below(limit, "%s, %g-D, N = %g", rules.Words(metric), dim, n))
			}
		}
	}
	return cells
}

// atEqualN compares the covariances in the highest dimension. The paper does not say that D's is the better there.
func atEqualN(data lab.Data) (cells []claim.Cell) {
	_, dim := rules.Ends(data.Table("sweep"), "dim")
	rows := rules.Metric(data.Table("sweep"), "cov_error_avg").Where("dim", dim)
	for _, n := range rows.Levels("n") {
		cells = append(cells, rules.Ratio(rows, "n", n).Below(rules.Better, "error over time with N = %g for both", n))
	}
	return cells
}

// steadiness takes only the least and the greatest N, so that this figure does not outvote the other systems.
// It leaves out the first dimension, for which Figure 2 stands.
func steadiness(data lab.Data) (cells []claim.Cell) {
	few, many := rules.Ends(data.Table("sweep"), "n")
	for _, metric := range []string{"kl_avg", "kl_final"} {
		rows := rules.Metric(data.Table("sweep"), metric)
		for _, dim := range rows.Levels("dim")[1:] {
			for _, n := range []float64{few, many} {
				cells = append(cells, rules.Dispersion(rows.Where("dim", dim, "n", n)).Below(rules.Better, "%s, %g-D, N = %g", rules.Words(metric), dim, n))
			}
		}
	}
	return cells
}

// fewAgainstMany compares D at the least N with S at the greatest, in the highest dimension.
func fewAgainstMany(name string, factor float64) func(lab.Data) []claim.Cell {
	return func(data lab.Data) (cells []claim.Cell) {
		_, dim := rules.Ends(data.Table("sweep"), "dim")
		few, many := rules.Ends(data.Table("sweep"), "n")
		for _, metric := range []string{name + "_avg", name + "_final"} {
			rows := rules.Metric(data.Table("sweep"), metric).Where("dim", dim)
			estimate := claim.Unpaired(claim.MeanRatio, rules.D(rows, "n", few), rules.S(rows, "n", many))
			cells = append(cells, estimate.Between(1/factor, factor, "%s%s", rules.Words(metric), rules.Instead(few, many, 500, 6500)))
		}
		return cells
	}
}
