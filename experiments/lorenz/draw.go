package lorenz

import (
	"fpflow/experiments/internal/panels"
	"fpflow/experiments/internal/rules"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
	"fpflow/internal/chart"
	"fpflow/internal/claim"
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

var pictures = map[string]func(lab.Data) *chart.Figure{"std": drawStdError, "controls": drawControls}

// drawStdError shows what Figure 8b cannot: the error itself, as a mean over the repetitions.
func drawStdError(data lab.Data) *chart.Figure {
	p := chart.New("", "error of the standard deviation of x", "time t", "mean absolute error")
	line := func(style chart.Style, run, method string) {
		c := data.Table("std_errors").Where("run", run, "method", method).Curve("t", "x")
		p.Line(style, c.X, c.Mean)
	}
	line(chart.Deterministic, "errors", study.Deterministic)
	line(chart.Stochastic, "errors", study.Stochastic)
	line(chart.Control.Named("control: D with a narrower kernel"), "control", study.Deterministic)
	return panels.Picture(p)
}

// drawControls has a point for each cumulant and coordinate, in the run and in each control.
func drawControls(data lab.Data) *chart.Figure {
	runs := append([]rules.Control{{Table: "errors", Tick: "as drawn"}}, rules.Present(data, controls)...)
	p := chart.New("", "errors of the cumulants of x, y and z", "the run, and its controls", "D over S").LogY()
	p.X.Categories(rules.Ticks(runs))
	p.Level(chart.Guide, rules.Better)
	for i, run := range runs {
		for j, cumulant := range study.CumulantNames {
			for _, variable := range variables {
				rows, _ := cumulantRows(data.Table(run.Table), cumulant, variable)
				ratio := claim.MeanRatio([][]float64{rules.D(rows), rules.S(rows)})
				sideBySide := float64(i) + 0.15*(float64(j)-1.5)
				p.Points(chart.Series(j, rules.Words(cumulant)), []float64{sideBySide}, []float64{ratio})
			}
		}
	}
	return panels.Picture(p)
}
