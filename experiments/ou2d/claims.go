package ou2d

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"fpflow/experiments/internal/rules"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
	"fpflow/internal/table"
)

var claims = []lab.Claim{{
	ID: "ou-w1", Section: "10.1", Statement: "D is nearer the truth than S",
	Rule:  "the W1 ratio D/S is under 1 at each N, averaged and final, with D's mean over M",
	Cells: func(data lab.Data) []claim.Cell { return rules.DWins(data, "w1_avg", "w1_final") },
}, {
	ID: "ou-converge", Section: "10.1", Statement: "The two approach as N grows",
	Rule: "the gap in W1 between S and D at the largest N, over that at the smallest, is under 1",
	Cells: func(data lab.Data) (cells []claim.Cell) {
		few, many := rules.Ends(data.Table("sweep"), "n")
		for _, metric := range distances {
			gap := func(n float64) []float64 {
				rows := data.Table("sweep").Where("metric", metric, "n", n)
				s := rules.S(rows)
				return floats.SubTo(s, s, rules.D(rows))
			}
			size := func(s [][]float64) float64 { return math.Abs(claim.MeanRatio(s)) }
			cells = append(cells, claim.Paired(size, gap(many), gap(few)).Below(1, "%s", metric))
		}
		return cells
	},
}, {
	ID: "ou-spread", Section: "10.1", Statement: "D varies less between repetitions",
	Rule: "the ratio D/S of the standard deviations of W1 is under 1 at each N, with D's variance pooled over M",
	Cells: eachN(func(rows *table.Table) claim.Estimate {
		return claim.Paired(func(s [][]float64) float64 {
			pooled := 0.0
			for _, d := range s[1:] {
				pooled += stat.Variance(d, nil) / float64(len(s)-1)
			}
			return math.Sqrt(pooled / stat.Variance(s[0], nil))
		}, append([][]float64{rules.S(rows)}, byM(rows)...)...)
	}, 1),
}, {
	ID: "ou-moments", Section: "10.1", Statement: "D has better means and covariances",
	Rule:  "the ratio D/S of the time-averaged errors is under 1 at each N",
	Cells: func(data lab.Data) []claim.Cell { return rules.DWins(data, "mean_error_avg", "cov_error_avg") },
}, {
	ID: "ou-inducing", Section: "10.1", Statement: "M hardly matters",
	Rule:  "across M, the largest mean W1 is within 10% of the smallest, at each N",
	Cells: eachN(func(rows *table.Table) claim.Estimate { return claim.Paired(claim.Spread, byM(rows)...) }, 1.1),
}, rules.Smooth("OU")}

var distances = []string{"w1_avg", "w1_final"}

func eachN(measure func(*table.Table) claim.Estimate, limit float64) func(lab.Data) []claim.Cell {
	return func(data lab.Data) (cells []claim.Cell) {
		for _, metric := range distances {
			for _, n := range data.Table("sweep").Levels("n") {
				cells = append(cells, measure(data.Table("sweep").Where("metric", metric, "n", n)).Below(limit, "%s, N = %g", metric, n))
			}
		}
		return cells
	}
}

func byM(rows *table.Table) (samples [][]float64) {
	for _, m := range rows.Where("method", study.Deterministic).Levels("m") {
		samples = append(samples, rules.D(rows, "m", m))
	}
	return samples
}

// summariseRun gives each cumulant's mean absolute error over time.
func summariseRun(data lab.Data) *table.Table {
	summary := table.New("", "error of", "D", "S", "D/S")
	for _, name := range study.CumulantNames {
		column := func(method string) []float64 { return data.Table("cumulants").Where("method", method).Floats(name) }
		meanError := func(method string) []float64 {
			truth := column(study.Analytic)
			return []float64{floats.Distance(column(method), truth, 1) / float64(len(truth))}
		}
		summary.Add(append([]any{name}, rules.Versus(meanError(study.Deterministic), meanError(study.Stochastic))...)...)
	}
	return summary
}
