package hyperparams

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"fpflow/experiments/internal/rules"
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
	"fpflow/internal/table"
)

// A parameter that a rule leaves free gives a cell for each of its values.
var claims = []lab.Claim{{
	ID: "hyper-scale", Section: "App. E", Where: "Appendix E, point 1; Figure A1",
	Statement: "For the score of a log-normal law, the length scale l changes the estimator's error more than the regularisation λ or the number of inducing points M",
	Rule:      "the log error, as a mean over the other two settings, has a wider range over l than over λ and over M",
	Cells: func(data lab.Data) (cells []claim.Cell) {
		rows := drawn(data)
		overScale := logErrors(rows, scale)
		for _, other := range []axis{penalty, inducing} {
			ratio := claim.Paired(func(s [][]float64) float64 {
				return span(s[:len(overScale)]) / span(s[len(overScale):])
			}, slices.Concat(overScale, logErrors(rows, other))...)
			cells = append(cells, ratio.Above(1, "l against %s", other.symbol))
		}
		return cells
	},
}, {
	ID: "hyper-under", Section: "App. E", Where: "Appendix E, point 2; Figure A1",
	Statement: "For the score of a log-normal law, too small a length scale gives a larger error than too large a one",
	Rule:      "the error at a tenth of the best length scale, over that at ten times it, is above 1, for each M and λ",
	Cells: func(data lab.Data) (cells []claim.Cell) {
		for _, m := range data.Table("errors").Levels("m") {
			atM := data.Table("errors").Where("m", m)
			for _, lambda := range atM.Levels("lambda") {
				rows := atM.Where("lambda", lambda)
				best, _ := bestScale(rows.Between("l", 0.1, 10))
				ratio := claim.Ratio(errorsAt(rows, "l", best/10), errorsAt(rows, "l", best*10))
				cells = append(cells, ratio.Above(1, "M = %g, λ = %g", m, lambda))
			}
		}
		return cells
	},
}, {
	ID: "hyper-lambda", Section: "App. E", Where: "Appendix E, point 3; Figures A1 and A2",
	Statement: "For the score of a log-normal law, more regularisation lowers the error of too small a length scale",
	Rule:      "at l = 0.1 the error is lower with λ = 1 than with λ = 0.001, for each M",
	Cells: func(data lab.Data) []claim.Cell {
		return each(data, 0.1, inducing, func(rows *table.Table, label string) claim.Cell {
			return claim.Ratio(errorsAt(rows, "lambda", 1), errorsAt(rows, "lambda", 0.001)).Below(1, "%s", label)
		})
	},
}, {
	ID: "hyper-over", Section: "App. E", Where: "Appendix E, point 4; Figure A1",
	Statement: "For the score of a log-normal law, the error at too large a length scale hardly depends on the regularisation or the number of inducing points",
	Rule:      "at l = 5 the largest error is within 10% of the smallest, across λ for each M and across M for each λ",
	Cells: func(data lab.Data) []claim.Cell {
		across := func(varied, fixed axis) []claim.Cell {
			return each(data, 5, fixed, func(rows *table.Table, label string) claim.Cell {
				var samples [][]float64
				for _, level := range rows.Levels(varied.column) {
					samples = append(samples, errorsAt(rows, varied.column, level))
				}
				return claim.Paired(claim.Spread, samples...).Below(1+rules.Negligible, "across %s, %s", varied.symbol, label)
			})
		}
		return slices.Concat(across(penalty, inducing), across(inducing, penalty), claim.Asides(shorterRanges(data)...))
	},
}, {
	ID: "hyper-inducing", Section: "App. E", Where: "Appendix E, point 5; Figure A2, upper left",
	Statement: "For the score of a log-normal law, more inducing points raise the error of too small a length scale",
	Rule:      "at l = 0.1 the error is higher with M = 200 than with M = 10, for each λ",
	Cells: func(data lab.Data) []claim.Cell {
		cells := func(l float64) []claim.Cell {
			return each(data, l, penalty, func(rows *table.Table, label string) claim.Cell {
				return claim.Ratio(errorsAt(rows, "m", 200), errorsAt(rows, "m", 10)).Above(1, "l = %g, %s", l, label)
			})
		}
		return append(cells(0.1), claim.Asides(cells(0.05)...)...)
	},
}}

// shorterRanges shows how far up in λ the error at l = 5 stays within 10%, for the paper's usual M.
func shorterRanges(data lab.Data) (cells []claim.Cell) {
	rows := data.Table("errors").Where("l", 5, "m", 100)
	var samples [][]float64
	for _, lambda := range rows.Levels("lambda") {
		samples = append(samples, errorsAt(rows, "lambda", lambda))
		if len(samples) > 1 {
			cells = append(cells, claim.Paired(claim.Spread, samples...).Below(1+rules.Negligible, "control with λ up to %g only, M = 100", lambda))
		}
	}
	return cells[:max(0, len(cells)-1)] // the whole range is counted already
}

func errorsAt(rows *table.Table, where ...any) []float64 { return rows.Where(where...).ByRep("error") }

// each makes a cell for each level of a parameter, at one length scale.
func each(data lab.Data, l float64, free axis, cell func(rows *table.Table, label string) claim.Cell) (cells []claim.Cell) {
	rows := data.Table("errors").Where("l", l)
	for _, level := range rows.Levels(free.column) {
		cells = append(cells, cell(rows.Where(free.column, level), free.symbol+" = "+table.Format(level)))
	}
	return cells
}

// logErrors returns, for each level of a parameter, each repetition's mean log error.
func logErrors(rows *table.Table, over axis) (samples [][]float64) {
	for _, level := range rows.Levels(over.column) {
		at, byRep := rows.Where(over.column, level), map[float64][]float64{}
		errors := at.Floats("error")
		for i, rep := range at.Floats("rep") {
			byRep[rep] = append(byRep[rep], math.Log(errors[i]))
		}
		var sample []float64
		for _, rep := range at.Levels("rep") {
			sample = append(sample, stat.Mean(byRep[rep], nil))
		}
		samples = append(samples, sample)
	}
	return samples
}

func span(samples [][]float64) float64 {
	means := make([]float64, len(samples))
	for i, sample := range samples {
		means[i] = stat.Mean(sample, nil)
	}
	return floats.Max(means) - floats.Min(means)
}

func bestScale(rows *table.Table) (l, meanError float64) {
	c := rows.Curve("l", "error")
	return c.X[floats.MinIdx(c.Mean)], floats.Min(c.Mean)
}

// summarise gives the best length scale for each M, at the paper's λ and at a large one.
func summarise(data lab.Data) *table.Table {
	all, summary := drawn(data), table.New("", "M", "λ", "best l", "its error")
	scales := rules.Nearest(all, "l", 0.1, 5)
	for _, l := range scales {
		summary.Columns = append(summary.Columns, "error at l = "+table.Format(l))
	}
	for _, m := range all.Levels("m") {
		for _, lambda := range rules.Nearest(all, "lambda", 0.001, 1) {
			rows := all.Where("m", m, "lambda", lambda)
			best, least := bestScale(rows)
			row := []any{m, lambda, best, claim.Number(least)}
			for _, l := range scales {
				row = append(row, claim.Number(rows.Where("l", l).Mean("error")))
			}
			summary.Add(row...)
		}
	}
	return summary
}
