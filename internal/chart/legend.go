package chart

import (
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	sampleWidth vg.Length = 20
	entryGap    vg.Length = 13
	legendLine  vg.Length = 12
)

// entry is a series in a legend, with the ways in which it is drawn.
type entry struct {
	Style
	line, marked, filled bool
}

// legend is lines of entries. It stands above a row of panels, and so never covers data.
type legend [][]entry

// newLegend lists the labels of the panels that are not yet in shown, and adds them to it.
func newLegend(panels []*Panel, shown map[string]bool, width vg.Length, t *typesetter) (lines legend) {
	var entries []entry
	for _, p := range panels {
		for _, e := range p.legend {
			i := slices.IndexFunc(entries, func(other entry) bool { return other.Label == e.Label })
			if i >= 0 {
				old := entries[i]
				entries[i] = entry{old.Style, old.line || e.line, old.marked || e.marked, old.filled || e.filled}
			} else if e.Label != "" && !shown[e.Label] {
				entries, shown[e.Label] = append(entries, e), true
			}
		}
	}
	for _, e := range entries {
		if last := len(lines) - 1; last >= 0 && lineWidth(lines[last], t)+e.span(t) < width-10 {
			lines[last] = append(lines[last], e)
		} else {
			lines = append(lines, []entry{e})
		}
	}
	return lines
}

func (e entry) span(t *typesetter) vg.Length {
	return sampleWidth + 4 + t.style(labelSize, 0, 0).Width(e.Label) + entryGap
}

func lineWidth(entries []entry, t *typesetter) (width vg.Length) {
	for _, e := range entries {
		width += e.span(t)
	}
	return width
}

func (l legend) height() vg.Length {
	if len(l) == 0 {
		return 0
	}
	return vg.Length(len(l))*legendLine + 4
}

func (l legend) draw(c draw.Canvas, top, width vg.Length, t *typesetter) {
	for i, entries := range l {
		x, y := (width-lineWidth(entries, t)+entryGap)/2, top-(vg.Length(i)+0.5)*legendLine
		for _, e := range entries {
			if e.filled {
				c.FillPolygon(e.translucent(0.25), []vg.Point{{X: x, Y: y - 3.5}, {X: x + sampleWidth, Y: y - 3.5}, {X: x + sampleWidth, Y: y + 3.5}, {X: x, Y: y + 3.5}})
			}
			if e.line {
				c.StrokeLine2(e.Style.line(), x, y, x+sampleWidth, y)
			}
			if e.marked {
				e.mark(c, vg.Point{X: x + sampleWidth/2, Y: y}, markerRadius)
			}
			c.FillText(t.style(labelSize, text.XLeft, text.YBottom), vg.Point{X: x + sampleWidth + 4, Y: y - 0.35*labelSize}, e.Label)
			x += e.span(t)
		}
	}
}
