package chart

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot/vg"
)

// Grid is a histogram over two variables: Values[i·len(Y)+j] lies at X[i], Y[j].
type Grid struct{ X, Y, Values []float64 }

// Contours enclose these shares of the mass.
var enclosed = []float64{0.97, 0.85, 0.6, 0.3}

// Joint fills the contours of a smoothed histogram, and puts its marginals above and beside the panel.
func (p *Panel) Joint(s Style, g Grid) { p.filledContours(s, g, g.smoothed()) }

// JointLines is Joint with lines alone, for a law to compare with.
func (p *Panel) JointLines(s Style, g Grid) { p.contourLines(s, g, g.smoothed()) }

// Density is Joint for values that are smooth already.
func (p *Panel) Density(s Style, g Grid) { p.filledContours(s, g, g) }

// DensityLines is JointLines for values that are smooth already.
func (p *Panel) DensityLines(s Style, g Grid) { p.contourLines(s, g, g) }

func (p *Panel) filledContours(s Style, g, smooth Grid) {
	p.contours(s, smooth, 0.22)
	top, right := g.marginals()
	p.top.Histogram(s, g.X, top)
	y, x := steps(g.Y, right)
	p.right.silhouette(s, x, y)
}

func (p *Panel) contourLines(s Style, g, smooth Grid) {
	s.width = min(s.width, 1.1)
	p.contours(s, smooth, 0)
	top, right := g.marginals()
	p.top.Line(s, g.X, top)
	p.right.Line(s, right, g.Y)
}

func (p *Panel) contours(s Style, g Grid, opacity float64) {
	if p.top == nil {
		p.top, p.right = new(Panel), new(Panel)
	}
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = g.X[0], g.X[len(g.X)-1], g.Y[0], g.Y[len(g.Y)-1]
	p.add(entry{Style: s, line: true, filled: opacity > 0}, g.X, g.Y, func(v view) {
		line := s.line()
		if opacity > 0 {
			line.Width = 0.5
		}
		for _, level := range g.levels() {
			var region vg.Path
			for _, loop := range g.loops(level) {
				points := v.path(loop[0], loop[1])
				v.stroke(line, points...)
				region.Move(points[0])
				for _, point := range points[1:] {
					region.Line(point)
				}
			}
			if opacity > 0 && len(region) > 0 {
				v.SetColor(s.translucent(opacity))
				v.Fill(region)
			}
		}
	})
}

func (g Grid) marginals() (x, y []float64) {
	x, y = make([]float64, len(g.X)), make([]float64, len(g.Y))
	for n, value := range g.Values {
		x[n/len(g.Y)] += value * (g.Y[1] - g.Y[0])
		y[n%len(g.Y)] += value * (g.X[1] - g.X[0])
	}
	return x, y
}

// value is zero outside the grid, so that every contour closes.
func (g Grid) value(i, j int) float64 {
	if i < 0 || i >= len(g.X) || j < 0 || j >= len(g.Y) {
		return 0
	}
	return g.Values[i*len(g.Y)+j]
}

// smoothed blurs with a Gaussian about one cell wide. Every law in a panel gets the same.
func (g Grid) smoothed() Grid {
	const reach, width = 4, 1.2
	blurred := make([]float64, len(g.Values))
	for n := range blurred {
		for di := -reach; di <= reach; di++ {
			for dj := -reach; dj <= reach; dj++ {
				blurred[n] += math.Exp(-float64(di*di+dj*dj)/(2*width*width)) * g.value(n/len(g.Y)+di, n%len(g.Y)+dj)
			}
		}
	}
	return Grid{X: g.X, Y: g.Y, Values: blurred}
}

func (g Grid) levels() (levels []float64) {
	sorted := slices.Sorted(slices.Values(g.Values))
	below := floats.CumSum(make([]float64, len(sorted)), sorted)
	for _, share := range enclosed {
		index, _ := slices.BinarySearch(below, (1-share)*below[len(below)-1])
		levels = append(levels, sorted[index]*(1-1e-9))
	}
	return levels
}

// loops traces a level by marching squares, in a fixed order, which plotter.Contour
// does not promise. Higher ground stays on one side, so holes wind the other way.
func (g Grid) loops(level float64) (loops [][2][]float64) {
	type node struct{ i, j int }
	type crossing struct{ high, low node }
	above := func(n node) bool { return g.value(n.i, n.j) > level }
	next, order := map[crossing]crossing{}, []crossing{}
	for i := -1; i < len(g.X); i++ {
		for j := -1; j < len(g.Y); j++ {
			corner := func(k int) node { return [4]node{{i, j}, {i + 1, j}, {i + 1, j + 1}, {i, j + 1}}[k%4] }
			for k := range 4 {
				if !above(corner(k)) || above(corner(k+1)) {
					continue
				}
				exit := k + 2
				for !above(corner(exit)) {
					exit++
				}
				from := crossing{corner(k), corner(k + 1)}
				next[from], order = crossing{corner(exit), corner(exit - 1)}, append(order, from)
			}
		}
	}
	between := func(axis []float64, a, b int, share float64) float64 {
		from, to := axis[max(0, min(a, len(axis)-1))], axis[max(0, min(b, len(axis)-1))]
		return from + share*(to-from)
	}
	for _, c := range order {
		var x, y []float64
		for following, open := next[c]; open; following, open = next[c] {
			high, low := g.value(c.high.i, c.high.j), g.value(c.low.i, c.low.j)
			share := (high - level) / (high - low)
			x, y = append(x, between(g.X, c.high.i, c.low.i, share)), append(y, between(g.Y, c.high.j, c.low.j, share))
			delete(next, c)
			c = following
		}
		if x != nil {
			loops = append(loops, [2][]float64{append(x, x[0]), append(y, y[0])})
		}
	}
	return loops
}
