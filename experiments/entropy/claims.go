package entropy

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
	ID: "entropy-rate", Section: "4.1", Where: "Section 4.1, the last equation",
	Statement: "On three linear systems, the estimator's minimised cost gives the entropy rate, against closed forms",
	Rule:      "the largest error over time at least halves from N = 250 to N = 4000, for each system",
	Cells: func(data lab.Data) []claim.Cell {
		return append(converges(data, "rate"), claim.Asides(sizes(data, "rate", 0.1, " from t = 0.1")...)...)
	},
}, {
	ID: "relative-entropy", Section: "7.1, 9", Where: "Section 7.1, the last equation; Section 9, the last equation",
	Statement: "On three linear systems, the integral of the particles' squared speed gives the relative entropy, against closed forms",
	Rule:      "the largest error over time at least halves from N = 250 to N = 4000, for each system",
	Cells:     func(data lab.Data) []claim.Cell { return converges(data, "relative") },
}}

// converges has each system's error over that with a sixteenth of the particles, and beside them the errors' sizes.
func converges(data lab.Data, column string) (cells []claim.Cell) {
	if !rules.Has(data, "fewer") {
		return rules.StandIns(sizes(data, column, 0, "")...)
	}
	for _, system := range data.Table("entropy").Labels("system") {
		many, few := worstErrors(data, "entropy", system, column, 0), worstErrors(data, "fewer", system, column, 0)
		cells = append(cells, claim.Unpaired(claim.MeanRatio, many, few).Below(rules.Converges, "%s, error left at 16 times the N", system))
	}
	return append(cells, claim.Asides(sizes(data, column, 0, "")...)...)
}

// sizes has each system's largest error from some time on, against a bound of our own.
func sizes(data lab.Data, column string, from float64, suffix string) (cells []claim.Cell) {
	for _, system := range data.Table("entropy").Labels("system") {
		size := claim.Mean(worstErrors(data, "entropy", system, column, from))
		cells = append(cells, size.Below(0.05, "%s, error over the peak%s, by our own bound", system, suffix))
	}
	return cells
}

// worstErrors has each repetition's largest error from some time on, over the truth's peak. For KL, that is its start value.
func worstErrors(data lab.Data, table, system, column string, from float64) (errors []float64) {
	analytic := data.Table("entropy").Where("system", system, "method", study.Analytic)
	peak := floats.Norm(analytic.Floats(column), math.Inf(1))
	truth := analytic.Between("t", from, math.Inf(1)).Floats(column)
	runs := data.Table(table).Where("system", system, "method", study.Deterministic).Between("t", from, math.Inf(1))
	for _, rep := range runs.Levels("rep") {
		errors = append(errors, floats.Distance(runs.Where("rep", rep).Floats(column), truth, math.Inf(1))/peak)
	}
	return errors
}

func summarise(data lab.Data) *table.Table {
	summary := table.New("", "largest error over the peak", "rate", "production", "relative entropy")
	for _, system := range data.Table("entropy").Labels("system") {
		row := []any{system}
		for _, column := range []string{"rate", "production", "relative"} {
			row = append(row, claim.Number(stat.Mean(worstErrors(data, "entropy", system, column, 0), nil)))
		}
		summary.Add(row...)
	}
	return summary
}
