package entropy

import (
	"gonum.org/v1/gonum/floats"

	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
	"fpflow/internal/table"
)

var accuracy = lab.Accuracy{
	Errors:  []lab.Measure{meanError("error of the entropy rate", "rate"), meanError("error of the relative entropy", "relative")},
	Regress: `^analytic |^run/deterministic OU .* rep=[1-3]$`,
}

// meanError is a column's mean absolute difference from the closed form, over time.
func meanError(name, column string) lab.Measure {
	rows := func(data lab.Data) *table.Table {
		errors, runs := table.New("", "system", "rep", "error"), data.Table("entropy").Where("method", study.Deterministic)
		for _, system := range runs.Labels("system") {
			truth := data.Table("entropy").Where("method", study.Analytic, "system", system).Floats(column)
			own := runs.Where("system", system)
			for _, rep := range own.Levels("rep") {
				errors.Add(system, rep, floats.Distance(own.Where("rep", rep).Floats(column), truth, 1)/float64(len(truth)))
			}
		}
		return errors
	}
	return lab.Measure{Name: name, Rows: rows, Each: []string{"system"}}
}
