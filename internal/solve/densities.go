package solve

import (
	"fmt"
	"io"
	"math"
	"slices"

	"fpflow/core/density"
	"fpflow/core/solve"
	"fpflow/internal/chart"
)

const (
	faint          = 0.01  // survival, under which a frame is not worth a panel
	offPanel       = 0.002 // the probability on each side that a panel may leave out
	magnitudes     = 50    // between the 5% and 95% quantiles, from which a positive variable gets a log axis
	animatedFrames = 50
)

// lastDrawn returns the last frame with enough left in it to draw.
func (p pictures) lastDrawn() int {
	gone := slices.IndexFunc(p.Frames, func(f solve.Frame) bool { return f.Survival < faint || f.Marginals == nil })
	if gone < 0 {
		return len(p.Frames) - 1
	}
	return max(0, gone-1)
}

// densities adds each variable's density, and the joint one, at three times.
func (p pictures) densities(f *chart.Figure) {
	last := p.lastDrawn()
	frames := slices.Compact([]int{last / 10, last / 3, last})
	for k := range p.variables() {
		var row []*chart.Panel
		for _, i := range frames {
			row = append(row, p.marginal(i, k, p.window(k, i, i)))
		}
		f.Row(105, row...)
	}
	if len(p.variables()) > 1 {
		var row []*chart.Panel
		for _, i := range frames {
			row = append(row, p.joint(i))
		}
		f.Row(175, row...)
	}
}

// window returns an axis that covers all but the outliers of variable k, from one frame to another.
func (p pictures) window(k, from, to int) chart.Axis {
	const margin = 0.1
	lowest, highest, wide := math.Inf(1), math.Inf(-1), false
	for _, f := range p.Frames[from : to+1] {
		m := f.Marginals[k]
		lowest, highest = min(lowest, m.Quantile(offPanel)), max(highest, m.Quantile(1-offPanel))
		wide = m.Quantile(0.95) > magnitudes*m.Quantile(0.05)
	}
	axis := chart.Axis{Label: p.model.Variables[k], Log: wide && lowest > 0, Min: lowest, Max: highest}
	if axis.Log {
		return axis
	}
	room, size := margin*(highest-lowest), max(-lowest, highest)
	if room <= 1e-7*size { // a point
		room = margin * max(size, 1e-9)
	}
	axis.Min, axis.Max = lowest-room, highest+room
	return axis
}

func (p pictures) marginal(i, k int, window chart.Axis) *chart.Panel {
	panel := chart.New("", fmt.Sprintf("t = %.4g", p.Frames[i].Time), "", "density")
	if panel.X = window; window.Log {
		panel.Y.Label = "density per decade"
	}
	if p.reference != nil {
		x, y := visible(p.reference.curve(i, k), window)
		panel.Line(p.checkStyle, x, y)
	}
	x, y := visible(p.curve(i, k), window)
	panel.Area(p.style, x, y)
	return panel
}

// visible returns the part of a curve that an axis shows. On a log axis, area still means probability.
func visible(c density.Curve, axis chart.Axis) (x, y []float64) {
	for j, at := range c.X {
		if c.X[min(j+1, len(c.X)-1)] < axis.Min || c.X[max(0, j-1)] > axis.Max || axis.Log && at <= 0 {
			continue
		}
		height := c.Density[j]
		if axis.Log {
			height *= at * math.Ln10
		}
		x, y = append(x, at), append(y, height)
	}
	return x, y
}

func (p pictures) joint(i int) *chart.Panel {
	panel := chart.New("", fmt.Sprintf("t = %.4g", p.Frames[i].Time), p.model.Variables[0], p.model.Variables[1])
	if p.reference != nil && p.reference.Frames[i].Joint != nil {
		panel.DensityLines(p.checkStyle, gridOf(p.reference.surface(i)))
	}
	panel.Density(p.style, gridOf(p.surface(i)))
	return panel
}

func gridOf(s density.Surface) chart.Grid { return chart.Grid{X: s.X, Y: s.Y, Values: s.Density} }

// animation shows the densities from frame to frame, on axes that stay put.
func (p pictures) animation(w io.Writer) error {
	const variables = 3
	last := p.lastDrawn()
	var windows []chart.Axis
	var peaks []float64
	for k := range min(len(p.variables()), variables) {
		window, heights := p.window(k, 0, last), []float64{}
		for i := range last + 1 {
			_, y := visible(p.curve(i, k), window)
			heights = append(heights, slices.Max(append(y, 0)))
		}
		slices.Sort(heights) // a narrow start may go off the top
		windows, peaks = append(windows, window), append(peaks, 1.25*heights[len(heights)*9/10])
	}
	figures := make([]*chart.Figure, min(last, animatedFrames)+1)
	for n := range figures {
		i := n * last / max(1, len(figures)-1)
		var row []*chart.Panel
		for k, window := range windows {
			row = append(row, p.marginal(i, k, window))
			row[k].Y.Max = peaks[k]
		}
		if len(windows) > 1 {
			joint := p.joint(i)
			joint.X.Min, joint.X.Max, joint.Y.Min, joint.Y.Max = windows[0].Min, windows[0].Max, windows[1].Min, windows[1].Max
			row = append(row, joint)
		}
		figures[n] = &chart.Figure{Title: p.title, Subtitle: p.reason}
		figures[n].Row(180, row...)
	}
	return chart.Animate(w, figures)
}
