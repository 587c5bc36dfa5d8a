package multiplicative

import (
	"fpflow/experiments/internal/panels"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
	"fpflow/internal/chart"
)

func draw(data lab.Data) *chart.Figure {
	f := &chart.Figure{Title: "Figure 4. A double well with state-dependent noise"}
	for i, method := range panels.Pair {
		row := panels.Histograms([]string{"a", "b"}[i], data, method)
		for _, p := range row {
			p.Inset(0.1, 0.6, 0.6) // the left tail
		}
		f.Row(150, row...)
	}
	panels.Cumulants(f, data, "c")
	sweep := func(letter, title, y, metric string, methods ...string) *chart.Panel {
		return panels.Sweep(chart.New(letter, title, "", y), data, metric, methods...)
	}
	f.Row(135,
		sweep("d", "to S_{∞}, over time", "⟨W_{1}⟩_{t}", "w1_avg", panels.Pair...),
		sweep("e", "to S_{∞}, over time, D alone", "⟨W_{1}⟩_{t}", "w1_avg", study.Deterministic),
		sweep("h", "to finite volumes, over time", "⟨W_{1}⟩_{t}", "w1_exact_avg", panels.Pair...))
	f.Row(135,
		sweep("f", "to S_{∞}, stationary", "W_{1}", "w1_final", panels.Pair...),
		sweep("g", "to S_{∞}, stationary, D alone", "W_{1}", "w1_final", study.Deterministic),
		sweep("i", "to finite volumes, stationary", "W_{1}", "w1_exact_final", panels.Pair...))
	return f
}
