package ou2d

import (
	"fpflow/experiments/internal/panels"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
	"fpflow/internal/chart"
)

func drawRun(data lab.Data) *chart.Figure {
	f := &chart.Figure{Title: "Figure 1. The two-dimensional Ornstein–Uhlenbeck process"}
	end := data.Table("joint").Levels("t")[0]
	f.Row(250,
		panels.Joint("a", data, end, "xy", study.Deterministic, study.Analytic),
		panels.Joint("b", data, end, "xy", study.Stochastic, study.Analytic))
	panels.Cumulants(f, data, "c")
	return f
}

func drawSweep(data lab.Data) *chart.Figure {
	f := &chart.Figure{Title: "Figure 2. Accuracy on the two-dimensional Ornstein–Uhlenbeck process"}
	f.Row(175,
		panels.Sweep(chart.New("a", "distance to A, over time", "", "⟨W_{1}⟩_{t}"), data, "w1_avg", panels.Pair...),
		panels.Sweep(chart.New("b", "error of the mean", "", "⟨‖m − m_{A}‖_{2}⟩_{t}").LogY(), data, "mean_error_avg", panels.Pair...))
	f.Row(175,
		panels.Sweep(chart.New("c", "distance to A, stationary", "", "W_{1}"), data, "w1_final", panels.Pair...),
		panels.Sweep(chart.New("d", "error of the covariance", "", "⟨‖C − C_{A}‖_{F}⟩_{t}").LogY(), data, "cov_error_avg", panels.Pair...))
	return f
}
