package chart

import (
	"errors"
	"fmt"
	"slices"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"
)

// Sizes, in points.
const (
	figureWidth  vg.Length = 560
	titleSize    vg.Length = 10
	labelSize    vg.Length = 8
	tickSize     vg.Length = 7
	markerRadius vg.Length = 1.9
	headHeight   vg.Length = 26 // the figure's title
	marginTop    vg.Length = 15 // a panel's letter and title
	marginRight  vg.Length = 10
	marginBottom vg.Length = 30
)

// Figure is rows of panels under a title.
type Figure struct {
	Title, Subtitle string
	// Narrow halves the width, so that a single panel can be read on a phone.
	Narrow bool
	rows   []row
}

func (f *Figure) width() vg.Length {
	if f.Narrow {
		return figureWidth / 2
	}
	return figureWidth
}

// head is the room for the title, which a narrow figure may leave to its caption.
func (f *Figure) head() vg.Length {
	if f.Narrow && f.Title == "" {
		return 2
	}
	if f.Subtitle != "" {
		return headHeight + labelSize + 4
	}
	return headHeight
}

type row struct {
	height vg.Length
	panels []*Panel
}

// Row adds panels of equal width side by side, with a height in points. A nil panel leaves a gap.
func (f *Figure) Row(height float64, panels ...*Panel) {
	f.rows = append(f.rows, row{vg.Length(height), panels})
}

func (r row) present() []*Panel {
	return slices.DeleteFunc(slices.Clone(r.panels), func(p *Panel) bool { return p == nil })
}

// layOut returns each row's legend, and the figure's height.
func (f *Figure) layOut(t *typesetter) (legends []legend, height vg.Length) {
	shown := map[string]bool{}
	for i, r := range f.rows {
		panels := r.present()
		if i == 0 && len(f.rows) > 1 { // one legend for the first two rows reads better than two short ones
			panels = append(panels, f.rows[1].present()...)
		}
		legends = append(legends, newLegend(panels, shown, f.width(), t))
		height += legends[i].height() + r.height
	}
	return legends, f.head() + height + 2
}

func (f *Figure) draw(c draw.Canvas, t *typesetter) {
	legends, top := f.layOut(t)
	title := t.style(titleSize, text.XCenter, text.YBottom)
	title.Font.Weight = xfont.WeightBold
	c.FillText(fitted(title, f.Title, f.width()-10), vg.Point{X: f.width() / 2, Y: top - 16}, f.Title)
	subtitle := fitted(t.style(labelSize, text.XCenter, text.YBottom), f.Subtitle, f.width()-10)
	c.FillText(subtitle, vg.Point{X: f.width() / 2, Y: top - headHeight - 2}, f.Subtitle)
	top -= f.head()
	for i, r := range f.rows {
		legends[i].draw(c, top, f.width(), t)
		top -= legends[i].height()
		width := (f.width() - 6) / vg.Length(len(r.panels))
		for j, p := range r.panels {
			if p != nil {
				left := 4 + vg.Length(j)*width
				p.draw(within(c, left, top-r.height, left+width, top), t)
			}
		}
		top -= r.height
	}
}

// Check fails on a panel without data, and on text that the font cannot show.
func (f *Figure) Check() error {
	var faults []error
	for _, r := range f.rows {
		for _, p := range r.present() {
			if !p.X.seen || !p.Y.seen {
				faults = append(faults, fmt.Errorf("panel %s %q is empty", p.Letter, p.Title))
			}
		}
	}
	var t typesetter
	f.draw(draw.NewCanvas(new(recorder.Canvas), figureWidth, figureWidth), &t)
	if len(t.missing) > 0 {
		faults = append(faults, fmt.Errorf("the font lacks %q", t.missing[0]))
	}
	return errors.Join(faults...)
}

// fitted shrinks a style until the text fits in a width.
func fitted(style text.Style, txt string, width vg.Length) text.Style {
	style.Font.Size *= min(1, width/style.Width(txt))
	return style
}

func within(c draw.Canvas, left, bottom, right, top vg.Length) draw.Canvas {
	return draw.Canvas{Canvas: c.Canvas, Rectangle: vg.Rectangle{Min: vg.Point{X: left, Y: bottom}, Max: vg.Point{X: right, Y: top}}}
}

func (p *Panel) draw(cell draw.Canvas, t *typesetter) {
	const marginLeft, marginal = 42, 0.17
	area := draw.Crop(cell, marginLeft, -marginRight, marginBottom, -marginTop)
	baseline, letter := cell.Max.Y-10, t.style(titleSize, text.XLeft, text.YBottom)
	letter.Font.Weight = xfont.WeightBold
	cell.FillText(letter, vg.Point{X: cell.Min.X, Y: baseline}, p.Letter)
	cell.FillText(fitted(t.style(labelSize, text.XCenter, text.YBottom), p.Title, area.Size().X+2*marginRight-4), vg.Point{X: area.Center().X, Y: baseline}, p.Title)
	if p.top != nil {
		strip := marginal * area.Size().Y
		area = draw.Crop(area, 0, -strip, 0, -strip)
		p.top.X, p.right.Y = p.X, p.Y
		p.top.Y.Max, p.right.X.Max = p.top.Y.hi, p.right.X.hi
		p.top.drawLayers(within(area, area.Min.X, area.Max.Y+1, area.Max.X, area.Max.Y+strip), t)
		p.right.drawLayers(within(area, area.Max.X+1, area.Min.Y, area.Max.X+strip, area.Max.Y), t)
	}
	drawAxes(area, p.drawLayers(area, t))
	if p.inset != nil {
		size := area.Size()
		corner := draw.Crop(area, 0.2*size.X, -0.3*size.X, 0.66*size.Y, 0)
		drawAxes(corner, p.inset.drawLayers(corner, t))
	}
}

func (p *Panel) drawLayers(area draw.Canvas, t *typesetter) *plot.Plot {
	axes := plot.New()
	axes.BackgroundColor = nil
	p.X.apply(&axes.X, t, max(3, min(int(area.Size().X/20), 7)))
	p.Y.apply(&axes.Y, t, max(3, min(int(area.Size().Y/12), 7)))
	for _, layer := range p.layers {
		layer(view{area, axes})
	}
	return axes
}

// drawAxes has gonum/plot draw around area. It takes the outer rectangle, so that is found by
// correcting a guess; the panels of a figure then line up whatever their labels.
func drawAxes(area draw.Canvas, axes *plot.Plot) {
	outer := area
	for range 4 {
		got := axes.DataCanvas(outer)
		outer.Min, outer.Max = outer.Min.Add(area.Min.Sub(got.Min)), outer.Max.Add(area.Max.Sub(got.Max))
	}
	axes.Draw(outer)
}
