package cost

import (
	"slices"

	"fpflow/experiments/lab"
	"fpflow/internal/chart"
)

func draw(data lab.Data) *chart.Figure {
	f, letter := &chart.Figure{Title: "Error against wall time, on one core"}, 'a'
	var panels []*chart.Panel
	for _, system := range data.Table("errors").Labels("system") {
		y := "error of means and stds, in stds"
		if system == "bistable" || system == "multiplicative" {
			y = "⟨W_{1}⟩_{t}"
		}
		p, m := chart.New(string(letter), system, "seconds", y).LogX().LogY(), matchAuto(data, system)
		marked := func(style chart.Style, points []point) {
			var x, y []float64
			for _, point := range points {
				x, y = append(x, point.seconds), append(y, point.error)
			}
			p.Marked(style, x, y)
		}
		marked(chart.Stochastic.Named("Monte Carlo at its best"), frontier(points(data, system, monteCarlo)))
		if m.extrapolated {
			p.Line(chart.Guide.Named("extrapolated"), []float64{m.from.seconds, m.seconds}, []float64{m.from.error, m.auto.error})
		}
		marked(chart.Deterministic.Named("the paper's method"), points(data, system, paperMethod))
		marked(chart.Series(7, "auto"), points(data, system, autoMethod))
		p.Points(chart.Series(5, "auto's default"), []float64{m.auto.seconds}, []float64{m.auto.error})
		panels, letter = append(panels, p), letter+1
	}
	for row := range slices.Chunk(panels, 3) {
		f.Row(175, row...)
	}
	scaling := func(letter, title, label, varied string) *chart.Panel {
		p := chart.New(letter, title, label, "seconds").LogX().LogY()
		for i, path := range data.Table("scaling").Labels("path") {
			c := data.Table("scaling").Where("varied", varied, "path", path).Curve(varied, "seconds")
			p.Spread(chart.Series(3+i, path+" path"), c.X, c.Mean, c.Std)
		}
		return p
	}
	f.Row(150, scaling("g", "one sparse fit, M = 200", "particles N", "n"), scaling("h", "one sparse fit, N = 8000", "inducing points M", "m"))
	return f
}
