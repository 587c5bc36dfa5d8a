package highdim

import (
	"fmt"

	"fpflow/experiments/internal/panels"
	"fpflow/experiments/internal/rules"
	"fpflow/experiments/lab"
	"fpflow/internal/chart"
)

func draw(data lab.Data) *chart.Figure {
	f := &chart.Figure{Title: "Figure 5. Ornstein–Uhlenbeck processes in two to five dimensions"}
	sweep := data.Table("sweep")
	panel := func(letter, title, y, metric string) *chart.Panel {
		p, dims := chart.New(letter, title, "particles N", y).LogY(), sweep.Levels("dim")
		for _, method := range panels.Pair {
			for i, dim := range dims {
				c := rules.Metric(sweep, metric).Where("method", method, "dim", dim).Curve("n", "value")
				p.Spread(panels.Style[method].Shade(i, len(dims), fmt.Sprintf("%s, %g-D", panels.Short[method], dim)), c.X, c.Mean, c.Std)
			}
		}
		return p
	}
	f.Row(195,
		panel("a", "KL divergence, over time", "⟨KL⟩_{t}", "kl_avg"),
		panel("b", "error of the mean, over time", "⟨‖m − m_{A}‖_{2}⟩_{t}", "mean_error_avg"),
		panel("c", "error of the covariance, over time", "⟨‖C − C_{A}‖_{F}⟩_{t}", "cov_error_avg"))
	f.Row(195,
		panel("d", "KL divergence, stationary", "KL", "kl_final"),
		panel("e", "error of the mean, stationary", "‖m − m_{A}‖_{2}", "mean_error_final"),
		panel("f", "error of the covariance, stationary", "‖C − C_{A}‖_{F}", "cov_error_final"))
	return f
}
