package entropy

import (
	"gonum.org/v1/gonum/floats"

	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
	"fpflow/internal/chart"
)

func draw(data lab.Data) *chart.Figure {
	f, letter := &chart.Figure{Title: "Entropy from the particles, against closed forms"}, 'a'
	row := func(title, y string, columns ...string) {
		var panels []*chart.Panel
		for _, system := range data.Table("entropy").Labels("system") {
			p, rows := chart.New(string(letter), system+": "+title, "time t", y), data.Table("entropy").Where("system", system)
			for _, column := range columns {
				d, a := rows.Where("method", study.Deterministic).Curve("t", column), rows.Where("method", study.Analytic)
				p.Line(chart.Deterministic, d.X, d.Mean)
				p.Band(chart.Deterministic, d.X, floats.SubTo(make([]float64, len(d.X)), d.Mean, d.Std), floats.AddTo(d.Std, d.Mean, d.Std))
				p.Line(chart.Analytic, a.Floats("t"), a.Floats(column))
			}
			panels, letter = append(panels, p), letter+1
		}
		f.Row(140, panels...)
	}
	row("entropy rate", "dH/dt", "rate")
	row("production (+), flux (−)", "parts of dH/dt", "production", "flux")
	row("relative entropy", "KL(p_{t} ‖ p_{∞})", "relative")
	return f
}
