package rules

import (
	"cmp"
	"strings"

	"fpflow/experiments/lab"
	"fpflow/internal/claim"
	"fpflow/internal/table"
)

var words = map[string]string{
	"w1_avg":              "distance over time",
	"w1_final":            "stationary distance",
	"w1_exact_avg":        "distance to finite volumes over time",
	"w1_exact_final":      "stationary distance to finite volumes",
	"w1_gibbs_final":      "stationary distance to the Gibbs law",
	"sliced_w1":           "sliced distance",
	"kl_avg":              "KL over time",
	"kl_final":            "stationary KL",
	"mean_error_avg":      "error of the mean over time",
	"mean_error_final":    "stationary error of the mean",
	"cov_error_avg":       "error of the covariance over time",
	"cov_error_final":     "stationary error of the covariance",
	"imbalance_avg":       "imbalance of the wells",
	"q01_error_avg":       "error of the 1% quantile",
	"q99_error_avg":       "error of the 99% quantile",
	"q01_exact_error_avg": "error of the 1% quantile against finite volumes",
	"q99_exact_error_avg": "error of the 99% quantile against finite volumes",
	"std":                 "standard deviation",
	"skew":                "skewness",
	"kurt":                "kurtosis",
}

// Words spells out the name of a metric or a cumulant.
func Words(name string) string { return cmp.Or(words[name], name) }

// Metric returns the rows of a metric. Where the table has it by the authors' divisor N − 1 too, it returns those:
// kl_unbiased_avg for kl_avg. A folder of release 1.0.0 has the divisor N only.
func Metric(rows *table.Table, name string) *table.Table {
	unbiased := strings.NewReplacer("_avg", "_unbiased_avg", "_final", "_unbiased_final").Replace(name)
	if rows.Has("metric", unbiased) {
		name = unbiased
	}
	return rows.Where("metric", name)
}

// Has reports whether the data has a table. A folder from an earlier release lacks the newer ones.
func Has(data lab.Data, name string) bool {
	folder, lists := data.(interface{ Has(string) bool })
	return !lists || folder.Has(name)
}

// StandIns is for a folder that lacks what a rule needs, and has only a weaker measure.
// Its cells show that measure and decide nothing, so the claim is inconclusive.
func StandIns(cells ...claim.Cell) []claim.Cell {
	for i := range cells {
		cells[i].Needs = "a measure that these results lack"
		cells[i].Outcome = claim.Undecided
	}
	return cells
}
