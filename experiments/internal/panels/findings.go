package panels

import (
	"fpflow/internal/chart"
	"fpflow/internal/claim"
)

// Picture makes one panel a figure, narrow enough for a phone.
func Picture(p *chart.Panel) *chart.Figure {
	f := &chart.Figure{Narrow: true}
	f.Row(185, p)
	return f
}

// Cells draws cells side by side with their 95% intervals, and the upper bound that they share.
func Cells(p *chart.Panel, ticks []string, cells []claim.Cell) *chart.Panel {
	p.X.Categories(ticks)
	p.Level(chart.Guide.Named("the claim needs less than this"), cells[0].Hi)
	for i, cell := range cells {
		p.Interval(chart.Deterministic.Named(""), float64(i), cell.Value, cell.Low, cell.High)
	}
	return p
}
