package chart

import (
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Panel is one pair of axes. Its layers are drawn in the order they are added.
type Panel struct {
	Letter, Title string
	X, Y          Axis

	layers     []func(view)
	legend     []entry
	top, right *Panel // marginal histograms
	inset      *Panel
}

// New returns a panel with linear axes.
func New(letter, title, x, y string) *Panel {
	return &Panel{Letter: letter, Title: title, X: Axis{Label: x}, Y: Axis{Label: y}}
}

// LogX makes the horizontal axis logarithmic. It comes before any layer.
func (p *Panel) LogX() *Panel {
	p.X.Log = true
	return p
}

// LogY makes the vertical axis logarithmic. It comes before any layer.
func (p *Panel) LogY() *Panel {
	p.Y.Log = true
	return p
}

// view is a panel's data area while it is drawn.
type view struct {
	draw.Canvas
	plot *plot.Plot
}

// at places a point. What a log axis cannot show goes far below it, to be clipped.
func (v view) at(x, y float64) vg.Point {
	norm := func(axis plot.Axis, value float64) float64 {
		if _, log := axis.Scale.(plot.LogScale); log && value <= 0 {
			return -1
		}
		return max(-1e3, min(axis.Norm(value), 1e3))
	}
	return vg.Point{X: v.X(norm(v.plot.X, x)), Y: v.Y(norm(v.plot.Y, y))}
}

// path places the points that are finite.
func (v view) path(x, y []float64) (points []vg.Point) {
	for i := range x {
		if finite(x[i]) && finite(y[i]) {
			points = append(points, v.at(x[i], y[i]))
		}
	}
	return points
}

func (v view) stroke(style draw.LineStyle, points ...vg.Point) {
	v.StrokeLines(style, v.ClipLinesXY(points)...)
}

func (p *Panel) add(e entry, x, y []float64, layer func(view)) {
	p.X.include(x...)
	p.Y.include(y...)
	p.layers, p.legend = append(p.layers, layer), append(p.legend, e)
}

// Line joins points.
func (p *Panel) Line(s Style, x, y []float64) {
	p.add(entry{Style: s, line: true}, x, y, func(v view) { v.stroke(s.line(), v.path(x, y)...) })
}

// Points marks points.
func (p *Panel) Points(s Style, x, y []float64) {
	p.add(entry{Style: s, marked: true}, x, y, func(v view) {
		for _, point := range v.path(x, y) {
			if v.Contains(point) {
				s.mark(v.Canvas, point, markerRadius)
			}
		}
	})
}

// Marked joins points and marks them.
func (p *Panel) Marked(s Style, x, y []float64) {
	p.Line(s, x, y)
	p.Points(s, x, y)
}

// ShareY gives panels that have all their layers the same vertical range.
func ShareY(panels ...*Panel) {
	for _, p := range panels {
		for _, other := range panels {
			p.Y.include(other.Y.lo, other.Y.hi)
		}
	}
}

// Band shades between two curves, beneath all other layers.
func (p *Panel) Band(s Style, x, lo, hi []float64) {
	p.X.include(x...)
	p.Y.include(hi...)
	for i := range lo {
		if !p.Y.Log || lo[i] > hi[i]/6 { // on a log axis, an edge near zero would crush the data
			p.Y.include(lo[i])
		}
	}
	p.legend = append(p.legend, entry{Style: s, filled: true})
	p.layers = slices.Insert(p.layers, 0, func(v view) {
		back := v.path(x, lo)
		slices.Reverse(back)
		v.FillPolygon(s.translucent(0.16), v.ClipPolygonXY(append(v.path(x, hi), back...)))
	})
}

// Ribbon draws a line of means in a band of ± spread.
func (p *Panel) Ribbon(s Style, x, mean, spread []float64) {
	lo, hi := around(mean, spread)
	p.Line(s, x, mean)
	p.Band(s, x, lo, hi)
}

// Spread is Ribbon with the means marked.
func (p *Panel) Spread(s Style, x, mean, spread []float64) {
	p.Ribbon(s, x, mean, spread)
	p.Points(s, x, mean)
}

// ErrorBars draws marked means with bars of ± spread.
func (p *Panel) ErrorBars(s Style, x, mean, spread []float64) {
	lo, hi := around(mean, spread)
	p.bars(s, x, lo, hi)
	p.Marked(s, x, mean)
}

// Interval marks one value, with a bar from lo to hi.
func (p *Panel) Interval(s Style, x, value, lo, hi float64) {
	p.bars(s, []float64{x}, []float64{lo}, []float64{hi})
	p.Points(s, []float64{x}, []float64{value})
}

func (p *Panel) bars(s Style, x, lo, hi []float64) {
	p.add(entry{}, x, slices.Concat(lo, hi), func(v view) {
		bar, serif := draw.LineStyle{Color: s.colour, Width: 0.7}, vg.Point{X: 2}
		for i := range x {
			from, to := v.at(x[i], lo[i]), v.at(x[i], hi[i])
			v.stroke(bar, from, to)
			v.stroke(bar, from.Sub(serif), from.Add(serif))
			v.stroke(bar, to.Sub(serif), to.Add(serif))
		}
	})
}

func around(mean, spread []float64) (lo, hi []float64) {
	for i := range mean {
		lo, hi = append(lo, mean[i]-spread[i]), append(hi, mean[i]+spread[i])
	}
	return lo, hi
}

// Level draws a horizontal line across the panel.
func (p *Panel) Level(s Style, y float64) {
	p.add(entry{Style: s, line: true}, nil, []float64{y}, func(v view) {
		v.stroke(s.line(), v.at(v.plot.X.Min, y), v.at(v.plot.X.Max, y))
	})
}

// Trail joins points with a line that darkens from the first to the last.
func (p *Panel) Trail(s Style, x, y []float64) {
	const shades = 40
	p.add(entry{}, x, y, func(v view) {
		points := v.path(x, y)
		for i := range shades {
			piece := points[i*(len(points)-1)/shades : (i+1)*(len(points)-1)/shades+1]
			v.stroke(draw.LineStyle{Color: s.Shade(i, shades, "").colour, Width: 0.9}, piece...)
		}
	})
}

// Histogram draws bars of equal width around two or more centres.
func (p *Panel) Histogram(s Style, centres, heights []float64) {
	x, y := steps(centres, heights)
	p.silhouette(s, x, y)
}

// Area fills beneath a curve, which may be empty.
func (p *Panel) Area(s Style, x, y []float64) {
	if len(x) > 0 {
		p.silhouette(s, slices.Concat(x[:1], x, x[len(x)-1:]), slices.Concat([]float64{0}, y, []float64{0}))
	}
}

func (p *Panel) silhouette(s Style, x, y []float64) {
	p.add(entry{Style: s, line: true, filled: true}, x, y, func(v view) {
		outline, line := v.path(x, y), s.line()
		line.Width = min(line.Width, 0.8)
		v.FillPolygon(s.translucent(0.3), v.ClipPolygonXY(outline))
		v.stroke(line, outline...)
	})
}

func steps(centres, heights []float64) (x, y []float64) {
	half := (centres[1] - centres[0]) / 2
	x, y = []float64{centres[0] - half}, []float64{0}
	for i, centre := range centres {
		x, y = append(x, centre-half, centre+half), append(y, heights[i], heights[i])
	}
	return append(x, x[len(x)-1]), append(y, 0)
}

// Inset repeats the layers so far, zoomed in on a window, in room that it makes above them.
func (p *Panel) Inset(xMin, xMax, yMax float64) {
	p.Y.Max = 1.9 * p.Y.hi
	p.inset = &Panel{X: Axis{Min: xMin, Max: xMax}, Y: Axis{Max: yMax}, layers: slices.Clone(p.layers)}
}
