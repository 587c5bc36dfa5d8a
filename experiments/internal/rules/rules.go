// Package rules measures the kinds of claim that several of the paper's systems share.
package rules

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
	"fpflow/internal/table"
)

// The bounds that the paper's words become. docs/method.md has the convention.
const (
	Better     = 1    // better, closer, smoother, less: a ratio under this
	Comparable = 2    // about the same: within this factor
	SameOrder  = 10   // the same order of magnitude: within this factor
	Negligible = 0.1  // constant, cancels, tends to, nearly no effect: within this share of the natural scale
	Exceptions = 0.05 // each, all: but for this share of the particles
	Converges  = 0.5  // an estimator gives a quantity: what is left of its error at 16 times the N
	Rounding   = 1e-8 // an identity: equal to within this, relative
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

// EachN has a cell for each metric and N of a sweep, which needs an estimate under limit.
func EachN(data lab.Data, estimate func(rows *table.Table) claim.Estimate, limit float64, metrics ...string) (cells []claim.Cell) {
	for _, metric := range metrics {
		rows := Metric(data.Table("sweep"), metric)
		for _, n := range rows.Levels("n") {
			cells = append(cells, estimate(rows.Where("n", n)).Below(limit, "%s, N = %g", Words(metric), n))
		}
	}
	return cells
}

// DWins has a cell for each metric and N of a sweep, which needs D/S under 1.
func DWins(data lab.Data, metrics ...string) []claim.Cell {
	return EachN(data, func(rows *table.Table) claim.Estimate { return Ratio(rows) }, Better, metrics...)
}

// ByM returns D's value in each repetition, for each M.
func ByM(rows *table.Table) (samples [][]float64) {
	for _, m := range rows.Where("method", study.Deterministic).Levels("m") {
		samples = append(samples, D(rows, "m", m))
	}
	return samples
}

// Dispersion estimates D's standard deviation between repetitions over S's. D's variance is pooled over M.
func Dispersion(rows *table.Table) claim.Estimate {
	return claim.Paired(func(s [][]float64) float64 {
		pooled := 0.0
		for _, d := range s[1:] {
			pooled += stat.Variance(d, nil) / float64(len(s)-1)
		}
		return math.Sqrt(pooled / stat.Variance(s[0], nil))
	}, append([][]float64{S(rows)}, ByM(rows)...)...)
}

// InducingGain estimates D's metric at the largest M over that at the smallest, at one N.
func InducingGain(rows *table.Table, metric string, n float64) claim.Estimate {
	few, many := Ends(rows.Where("method", study.Deterministic), "m")
	return claim.Ratio(D(rows, "metric", metric, "n", n, "m", many), D(rows, "metric", metric, "n", n, "m", few))
}

// Versus summarises a metric as the means of D and S, and their ratio.
func Versus(d, s []float64) []any {
	return []any{claim.Number(stat.Mean(d, nil)), claim.Number(stat.Mean(s, nil)), claim.Number(stat.Mean(d, nil) / stat.Mean(s, nil))}
}

// SweepSummary returns a summary that compares D and S on each metric, at the least and the greatest N.
func SweepSummary(metrics ...string) func(lab.Data) *table.Table {
	return func(data lab.Data) *table.Table {
		sweep, summary := data.Table("sweep"), table.New("", "measure", "dimensions", "N", "D", "S", "D/S")
		few, many := Ends(sweep, "n")
		for _, metric := range metrics {
			for _, dim := range sweep.Levels("dim") {
				for _, n := range []float64{few, many} {
					rows := Metric(sweep, metric).Where("dim", dim, "n", n)
					summary.Add(append([]any{Words(metric), dim, n}, Versus(D(rows), S(rows))...)...)
				}
			}
		}
		return summary
	}
}
