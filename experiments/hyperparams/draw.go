package hyperparams

import (
	"slices"

	"fpflow/experiments/lab"
	"fpflow/internal/chart"
	"fpflow/internal/table"
)

// drawn keeps the length scales that the figures show.
func drawn(data lab.Data) *table.Table {
	return data.Table("errors").Between("l", leastDrawn, greatestDrawn)
}

// axis is a column of the table, with its symbol.
type axis struct{ column, symbol string }

var scale, penalty, inducing = axis{"l", "l"}, axis{"lambda", "λ"}, axis{"m", "M"}

func drawScales(data lab.Data) *chart.Figure {
	return grid(data, "Figure A1. The score's error against the length scale", "length scale l", scale, inducing, penalty, 2)
}

func drawPenalties(data lab.Data) *chart.Figure {
	return grid(data, "Figure A2. The score's error against the regularisation", "regularisation λ", penalty, scale, inducing, 3)
}

// grid draws the error against x, with a panel for each level of one parameter and a line for each level of another.
func grid(data lab.Data, title, label string, x, perPanel, perLine axis, columns int) *chart.Figure {
	f, rows := &chart.Figure{Title: title}, drawn(data)
	var panels []*chart.Panel
	for i, outer := range rows.Levels(perPanel.column) {
		p := chart.New(string(rune('a'+i)), perPanel.symbol+" = "+chart.Number(outer), label, "mean absolute error").LogX().LogY()
		for j, inner := range rows.Levels(perLine.column) {
			c := rows.Where(perPanel.column, outer, perLine.column, inner).Curve(x.column, "error")
			p.Spread(chart.Series(j, perLine.symbol+" = "+chart.Number(inner)), c.X, c.Mean, c.Std)
		}
		panels = append(panels, p)
	}
	chart.ShareY(panels...)
	for row := range slices.Chunk(panels, columns) {
		f.Row(175, row...)
	}
	return f
}
