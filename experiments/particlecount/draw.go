package particlecount

import (
	"math"
	"slices"

	"fpflow/experiments/internal/panels"
	"fpflow/experiments/lab"
	"fpflow/internal/chart"
	"fpflow/internal/table"
)

func draw(data lab.Data) *chart.Figure {
	least := chart.New("a", "least N under each threshold", "threshold on ⟨KL⟩_{t}", "particles N^{*}").LogX().LogY()
	least.Points(chart.Guide.Named("one repetition"), byAuthorsDivisor(data, "least").Floats("threshold"), byAuthorsDivisor(data, "least").Floats("value"))
	ladder := chart.New("b", "the rungs that every repetition climbed", "particles N", "⟨KL⟩_{t}").LogX().LogY()
	for _, method := range panels.Pair {
		c := byAuthorsDivisor(data, "least").Where("method", method).Curve("threshold", "value")
		least.ErrorBars(panels.Style[method], c.X, c.Mean, c.Std)
		c = commonRungs(byAuthorsDivisor(data, "ladder").Where("method", method)).Curve("n", "kl")
		ladder.Spread(panels.Style[method], c.X, c.Mean, c.Std)
	}
	f := &chart.Figure{Title: "Figure A3. The particles that a given accuracy takes"}
	f.Row(230, least, ladder)
	return f
}

// commonRungs cuts one method's ladders at the shortest. A repetition stops once it passes the
// last threshold, so a mean on a higher rung would be over some repetitions only, chosen by their luck.
func commonRungs(ladders *table.Table) *table.Table {
	top := math.Inf(1)
	for _, rep := range ladders.Levels("rep") {
		top = min(top, slices.Max(ladders.Where("rep", rep).Floats("n")))
	}
	return ladders.Between("n", 0, top)
}
