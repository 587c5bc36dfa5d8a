package svgd

import (
	"math"

	"fpflow/experiments/lab"
	"fpflow/internal/chart"
)

func draw(data lab.Data) *chart.Figure {
	flow, stein := chart.Deterministic.Named("the flow with r = f"), chart.Series(1, "SVGD")
	panel := func(letter, title, y, table, column string) *chart.Panel {
		p := chart.New(letter, title, "regularisation λ", y).LogX().LogY()
		c := data.Table(table).Between("lambda", 1e-9, math.Inf(1)).Curve("lambda", column)
		p.Spread(flow, c.X, c.Mean, c.Std)
		return p
	}
	limit := panel("a", "distance to SVGD at τ = t/λ", "RMS distance", "limit", "distance")
	c := data.Table("limit").Curve("lambda", "distance")
	last := len(c.X) - 1
	first := c.X[last/3] // the slope holds only for large λ
	limit.Line(chart.Guide.Named("slope −1"), []float64{first, c.X[last]}, []float64{3 * c.Mean[last] * c.X[last] / first, 3 * c.Mean[last]})

	rest := panel("b", "speed at SVGD's fixed point", "over the speed at the start", "rest", "speed")
	rest.Level(stein, data.Table("rest").Where("lambda", 0).Mean("speed"))
	work := panel("c", "work to relax, at the best step", "Euler steps", "work", "steps")
	work.Level(stein, data.Table("work").Where("lambda", 0).Mean("steps"))

	f := &chart.Figure{Title: "Between the Fokker–Planck flow and SVGD"}
	f.Row(190, limit, rest, work)
	return f
}
