// Package chart draws figures of lettered panels with gonum/plot, as PNG and PDF.
//
// In any text, _{…} is a subscript and ^{…} a superscript; everything else is literal.
package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Style is how a series looks. With a label, it also enters the legend.
type Style struct {
	Label  string
	colour color.NRGBA
	dashes []vg.Length
	width  vg.Length
	marker int
}

var dashes = [][]vg.Length{nil, {5, 1.5}, {1.2, 1.2}, {5, 1.5, 1.2, 1.5}, {2.5, 2}, {8, 2, 2, 2}}

// The paper's four roles, which differ in line as well as in colour, a control and a guide line.
var (
	Deterministic = Style{Label: "D: deterministic", colour: rgb(0x1b7f4c), width: 1.2}
	Stochastic    = Style{Label: "S: stochastic", colour: rgb(0xa5602a), width: 0.9, dashes: []vg.Length{3, 1.2}, marker: 4}
	Reference     = Style{Label: "S_{∞}: many paths", colour: rgb(0xa3a3a3), width: 2.2, dashes: []vg.Length{7, 1.2}, marker: 1}
	Analytic      = Style{Label: "A: analytic", colour: rgb(0x7b3294), width: 1.2, dashes: []vg.Length{1.2, 1.6}, marker: 2}
	Control       = Style{colour: rgb(0x0072b2), width: 1.1, dashes: []vg.Length{5, 1.5, 1.2, 1.5}, marker: 1}
	Guide         = Style{colour: rgb(0x707070), width: 0.7, dashes: []vg.Length{4, 3}}

	ink   = rgb(0x222222)
	white = rgb(0xffffff)
)

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 255}
}

// mix moves a share of the way from one colour to another.
func mix(from, to color.NRGBA, share float64) color.NRGBA {
	blend := func(a, b uint8) uint8 { return uint8(math.Round(float64(a) + share*(float64(b)-float64(a)))) }
	return color.NRGBA{R: blend(from.R, to.R), G: blend(from.G, to.G), B: blend(from.B, to.B), A: 255}
}

// Series is style i of a set without roles.
func Series(i int, label string) Style {
	palette := []uint32{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x333333, 0x56b4e9}
	return Style{Label: label, colour: rgb(palette[i%len(palette)]), dashes: dashes[i%len(dashes)], width: 1.1, marker: i}
}

// Named returns the style under another label. An empty one keeps it out of the legend.
func (s Style) Named(label string) Style {
	s.Label = label
	return s
}

// Shade returns member i of a family of n, from light to dark, each with its own marker.
func (s Style) Shade(i, n int, label string) Style {
	if depth := (float64(i)+0.5)/float64(n)*2 - 1; depth < 0 {
		s.colour = mix(s.colour, white, -0.6*depth)
	} else {
		s.colour = mix(s.colour, rgb(0), 0.85*depth)
	}
	s.Label, s.marker = label, i
	return s
}

func (s Style) line() draw.LineStyle {
	return draw.LineStyle{Color: s.colour, Width: s.width, Dashes: s.dashes}
}

func (s Style) translucent(opacity float64) color.NRGBA {
	s.colour.A = uint8(255 * opacity)
	return s.colour
}

// mark draws the style's marker. Markers are polygons, since the PDF back end draws arcs badly.
func (s Style) mark(c draw.Canvas, at vg.Point, radius vg.Length) {
	shapes := []struct{ corners, turn, size float64 }{
		{16, 0, 1}, {4, 0.125, 1.2}, {3, 0.25, 1.35}, {3, 0.75, 1.35}, {4, 0, 1.3}, {5, 0.25, 1.15}, {3, 0, 1.35},
	}
	shape := shapes[s.marker%len(shapes)]
	var corners []vg.Point
	for i := range int(shape.corners) {
		sin, cos := math.Sincos(2 * math.Pi * (shape.turn + float64(i)/shape.corners))
		corners = append(corners, at.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(radius*vg.Length(shape.size))))
	}
	c.FillPolygon(s.colour, corners)
}
