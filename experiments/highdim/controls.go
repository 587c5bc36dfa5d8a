package highdim

import (
	"fmt"

	"fpflow/experiments/internal/panels"
	"fpflow/experiments/internal/rules"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
	"fpflow/internal/chart"
	"fpflow/internal/claim"
)

// controls repeat the highest dimension. All but the last keep to the paper's settings.
var controls = []rules.Control{
	{Table: "start_same", Tick: "same", Words: "the same start and new draws"},
	{Table: "start_narrow", Tick: "narrow", Words: "a narrow start"},
	{Table: "start_wide", Tick: "wide", Words: "a wide start"},
	{Table: "start_far", Tick: "far", Words: "a far start"},
	{Table: "control", Tick: "larger M", Words: "more inducing points"},
}

// controlCells has each control's ratio D/S, in cells that do not count. It is unpaired: by the end the start is forgotten.
func controlCells(data lab.Data, metric string, n, limit float64) (cells []claim.Cell) {
	for _, control := range rules.Present(data, controls) {
		rows := rules.Metric(data.Table(control.Table), metric).Where("n", n)
		estimate := claim.Unpaired(claim.MeanRatio, rules.D(rows), rules.S(rows))
		cells = append(cells, estimate.Below(limit, "control with %s, N = %g", control.Words, n))
	}
	return claim.Asides(cells...)
}

var pictures = map[string]func(lab.Data) *chart.Figure{
	"kl": drawCrossing,
	"kl-controls": func(data lab.Data) *chart.Figure {
		_, many := rules.Ends(data.Table("sweep"), "n")
		return drawControls(data, "kl_final", many, rules.Better)
	},
	"mean": drawMeans,
	"mean-controls": func(data lab.Data) *chart.Figure {
		few, _ := rules.Ends(data.Table("sweep"), "n")
		return drawControls(data, "mean_error_final", few, hundredfold)
	},
}

// drawCrossing takes the highest dimension out of Figure 5d, and adds the control with more inducing points.
func drawCrossing(data lab.Data) *chart.Figure {
	_, dim := rules.Ends(data.Table("sweep"), "dim")
	p := chart.New("", fmt.Sprintf("stationary KL divergence in %g-D", dim), "particles or paths N", "KL").LogY()
	for _, method := range panels.Pair {
		rows := rules.Metric(data.Table("sweep"), "kl_final").Where("dim", dim, "method", method)
		c := rows.Curve("n", "value")
		p.Spread(panels.Style[method], c.X, c.Mean, c.Std)
	}
	more := rules.Metric(data.Table("control"), "kl_final").Where("method", study.Deterministic)
	c := more.Curve("n", "value")
	p.Marked(chart.Control.Named(fmt.Sprintf("control: D with M = %g", more.Mean("m"))), c.X, c.Mean)
	return panels.Picture(p)
}

// drawMeans is the ratio D/S of Figure 5e at the least N, against the dimension.
func drawMeans(data lab.Data) *chart.Figure {
	few, _ := rules.Ends(data.Table("sweep"), "n")
	rows := rules.Metric(data.Table("sweep"), "mean_error_final").Where("n", few)
	var ticks []string
	var cells []claim.Cell
	for _, dim := range rows.Levels("dim") {
		ticks = append(ticks, fmt.Sprintf("%g-D", dim))
		cells = append(cells, rules.Ratio(rows, "dim", dim).Below(hundredfold, ""))
	}
	p := chart.New("", fmt.Sprintf("stationary error of the mean, N = %g", few), "dimensions", "D over S").LogY()
	return panels.Picture(panels.Cells(p, ticks, cells))
}

func drawControls(data lab.Data, metric string, n, limit float64) *chart.Figure {
	_, dim := rules.Ends(data.Table("sweep"), "dim")
	p := chart.New("", fmt.Sprintf("%s in %g-D, N = %g", rules.Words(metric), dim, n), "four starts, and more inducing points", "D over S")
	p.Y.FromZero()
	return panels.Picture(panels.Cells(p, rules.Ticks(rules.Present(data, controls)), controlCells(data, metric, n, limit)))
}
