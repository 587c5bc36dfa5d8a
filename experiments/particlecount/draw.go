package particlecount

import (
	"fpflow/experiments/internal/panels"
	"fpflow/experiments/lab"
	"fpflow/internal/chart"
)

func draw(data lab.Data) *chart.Figure {
	least := chart.New("a", "least N under each threshold", "threshold on ⟨KL⟩_{t}", "particles N^{*}").LogX().LogY()
	least.Points(chart.Guide.Named("one repetition"), data.Table("least").Floats("threshold"), data.Table("least").Floats("value"))
	ladder := chart.New("b", "the ladders", "particles N", "⟨KL⟩_{t}").LogX().LogY()
	for _, method := range panels.Pair {
		c := data.Table("least").Where("method", method).Curve("threshold", "value")
		least.ErrorBars(panels.Style[method], c.X, c.Mean, c.Std)
		c = data.Table("ladder").Where("method", method).Curve("n", "kl")
		ladder.Spread(panels.Style[method], c.X, c.Mean, c.Std)
	}
	f := &chart.Figure{Title: "Figure A3. The particles that a given accuracy takes"}
	f.Row(230, least, ladder)
	return f
}
