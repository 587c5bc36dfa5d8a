package langevin

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fpflow/experiments/internal/rules"
	"fpflow/experiments/lab"
	"fpflow/internal/table"
)

var harmonicAccuracy = lab.Accuracy{
	Errors:  equilibriumErrors,
	Omitted: "its runs are too long for this test; fig7 has the same integrators",
}

var doubleWellAccuracy = lab.Accuracy{
	Errors:  append([]lab.Measure{transientError()}, equilibriumErrors...),
	Regress: `^transient/.* rep=1$`,
}

var equilibriumErrors = []lab.Measure{
	{Name: "error of the equilibrium's moments", Rows: momentErrors, Each: []string{"method"}},
	rules.Error("residual of the equilibrium", "checks", "residual"),
}

func transientError() lab.Measure {
	w1 := rules.Error("sliced W1 to S∞ in the transient", "transient", "sliced_w1")
	w1.Slack = 2 // S∞ has only 2.5 times as many paths as there are particles
	return w1
}

// momentErrors gives the RMS relative error of the second and fourth moments at the end.
func momentErrors(data lab.Data) *table.Table {
	errors, checks := table.New("", "method", "rep", "error"), data.Table("checks")
	for _, method := range checks.Labels("method") {
		rows := checks.Where("method", method)
		for _, rep := range rows.Levels("rep") {
			var gaps []float64
			for _, moment := range []string{"x2", "v2", "x4", "v4"} {
				gaps = append(gaps, rows.Where("rep", rep, "metric", moment).Mean("value")-1)
			}
			errors.Add(method, rep, floats.Norm(gaps, 2)/math.Sqrt(float64(len(gaps))))
		}
	}
	return errors
}
