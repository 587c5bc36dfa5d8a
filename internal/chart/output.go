package chart

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
)

// The same figure must give the same bytes, so a PDF has a fixed date and sorted resources.
func init() {
	fpdf.SetDefaultCatalogSort(true)
	fpdf.SetDefaultCreationDate(time.Unix(0, 0).UTC())
	fpdf.SetDefaultModificationDate(time.Unix(0, 0).UTC())
}

// image draws the figure at a resolution in dots per inch.
func (f *Figure) image(dpi int) *image.RGBA {
	var t typesetter
	_, height := f.layOut(&t)
	canvas := vgimg.NewWith(vgimg.UseWH(f.width(), height), vgimg.UseDPI(dpi))
	f.draw(draw.New(canvas), &t)
	return canvas.Image().(*image.RGBA)
}

// PNG returns the figure as a PNG file.
func (f *Figure) PNG() ([]byte, error) {
	var file bytes.Buffer
	if err := png.Encode(&file, f.image(200)); err != nil {
		return nil, err
	}
	return markPNG(file.Bytes()), nil
}

// PDF returns the figure as a PDF file.
func (f *Figure) PDF() ([]byte, error) {
	var t typesetter
	_, height := f.layOut(&t)
	canvas := pdfCanvas{vgpdf.New(f.width(), height)}
	f.draw(draw.New(canvas), &t)
	var file bytes.Buffer
	_, err := canvas.WriteTo(&file)
	return file.Bytes(), err
}

// pdfCanvas corrects vgpdf, which takes premultiplied colours for straight ones and so
// darkens whatever is translucent.
type pdfCanvas struct{ *vgpdf.Canvas }

func (c pdfCanvas) SetColor(colour color.Color) {
	if straight, ok := colour.(color.NRGBA); ok {
		colour = color.RGBA(straight)
	}
	c.Canvas.SetColor(colour)
}
