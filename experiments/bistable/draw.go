package bistable

import (
	"fpflow/experiments/internal/panels"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
	"fpflow/internal/chart"
)

func draw(data lab.Data) *chart.Figure {
	f := &chart.Figure{Title: "Figure 3. A double well with additive noise"}
	f.Row(105, panels.Histograms("a", data, study.Deterministic)...)
	f.Row(105, panels.Histograms("", data, study.Stochastic)...)
	panels.Cumulants(f, data, "b")
	sweep := func(letter, title, y, metric string) *chart.Panel {
		return panels.Sweep(chart.New(letter, title, "", y).LogY(), data, metric, panels.Pair...)
	}
	f.Row(135, sweep("c", "distance to S_{∞}, over time", "⟨W_{1}⟩_{t}", "w1_avg"), sweep("d", "distance to S_{∞}, stationary", "W_{1}", "w1_final"))
	f.Row(135, sweep("e", "distance to finite volumes, over time", "⟨W_{1}⟩_{t}", "w1_exact_avg"), sweep("f", "distance to the Gibbs law, stationary", "W_{1}", "w1_gibbs_final"))
	return f
}
