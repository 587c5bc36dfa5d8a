package ou2d

import (
	"gonum.org/v1/gonum/floats"

	"fpflow/experiments/internal/rules"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
	"fpflow/internal/table"
)

var runAccuracy = lab.Accuracy{
	Errors:  []lab.Measure{{Name: "error of the cumulants", Rows: cumulantErrors, Each: []string{"method"}}},
	Regress: `.`,
}

var sweepAccuracy = lab.Accuracy{
	Errors: []lab.Measure{
		distanceToDraws(),
		rules.Error("KL", "sweep", "kl_avg"),
		rules.Error("error of the mean", "sweep", "mean_error_avg"),
		rules.Error("error of the covariance", "sweep", "cov_error_avg"),
	},
	Regress: `^sweep/.* n=500 m=(0|50) rep=[1-6]$`,
}

func distanceToDraws() lab.Measure {
	w1 := rules.Error("W1", "sweep", "w1_avg")
	w1.Independent = nil // every N meets the same draws from the analytic law
	return w1
}

// cumulantErrors gives each cumulant's mean absolute error over time, in the one run of each method.
func cumulantErrors(data lab.Data) *table.Table {
	errors, rows := table.New("", "method", "cumulant", "rep", "error"), data.Table("cumulants")
	for _, method := range []string{study.Deterministic, study.Stochastic} {
		for _, name := range study.CumulantNames {
			got, want := rows.Where("method", method).Floats(name), rows.Where("method", study.Analytic).Floats(name)
			errors.Add(method, name, 1, floats.Distance(got, want, 1)/float64(len(want)))
		}
	}
	return errors
}
