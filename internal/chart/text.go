package chart

import (
	"math"
	"slices"
	"strings"
	"sync"

	"codeberg.org/go-fonts/dejavu/dejavusans"
	"codeberg.org/go-fonts/dejavu/dejavusansbold"
	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// DejaVu Sans has the mathematical symbols that gonum/plot's default font lacks.
var faces = sync.OnceValue(func() map[xfont.Weight]*sfnt.Font {
	parse := func(ttf []byte) *sfnt.Font {
		face, err := sfnt.Parse(ttf)
		if err != nil {
			panic(err) // the font is embedded
		}
		return face
	}
	return map[xfont.Weight]*sfnt.Font{xfont.WeightNormal: parse(dejavusans.TTF), xfont.WeightBold: parse(dejavusansbold.TTF)}
})

// Lacking returns the characters of a text that are drawn as empty boxes, each once.
func Lacking(txt string) string {
	var t typesetter
	t.Box(txt, font.Font{Size: labelSize})
	slices.Sort(t.missing)
	return string(slices.Compact(t.missing))
}

// Heights as shares of the font's size, and the units in which glyphs are read.
const (
	ascent, descent = 0.85, 0.25
	unitsPerEm      = 2048
)

// typesetter is a text.Handler that draws glyphs as outlines, because the PDF back end
// garbles text beyond ASCII. It notes the characters that the font lacks.
type typesetter struct {
	buffer  sfnt.Buffer
	missing []rune
}

func (t *typesetter) style(size vg.Length, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{Color: ink, Font: font.Font{Size: size}, XAlign: x, YAlign: y, Handler: t}
}

func (t *typesetter) Cache() *font.Cache        { return font.DefaultCache }
func (t *typesetter) Lines(txt string) []string { return []string{txt} }

func (t *typesetter) Extents(f font.Font) font.Extents {
	return font.Extents{Ascent: ascent * f.Size, Descent: descent * f.Size, Height: (ascent + descent) * f.Size}
}

func (t *typesetter) Box(txt string, f font.Font) (width, height, depth vg.Length) {
	return t.layOut(txt, f, func(*sfnt.Font, sfnt.GlyphIndex, vg.Point, vg.Length) {}), ascent * f.Size, descent * f.Size
}

func (t *typesetter) Draw(c vg.Canvas, txt string, style text.Style, at vg.Point) {
	width, height, depth := t.Box(txt, style.Font)
	// gonum/plot raises its labels by a descent, which its own handler takes off again.
	origin := vg.Point{X: vg.Length(style.XAlign) * width, Y: vg.Length(style.YAlign) * (height + depth)}
	sin, cos := math.Sincos(style.Rotation)
	var path vg.Path
	t.layOut(txt, style.Font, func(face *sfnt.Font, glyph sfnt.GlyphIndex, pen vg.Point, size vg.Length) {
		segments, _ := face.LoadGlyph(&t.buffer, glyph, unitsPerEm, nil) // an unreadable glyph stays blank
		path = trace(path, segments, func(p fixed.Point26_6) vg.Point {
			q := origin.Add(pen).Add(vg.Point{X: vg.Length(p.X), Y: vg.Length(-p.Y)}.Scale(size / unitsPerEm))
			return at.Add(vg.Point{X: q.X*vg.Length(cos) - q.Y*vg.Length(sin), Y: q.X*vg.Length(sin) + q.Y*vg.Length(cos)})
		})
	})
	if len(path) > 0 {
		c.SetColor(style.Color)
		c.Fill(path)
	}
}

// layOut visits each glyph with its place and size, and returns the text's width.
func (t *typesetter) layOut(txt string, f font.Font, visit func(*sfnt.Font, sfnt.GlyphIndex, vg.Point, vg.Length)) vg.Length {
	face, pen, size := faces()[f.Weight], vg.Point{}, f.Size
	for i, r := range txt {
		switch {
		case strings.HasPrefix(txt[i:], "_{"):
			pen.Y, size = -0.2*f.Size, 0.75*f.Size
		case strings.HasPrefix(txt[i:], "^{"):
			pen.Y, size = 0.38*f.Size, 0.75*f.Size
		case size < f.Size && r == '{':
		case size < f.Size && r == '}':
			pen.Y, size = 0, f.Size
		default:
			glyph, _ := face.GlyphIndex(&t.buffer, r) // 0, the empty box, on any failure
			if glyph == 0 {
				t.missing = append(t.missing, r)
			}
			visit(face, glyph, pen, size)
			advance, _ := face.GlyphAdvance(&t.buffer, glyph, unitsPerEm, xfont.HintingNone)
			pen.X += vg.Length(advance) * size / unitsPerEm
		}
	}
	return pen.X
}

// trace appends a glyph's outline. Its quadratic curves become cubic, the only kind PDF has.
func trace(path vg.Path, segments sfnt.Segments, place func(fixed.Point26_6) vg.Point) vg.Path {
	for _, segment := range segments {
		a, b := place(segment.Args[0]), place(segment.Args[1])
		switch segment.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(a)
		case sfnt.SegmentOpLineTo:
			path.Line(a)
		case sfnt.SegmentOpQuadTo:
			from := path[len(path)-1].Pos
			path.CubeTo(from.Add(a.Sub(from).Scale(2.0/3)), b.Add(a.Sub(b).Scale(2.0/3)), b)
		case sfnt.SegmentOpCubeTo:
			path.CubeTo(a, b, place(segment.Args[2]))
		}
	}
	return path
}
