package lorenz

import (
	"fmt"

	"fpflow/experiments/internal/rules"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
	"fpflow/internal/table"
)

var claims = []lab.Claim{{
	ID: "lorenz-density", Section: "10.6", Where: "Section 10.6, paragraph 1; Figure 8a",
	Statement: "On Lorenz63, the particles are nearer the true law at t = 0.4 than as many Monte Carlo paths, by sliced Wasserstein distance",
	Rule:      "the particles' distance to a large Monte Carlo run, over Monte Carlo's, is under 1",
	Cells: func(data lab.Data) []claim.Cell {
		return []claim.Cell{rules.Ratio(data.Table("errors"), "metric", "sliced_w1").Below(rules.Better, "sliced distance")}
	},
}, {
	ID: "lorenz-cumulants", Section: "10.6", Where: "Section 10.6, paragraph 2; Figure 8b",
	Statement: "On Lorenz63, the particles' first four cumulants have smaller errors than those of as many Monte Carlo paths",
	Rule:      "the particles' error over time against a large Monte Carlo run, over Monte Carlo's, is under 1 for each cumulant and coordinate",
	Cells: func(data lab.Data) []claim.Cell {
		cells := cumulantCells(data.Table("errors"), "")
		for _, control := range rules.Present(data, controls) {
			cells = append(cells, claim.Asides(cumulantCells(data.Table(control.Table), "control with "+control.Words+", ")...)...)
		}
		return cells
	},
}, rules.Smooth("Lorenz63"), rules.Steady("Lorenz63", func(data lab.Data) []claim.Cell {
	return []claim.Cell{rules.Dispersion(data.Table("errors").Where("metric", "sliced_w1")).Below(rules.Better, "sliced distance")}
})}

// All controls but the last keep to the paper's settings.
var controls = []rules.Control{
	{Table: "horizon_short", Tick: "short T", Words: "a short horizon"},
	{Table: "noise_weak", Tick: "weak σ", Words: "weak noise"},
	{Table: "noise_strong", Tick: "strong σ", Words: "strong noise"},
	{Table: "start_moved", Tick: "start", Words: "another start"},
	{Table: "control", Tick: "narrow l", Words: "a narrower kernel"},
}

var variables = []string{"x", "y", "z"}

// cumulantRows returns one cumulant's errors over time, and its name in words.
func cumulantRows(errors *table.Table, cumulant, variable string) (*table.Table, string) {
	return errors.Where("metric", fmt.Sprintf("%s_%s_error_avg", cumulant, variable)), rules.Words(cumulant) + " of " + variable
}

func cumulantCells(errors *table.Table, prefix string) (cells []claim.Cell) {
	for _, cumulant := range study.CumulantNames {
		for _, variable := range variables {
			rows, name := cumulantRows(errors, cumulant, variable)
			cells = append(cells, rules.Ratio(rows).Below(rules.Better, "%s%s", prefix, name))
		}
	}
	return cells
}

func summarise(data lab.Data) *table.Table {
	summary := table.New("", "error of", "D", "S", "D/S")
	add := func(rows *table.Table, name string) {
		summary.Add(append([]any{name}, rules.Versus(rules.D(rows), rules.S(rows))...)...)
	}
	add(data.Table("errors").Where("metric", "sliced_w1"), "the law, by sliced distance")
	for _, cumulant := range study.CumulantNames {
		for _, variable := range variables {
			add(cumulantRows(data.Table("errors"), cumulant, variable))
		}
	}
	return summary
}
