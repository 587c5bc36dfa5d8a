package ou2d

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpflow/experiments/internal/rules"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
	"fpflow/internal/table"
)

var claims = []lab.Claim{{
	ID: "ou-w1", Section: "10.1", Where: "Section 10.1, paragraphs 1 and 2; Figure 2a, c",
	Statement: "On the 2-D Ornstein–Uhlenbeck process, the particles are nearer the true law than as many Monte Carlo paths, by Wasserstein distance",
	Rule:      "the particles' distance, as a mean over M, over Monte Carlo's is under 1 at each N, both over time and at the end",
	Cells:     func(data lab.Data) []claim.Cell { return rules.DWins(data, distances...) },
}, {
	ID: "ou-converge", Section: "10.1", Where: "Section 10.1, paragraphs 1 and 2; Figure 2a, c",
	Statement: "On the 2-D Ornstein–Uhlenbeck process, the Wasserstein distances of the particles and of Monte Carlo become comparable as N grows",
	Rule:      "the ratio of the two distances is within a factor 2 at the largest N, and its logarithm is smaller in size there than at the least N",
	Cells: func(data lab.Data) (cells []claim.Cell) {
		least, most := rules.Ends(data.Table("sweep"), "n")
		for _, metric := range distances {
			rows := rules.Metric(data.Table("sweep"), metric)
			few, many := rows.Where("n", least), rows.Where("n", most)
			approach := claim.Paired(func(s [][]float64) float64 {
				return math.Abs(math.Log(claim.MeanRatio(s[:2])) / math.Log(claim.MeanRatio(s[2:])))
			}, rules.D(many), rules.S(many), rules.D(few), rules.S(few))
			cells = append(cells,
				rules.Ratio(many).Between(1.0/rules.Comparable, rules.Comparable, "%s, ratio at N = %g", rules.Words(metric), most),
				approach.Below(rules.Better, "%s, log ratio at N = %g over that at %g", rules.Words(metric), most, least))
		}
		return cells
	},
}, {
	ID: "ou-spread", Section: "10.1", Where: "Section 10.1, paragraphs 1 to 3; Figure 2",
	Statement: "On the 2-D Ornstein–Uhlenbeck process, the particles' errors vary less between repetitions than Monte Carlo's",
	Rule:      "the particles' standard deviation, pooled over M, over Monte Carlo's is under 1 at each N, for the distances and the errors of the moments",
	Cells: func(data lab.Data) []claim.Cell {
		return rules.EachN(data, rules.Dispersion, rules.Better, slices.Concat(distances, moments)...)
	},
}, {
	ID: "ou-moments", Section: "10.1", Where: "Section 10.1, paragraph 3; Figure 2b, d",
	Statement: "On the 2-D Ornstein–Uhlenbeck process, the particles' mean and covariance have smaller errors than those of as many Monte Carlo paths",
	Rule:      "the particles' error over time, over Monte Carlo's, is under 1 at each N",
	Cells:     func(data lab.Data) []claim.Cell { return rules.DWins(data, moments...) },
}, {
	ID: "ou-inducing", Section: "10.1", Where: "Section 10.1, paragraph 4; Figure 2a, c",
	Statement: "On the 2-D Ornstein–Uhlenbeck process, the number of inducing points M hardly changes the particles' Wasserstein distance",
	Rule:      "from M = 50 to 200, the largest mean distance is within 10% of the smallest, at each N",
	Cells: func(data lab.Data) []claim.Cell {
		acrossM := func(rows *table.Table) claim.Estimate { return claim.Paired(claim.Spread, rules.ByM(rows)...) }
		return rules.EachN(data, acrossM, 1+rules.Negligible, distances...)
	},
}, rules.Smooth("2-D Ornstein–Uhlenbeck")}

var distances, moments = []string{"w1_avg", "w1_final"}, []string{"mean_error_avg", "cov_error_avg"}

// summariseRun gives each cumulant's mean absolute error over time.
func summariseRun(data lab.Data) *table.Table {
	summary := table.New("", "error of", "D", "S", "D/S")
	for _, name := range study.CumulantNames {
		column := func(method string) []float64 { return data.Table("cumulants").Where("method", method).Floats(name) }
		meanError := func(method string) []float64 {
			truth := column(study.Analytic)
			return []float64{floats.Distance(column(method), truth, 1) / float64(len(truth))}
		}
		summary.Add(append([]any{rules.Words(name)}, rules.Versus(meanError(study.Deterministic), meanError(study.Stochastic))...)...)
	}
	return summary
}
