package lorenz

import (
	"fpflow/experiments/internal/panels"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
	"fpflow/internal/chart"
)

func draw(data lab.Data) *chart.Figure {
	f := &chart.Figure{Title: "Figure 8. Lorenz63 with additive noise"}
	t, letter := data.Table("joint").Levels("t")[0], "a"
	for _, plane := range data.Table("joint").Labels("plane") {
		f.Row(175,
			panels.Joint(letter, data, t, plane, study.Deterministic),
			panels.Joint("", data, t, plane, study.Reference),
			panels.Joint("", data, t, plane, study.Stochastic))
		letter = ""
	}
	panels.Cumulants(f, data, "b")
	return f
}
