package cost

import (
	"slices"

	"fpflow/experiments/lab"
	"fpflow/internal/chart"
)

var styles = map[string]chart.Style{
	thePaper:    chart.Deterministic.Named(thePaper),
	autoSolver:  chart.Series(7, autoSolver),
	plainPaths:  chart.Stochastic.Named(plainPaths),
	sortedPaths: chart.Series(3, sortedPaths),
	grids:       chart.Series(5, grids),
}

var pictures = map[string]func(lab.Data) *chart.Figure{
	"by-error":  drawByError,
	"kramers":   drawOne("Kramers", "Two variables"),
	"ten-wells": drawOne("10 wells", "Ten variables"),
}

func draw(data lab.Data) *chart.Figure {
	f := &chart.Figure{Title: "Accuracy against wall time, on one core"}
	letter := addHeats(f, data, mainMeasure(data))
	scaling := func(letter rune, title, label, varied string) *chart.Panel {
		p := chart.New(string(letter), title, label, "seconds").LogX().LogY()
		for i, path := range []string{"dense", "low-rank"} {
			c := data.Table("scaling").Where("varied", varied, "path", path).Curve(varied, "seconds")
			p.Spread(chart.Series(1+3*i, []string{"as in the paper", "with our low-rank reduction"}[i]), c.X, c.Mean, c.Std)
		}
		return p
	}
	f.Row(140, scaling(letter, "one sparse fit, M = 200", "particles N", "n"), scaling(letter+1, "one sparse fit, N = 8000", "inducing points M", "m"))
	return f
}

func drawByError(data lab.Data) *chart.Figure {
	if !hasShape(data) {
		return nil // the figure itself shows it
	}
	f := &chart.Figure{Title: "The same race by the other measure"}
	addHeats(f, data, byError)
	return f
}

func drawOne(system, title string) func(lab.Data) *chart.Figure {
	return func(data lab.Data) *chart.Figure {
		all, f := heats(data, byShape), &chart.Figure{Title: title, Narrow: true}
		f.Row(175, all[slices.IndexFunc(all, func(h heat) bool { return h.system == system })].panel("", byShape))
		return f
	}
}

// addHeats adds a panel for each system, and returns the next letter.
func addHeats(f *chart.Figure, data lab.Data, measure string) rune {
	var panels []*chart.Panel
	letter := 'a'
	for _, h := range heats(data, measure) {
		panels = append(panels, h.panel(string(letter), measure))
		letter++
	}
	for row := range slices.Chunk(panels, 3) {
		f.Row(160, row...)
	}
	return letter
}

// panel draws each contestant's picks, at their errors on the other repetitions.
func (h heat) panel(letter, measure string) *chart.Panel {
	label := "sliced W_{1}, in stds"
	if measure == byError {
		label = "moment error, in stds"
		if h.system == "bistable" || h.system == "multiplicative" {
			label = "⟨W_{1}⟩_{t}"
		}
	}
	p := chart.New(letter, h.system, "seconds", label).LogX().LogY()
	for _, contestant := range contestants {
		var seconds, errors []float64
		for _, r := range h.frontier(contestant) {
			seconds, errors = append(seconds, r.seconds), append(errors, r.reported)
		}
		if len(seconds) > 0 {
			p.Marked(styles[contestant], seconds, errors)
		}
	}
	return p
}
