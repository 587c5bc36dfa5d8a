package entropy

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
	"fpflow/internal/table"
)

var claims = []lab.Claim{{
	ID: "entropy-rate", Section: "4.1", Statement: "The estimator gives the entropy rate",
	Rule: "the largest error over time is under 5% of the peak rate, for each system",
	Cells: func(data lab.Data) []claim.Cell {
		return append(eachSystem(data, "rate", 0, ""), claim.Asides(eachSystem(data, "rate", 0.1, ", from t = 0.1")...)...)
	},
}, {
	ID: "relative-entropy", Section: "7.1, 9", Statement: "The speed integral gives the relative entropy",
	Rule:  "the largest error over time is under 5% of the start value, for each system",
	Cells: func(data lab.Data) []claim.Cell { return eachSystem(data, "relative", 0, "") },
}}

func eachSystem(data lab.Data, column string, from float64, suffix string) (cells []claim.Cell) {
	for _, system := range data.Table("entropy").Labels("system") {
		cells = append(cells, worstError(data, system, column, from).Below(0.05, "%s%s", system, suffix))
	}
	return cells
}

// worstError is a repetition's largest error from some time on, over the truth's peak. For KL, that is its start value.
func worstError(data lab.Data, system, column string, from float64) claim.Estimate {
	rows := data.Table("entropy").Where("system", system)
	peak := floats.Norm(rows.Where("method", study.Analytic).Floats(column), math.Inf(1))
	rows = rows.Between("t", from, math.Inf(1))
	truth, runs := rows.Where("method", study.Analytic).Floats(column), rows.Where("method", study.Deterministic)
	var errors []float64
	for _, rep := range runs.Levels("rep") {
		errors = append(errors, floats.Distance(runs.Where("rep", rep).Floats(column), truth, math.Inf(1))/peak)
	}
	return claim.Mean(errors)
}

func summarise(data lab.Data) *table.Table {
	summary := table.New("", "largest error over the peak", "rate", "production", "relative entropy")
	for _, system := range data.Table("entropy").Labels("system") {
		row := []any{system}
		for _, column := range []string{"rate", "production", "relative"} {
			row = append(row, claim.Number(worstError(data, system, column, 0).Value))
		}
		summary.Add(row...)
	}
	return summary
}
