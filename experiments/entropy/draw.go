package entropy

import (
	"gonum.org/v1/gonum/floats"

	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
	"fpflow/internal/chart"
)

func draw(data lab.Data) *chart.Figure {
	f, letter := &chart.Figure{Title: "Entropy from the particles, against closed forms"}, 'a'
	row := func(title, y string, asError bool, columns ...string) {
		var panels []*chart.Panel
		for _, system := range data.Table("entropy").Labels("system") {
			p, rows := chart.New(string(letter), system+": "+title, "time t", y), data.Table("entropy").Where("system", system)
			for _, column := range columns {
				d, truth := rows.Where("method", study.Deterministic).Curve("t", column), rows.Where("method", study.Analytic).Floats(column)
				if asError {
					floats.Sub(d.Mean, truth)
					clear(truth)
				}
				p.Ribbon(chart.Deterministic, d.X, d.Mean, d.Std)
				p.Line(chart.Analytic, d.X, truth)
			}
			panels, letter = append(panels, p), letter+1
		}
		f.Row(125, panels...)
	}
	row("entropy rate", "dH/dt", false, "rate")
	row("production (+), flux (−)", "parts of dH/dt", false, "production", "flux")
	row("error of the rate", "D − A", true, "rate")
	row("relative entropy", "KL(p_{t} ‖ p_{∞})", false, "relative")
	return f
}
