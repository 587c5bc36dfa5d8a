// Package rules measures the kinds of claim that several of the paper's systems share.
package rules

import (
	"gonum.org/v1/gonum/stat"

	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
	"fpflow/internal/table"
)

// D returns D's value in each repetition, among the rows with the given values.
// Where several M remain, it is the mean over them.
func D(rows *table.Table, where ...any) []float64 {
	return rows.Where(where...).Where("method", study.Deterministic).ByRep("value")
}

// S is D for Monte Carlo.
func S(rows *table.Table, where ...any) []float64 {
	return rows.Where(where...).Where("method", study.Stochastic).ByRep("value")
}

// Ratio estimates D/S among the rows with the given values.
func Ratio(rows *table.Table, where ...any) claim.Estimate {
	return claim.Ratio(D(rows, where...), S(rows, where...))
}

// Ends returns the least and the greatest value of a column.
func Ends(rows *table.Table, column string) (least, greatest float64) {
	levels := rows.Levels(column)
	return levels[0], levels[len(levels)-1]
}

// DWins has a cell for each metric and N of a sweep, which needs D/S under 1.
func DWins(data lab.Data, metrics ...string) (cells []claim.Cell) {
	for _, metric := range metrics {
		for _, n := range data.Table("sweep").Levels("n") {
			cells = append(cells, Ratio(data.Table("sweep"), "metric", metric, "n", n).Below(1, "%s, N = %g", metric, n))
		}
	}
	return cells
}

// InducingGain estimates D's metric at the largest M over that at the smallest, at one N.
func InducingGain(rows *table.Table, metric string, n float64) claim.Estimate {
	few, many := Ends(rows.Where("method", study.Deterministic), "m")
	return claim.Ratio(D(rows, "metric", metric, "n", n, "m", many), D(rows, "metric", metric, "n", n, "m", few))
}

// Smooth is one system's share of the claim on smooth cumulants.
func Smooth(system string) lab.Claim {
	return lab.Claim{
		ID: "smooth-cumulants", Section: "10", Statement: "D's cumulants fluctuate less",
		Rule: "the RMS second difference from step to step is under a fifth of S's, for each system and cumulant",
		Cells: func(data lab.Data) (cells []claim.Cell) {
			for _, name := range study.CumulantNames {
				cells = append(cells, Ratio(data.Table("roughness"), "cumulant", name).Below(0.2, "%s, %s", system, name))
			}
			return cells
		},
	}
}

// Versus summarises a metric as the means of D and S, and their ratio.
func Versus(d, s []float64) []any {
	return []any{claim.Number(stat.Mean(d, nil)), claim.Number(stat.Mean(s, nil)), claim.Number(stat.Mean(d, nil) / stat.Mean(s, nil))}
}

// SweepSummary returns a summary that compares D and S on each metric, at the least and the greatest N.
func SweepSummary(metrics ...string) func(lab.Data) *table.Table {
	return func(data lab.Data) *table.Table {
		sweep, summary := data.Table("sweep"), table.New("", "metric", "dimensions", "N", "D", "S", "D/S")
		few, many := Ends(sweep, "n")
		for _, metric := range metrics {
			for _, dim := range sweep.Levels("dim") {
				for _, n := range []float64{few, many} {
					rows := sweep.Where("metric", metric, "dim", dim, "n", n)
					summary.Add(append([]any{metric, dim, n}, Versus(D(rows), S(rows))...)...)
				}
			}
		}
		return summary
	}
}
