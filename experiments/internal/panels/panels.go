// Package panels draws the tables that package study writes.
package panels

import (
	"fmt"
	"slices"

	"fpflow/experiments/internal/rules"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
	"fpflow/internal/chart"
	"fpflow/internal/table"
)

// Style gives each method its look.
var Style = map[string]chart.Style{
	study.Deterministic: chart.Deterministic, study.Stochastic: chart.Stochastic,
	study.Reference: chart.Reference, study.Analytic: chart.Analytic,
}

// Short gives each method its letter.
var Short = map[string]string{study.Deterministic: "D", study.Stochastic: "S", study.Reference: "S∞", study.Analytic: "A"}

// Pair is the two methods under comparison.
var Pair = []string{study.Deterministic, study.Stochastic}

// Lines draws a column against time for each method in the table, the widest line first.
func Lines(p *chart.Panel, rows *table.Table, column string) *chart.Panel {
	present := rows.Labels("method")
	for _, method := range []string{study.Reference, study.Stochastic, study.Deterministic, study.Analytic} {
		if slices.Contains(present, method) {
			own := rows.Where("method", method)
			p.Line(Style[method], own.Floats("t"), own.Floats(column))
		}
	}
	return p
}

// Cumulants adds a row of four cumulants over time for each variable.
func Cumulants(f *chart.Figure, data lab.Data, letter string) {
	titles := []string{"mean ⟨%s⟩", "standard deviation σ_{%s}", "skewness s_{%s}", "excess kurtosis k_{%s}"}
	for _, variable := range data.Table("cumulants").Labels("variable") {
		var row []*chart.Panel
		for c, column := range study.CumulantNames {
			panel := chart.New(letter, fmt.Sprintf(titles[c], variable), "time t", "")
			row, letter = append(row, Lines(panel, data.Table("cumulants").Where("variable", variable), column)), ""
		}
		f.Row(108, row...)
	}
}

// Joint draws one method's density in a plane such as "xv", under the contours of others.
func Joint(letter string, data lab.Data, t float64, plane, method string, outlined ...string) *chart.Panel {
	grid := func(method string) chart.Grid {
		cells := data.Table("joint").Where("t", t, "plane", plane, "method", method)
		return chart.Grid{X: cells.Levels("x"), Y: cells.Levels("y"), Values: cells.Floats("mass")}
	}
	p := chart.New(letter, fmt.Sprintf("%s at t = %g", Short[method], t), plane[:1], plane[1:])
	p.Joint(Style[method], grid(method))
	for _, other := range outlined {
		p.JointLines(Style[other], grid(other))
	}
	return p
}

// Histograms returns a panel for each snapshot, with one method's density over that of S∞.
func Histograms(letter string, data lab.Data, method string) (row []*chart.Panel) {
	for i, t := range data.Table("histograms").Levels("t") {
		p := chart.New(letter, fmt.Sprintf("(%s) %s at t = %g", []string{"i", "ii", "iii"}[i], Short[method], t), "x", "density")
		for _, drawn := range []string{study.Reference, method} {
			bins := data.Table("histograms").Where("t", t, "method", drawn)
			p.Histogram(Style[drawn], bins.Floats("x"), bins.Floats("density"))
		}
		row, letter = append(row, p), ""
	}
	return row
}

// Sweep draws a metric against N, as the mean and standard deviation over repetitions:
// S in a band if there is S among the methods, and D with bars for each M.
func Sweep(p *chart.Panel, data lab.Data, metric string, methods ...string) *chart.Panel {
	rows := rules.Metric(data.Table("sweep"), metric)
	p.X.Label, p.X.Ticks = "particles N", rows.Levels("n")
	if slices.Contains(methods, study.Stochastic) {
		s := rows.Where("method", study.Stochastic).Curve("n", "value")
		p.Spread(chart.Stochastic, s.X, s.Mean, s.Std)
	}
	ms := rows.Where("method", study.Deterministic).Levels("m")
	for i, m := range ms {
		d := rows.Where("m", m).Curve("n", "value")
		for j := range d.X { // side by side, so that no bar hides another
			d.X[j] += (float64(i) - float64(len(ms)-1)/2) * 0.012 * d.X[len(d.X)-1]
		}
		p.ErrorBars(chart.Deterministic.Shade(i, len(ms), fmt.Sprintf("D, M = %g", m)), d.X, d.Mean, d.Std)
	}
	return p
}
