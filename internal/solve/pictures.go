package solve

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/sde"
	"fpflow/internal/chart"
	"fpflow/internal/model"
)

// pictures draws a solution, with the check's paths behind it where there are any.
type pictures struct {
	*trace
	title     string
	solution  chart.Style
	reference chart.Style
	paths     []frame
	count     int // of the paths
}

func newPictures(m *model.Model, report *Report, trace *trace, check *check) pictures {
	s := report.Settings
	p := pictures{trace: trace, title: filepath.Base(m.Path), solution: chart.Deterministic, reference: chart.Reference}
	if s.Method == model.MonteCarlo {
		p.solution = chart.Stochastic
	}
	p.solution.Label = fmt.Sprintf("%s, %d particles", s.Method, s.Particles)
	if report.Failure != "" {
		p.title += fmt.Sprintf(": failed after t = %.6g", report.Reached)
	}
	if check != nil {
		p.title += ": the Monte Carlo check " + map[string]string{"agrees": "agrees", "disagrees": "DISAGREES", "inconclusive": "is inconclusive"}[report.Check.Outcome]
		p.paths, p.count = check.frames, report.Check.Paths
		p.reference.Label = fmt.Sprintf("Monte Carlo check, %d paths, ± 2 standard errors", p.count)
	}
	if len(m.Variables) > drawnVariables {
		p.title += fmt.Sprintf(" (first %d variables)", drawnVariables)
	}
	return p
}

func (p pictures) variables() []string { return p.model.Variables[:p.frames[0].cloud.Dim()] }

func (p pictures) summary(w io.Writer) error {
	f := &chart.Figure{Title: p.title}
	for k, name := range p.variables() {
		var row []*chart.Panel
		for c, title := range []string{"mean of ", "std of ", "skewness of ", "excess kurtosis of "} {
			panel := chart.New("", title+name, "time t", "")
			p.addCheck(panel, 4*k+c)
			row = append(row, p.addCurve(panel, 1+4*k+c))
		}
		f.Row(108, row...)
	}
	var others []*chart.Panel
	for column := len(p.last) - 1 - len(p.model.Observables); column < len(p.last); column++ {
		if slices.ContainsFunc(p.rows, func(row []Column) bool { return !math.IsNaN(row[column].Value) }) && len(others) < 8 {
			others = append(others, p.addCurve(chart.New("", p.last[column].Name, "time t", ""), column))
		}
	}
	for row := range slices.Chunk(others, 4) {
		f.Row(108, append(row, make([]*chart.Panel, max(0, 2-len(row)))...)...)
	}
	last := len(p.frames) - 1
	moments := slices.Compact([]int{last / 10, last / 3, last})
	for k := range p.variables() {
		var row []*chart.Panel
		for _, i := range moments {
			row = append(row, p.marginal(i, k, p.span(k, i, i)))
		}
		f.Row(105, row...)
	}
	if len(p.variables()) > 1 {
		var row []*chart.Panel
		for _, i := range moments {
			row = append(row, p.joint(i, p.span(0, i, i), p.span(1, i, i)))
		}
		f.Row(175, row...)
	}
	png, err := f.PNG()
	if err == nil {
		_, err = w.Write(png)
	}
	return err
}

func (p pictures) addCurve(panel *chart.Panel, column int) *chart.Panel {
	var t, y []float64
	for _, row := range append(slices.Clip(p.rows), p.last) {
		t, y = append(t, row[0].Value), append(y, row[column].Value)
	}
	panel.Line(p.solution, t, y)
	return panel
}

func (p pictures) addCheck(panel *chart.Panel, statistic int) {
	if p.paths == nil {
		return
	}
	var t, y, lo, hi []float64
	for _, f := range p.paths {
		s := f.statistics[statistic]
		margin := 2 * s.spread / math.Sqrt(float64(p.count))
		t, y, lo, hi = append(t, f.t), append(y, s.value), append(lo, s.value-margin), append(hi, s.value+margin)
	}
	panel.Band(p.reference, t, lo, hi)
	panel.Line(p.reference, t, y)
}

const bins = 40

// span returns bin centres that cover all but the outliers of coordinate k, from one frame to another.
func (p pictures) span(k, from, to int) []float64 {
	lo, hi := math.Inf(1), math.Inf(-1)
	for _, f := range p.frames[from : to+1] {
		sorted := slices.Sorted(slices.Values(f.cloud[k]))
		outliers := len(sorted) / 500
		lo, hi = min(lo, sorted[outliers]), max(hi, sorted[len(sorted)-1-outliers])
	}
	margin := 0.15 * (hi - lo)
	if size := max(-lo, hi); margin <= 1e-7*size { // a point
		margin = cmp.Or(0.1*size, 1)
	}
	return floats.Span(make([]float64, bins), lo-margin, hi+margin)
}

// histogram returns the density of the leading coordinates of x, on a grid with those centres.
func histogram(x sde.Ensemble, centres ...[]float64) []float64 {
	density := make([]float64, int(math.Pow(bins, float64(len(centres)))))
particles:
	for i := range x.Len() {
		cell, weight := 0, 1/float64(x.Len())
		for k, axis := range centres {
			width := axis[1] - axis[0]
			bin := math.Round((x[k][i] - axis[0]) / width)
			if bin < 0 || bin >= bins {
				continue particles
			}
			cell, weight = cell*bins+int(bin), weight/width
		}
		density[cell] += weight
	}
	return density
}

func (p pictures) marginal(i, k int, centres []float64) *chart.Panel {
	panel := chart.New("", fmt.Sprintf("t = %.4g", p.frames[i].t), p.model.Variables[k], "density")
	if p.paths != nil {
		panel.Histogram(p.reference, centres, histogram(p.paths[i].cloud[k:], centres))
	}
	panel.Histogram(p.solution, centres, histogram(p.frames[i].cloud[k:], centres))
	return panel
}

func (p pictures) joint(i int, x, y []float64) *chart.Panel {
	panel := chart.New("", fmt.Sprintf("t = %.4g", p.frames[i].t), p.model.Variables[0], p.model.Variables[1])
	if p.paths != nil {
		panel.JointLines(p.reference, chart.Grid{X: x, Y: y, Values: histogram(p.paths[i].cloud, x, y)})
	}
	panel.Joint(p.solution, chart.Grid{X: x, Y: y, Values: histogram(p.frames[i].cloud, x, y)})
	return panel
}

// animation shows the densities from frame to frame, on axes that stay put.
func (p pictures) animation(w io.Writer) error {
	var spans [][]float64
	var peaks []float64
	for k := range min(len(p.variables()), 3) {
		span, heights := p.span(k, 0, len(p.frames)-1), []float64{}
		for _, f := range p.frames {
			heights = append(heights, slices.Max(histogram(f.cloud[k:], span)))
		}
		slices.Sort(heights) // a narrow start may go off the top
		spans, peaks = append(spans, span), append(peaks, 1.25*heights[len(heights)*9/10])
	}
	figures := make([]*chart.Figure, len(p.frames))
	for i := range figures {
		var row []*chart.Panel
		for k, span := range spans {
			row = append(row, p.marginal(i, k, span))
			row[k].Y.Max = peaks[k]
		}
		if len(spans) > 1 {
			row = append(row, p.joint(i, spans[0], spans[1]))
		}
		figures[i] = &chart.Figure{Title: p.title}
		figures[i].Row(180, row...)
	}
	return chart.Animate(w, figures)
}
