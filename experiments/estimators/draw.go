package estimators

import (
	"slices"

	"fpflow/experiments/lab"
	"fpflow/internal/chart"
)

func draw(data lab.Data) *chart.Figure {
	names := data.Table("errors").Labels("estimator")
	style := func(name string) chart.Style { return chart.Series(slices.Index(names, name), name) }

	var accuracy []*chart.Panel
	for i, density := range data.Table("errors").Labels("density") {
		p := chart.New(string(rune('a'+i)), density, "samples N", "relative RMS error").LogX().LogY()
		for _, name := range names {
			c := data.Table("errors").Where("density", density, "estimator", name).Curve("n", "error")
			p.Spread(style(name), c.X, c.Mean, c.Std)
		}
		accuracy = append(accuracy, p)
	}
	timing := chart.New("d", "cost of one fit, banana", "samples N", "seconds").LogX().LogY()
	for _, name := range names {
		rows := data.Table("timing").Where("estimator", name)
		timing.Marked(style(name), rows.Floats("n"), rows.Floats("seconds"))
	}
	reference := chart.New("e", "how far r moves the estimate, mixture", "regularisation λ", "relative RMS change").LogX().LogY()
	for _, name := range []string{"full kernel", "sparse kernel"} {
		c := data.Table("reference").Where("estimator", name).Curve("lambda", "change")
		reference.Spread(style(name), c.X, c.Mean, c.Std)
	}
	f := &chart.Figure{Title: "The estimators of Sections 5 and 7.3"}
	f.Row(180, accuracy...)
	f.Row(180, timing, reference)
	return f
}
