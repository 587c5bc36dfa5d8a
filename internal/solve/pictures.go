package solve

import (
	"fmt"
	"path/filepath"
	"slices"

	"fpflow/core/sde"
	"fpflow/core/solve"
	"fpflow/internal/chart"
)

const (
	drawnVariables = 6
	drawnOthers    = 8   // observables and the entropy rate
	drawnRows      = 600 // in a curve
	fewToJoin      = 20  // points, under which they are marked too
)

// pictures draws a solution, with the reference behind it where there is one.
type pictures struct {
	*law
	reference     *law
	title, reason string
	unchecked     []string // columns
	style         chart.Style
	checkStyle    chart.Style
}

func newPictures(answer *law, r *Report) pictures {
	p := pictures{law: answer, title: filepath.Base(answer.model.Path) + r.changes(), reason: r.Answered(), style: chart.Deterministic}
	if answer.By == solve.ByPaths {
		p.style = chart.Stochastic
	}
	p.style.Label = r.Solver()
	if r.Failure != "" {
		p.title += fmt.Sprintf(": failed after t = %.6g", r.Reached)
	}
	if r.Check != nil {
		p.unchecked = r.Check.Unchecked
		p.title += ": the check " + map[solve.Outcome]string{solve.Agrees: "agrees", solve.Disagrees: "DISAGREES", solve.Inconclusive: "is inconclusive"}[r.Check.Outcome]
	}
	if reference := r.Solution.Reference; reference != nil {
		p.reference, p.checkStyle = newLaw(answer.model, *reference), chart.Reference.Named("check: "+describe(*reference))
		if reference.By == solve.ByPaths {
			p.checkStyle.Label += ", ± 2 standard errors"
		}
	}
	if len(answer.model.Variables) > drawnVariables {
		p.title += fmt.Sprintf(" (first %d variables)", drawnVariables)
	}
	return p
}

func (p pictures) variables() []string {
	return p.model.Variables[:min(len(p.model.Variables), drawnVariables)]
}

// summary returns summary.png.
func (p pictures) summary() ([]byte, error) {
	f := &chart.Figure{Title: p.title, Subtitle: p.reason}
	if p.model.Equation.Domain.Has(sde.Absorbing) {
		f.Row(125, p.absorption()...)
	}
	for k := range p.variables() {
		f.Row(108, p.cumulants(k)...)
	}
	for row := range slices.Chunk(p.others(), 4) {
		f.Row(108, append(row, make([]*chart.Panel, max(0, 2-len(row)))...)...)
	}
	p.densities(f)
	return f.PNG()
}

// series returns a column over time, thinned to what a picture can show.
func series(rows []solve.Row, c column) (t, y []float64) {
	intervals := min(len(rows)-1, drawnRows)
	for i := range intervals + 1 {
		row := rows[i*(len(rows)-1)/max(1, intervals)]
		t, y = append(t, row.Time), append(y, c.value(row))
	}
	return t, y
}

func (p pictures) overTime(panel *chart.Panel, c column) *chart.Panel {
	if p.reference != nil {
		t, y := series(p.reference.Rows, c)
		panel.Line(p.checkStyle, t, y)
	}
	t, y := series(p.Rows, c)
	panel.Line(p.style, t, y)
	return panel
}

// cumulants draws those of variable k, with the sampling error of whichever side is paths.
func (p pictures) cumulants(k int) (panels []*chart.Panel) {
	random, style := p.law, p.style
	if p.reference != nil && p.By != solve.ByPaths {
		random, style = p.reference, p.checkStyle
	}
	for i, c := range cumulantColumns(p.model, k) {
		title := []string{"mean of ", "std of ", "skewness of ", "excess kurtosis of "}[i] + p.model.Variables[k]
		if slices.Contains(p.unchecked, c.name) {
			title += " (unchecked)"
		}
		panel := p.overTime(chart.New("", title, "time t", ""), c)
		var t, lower, upper []float64
		for _, f := range random.Frames {
			if f.Errors != nil && random.By == solve.ByPaths {
				value, margin := c.value(f.Row), 2*c.value(solve.Row{Cumulants: f.Errors})
				t, lower, upper = append(t, f.Time), append(lower, value-margin), append(upper, value+margin)
			}
		}
		if t != nil {
			panel.Band(style, t, lower, upper)
		}
		panels = append(panels, panel)
	}
	return panels
}

// others draws the observables and the entropy rate, where they are defined.
func (p pictures) others() (panels []*chart.Panel) {
	for _, c := range append(observableColumns(p.model), entropyColumn) {
		if len(panels) < drawnOthers && slices.ContainsFunc(p.Rows, func(r solve.Row) bool { return finite(c.value(r)) }) {
			panels = append(panels, p.overTime(chart.New("", c.name, "time t", ""), c))
		}
	}
	return panels
}

// absorption draws the survival, the probability of each exit, and the density of its time.
// That density is the growth of the probability from one frame to the next.
func (p pictures) absorption() []*chart.Panel {
	exits, times := chart.New("", "probability of having left", "time t", ""), chart.New("", "density of the exit time", "time t", "")
	for i, c := range exitColumns(p.model, true) {
		style := chart.Series(i, c.name)
		t, y := series(p.Rows, c)
		exits.Line(style, t, y)
		var middles, rates []float64
		for j, f := range p.Frames[1:] {
			before := p.Frames[j]
			middles = append(middles, (before.Time+f.Time)/2)
			rates = append(rates, (c.value(f.Row)-c.value(before.Row))/(f.Time-before.Time))
		}
		times.Line(style, middles, rates)
		if len(rates) < fewToJoin {
			times.Points(style, middles, rates)
		}
	}
	return []*chart.Panel{p.overTime(chart.New("", "survival", "time t", ""), survivalColumn), exits, times}
}
