package chart

import (
	"image"
	"image/color"
	"image/gif"
	"io"
)

// Animate writes figures of one size as a looping GIF, which rests on the last.
func Animate(w io.Writer, figures []*Figure) error {
	var palette color.Palette
	for _, full := range []color.NRGBA{ink, Deterministic.colour, Stochastic.colour, mix(Deterministic.colour, Reference.colour, 0.4)} {
		for tint := range 64 {
			palette = append(palette, mix(white, full, float64(tint)/63))
		}
	}
	var animation gif.GIF
	nearest := map[color.RGBA]uint8{}
	for _, f := range figures {
		drawn := f.image(110)
		frame := image.NewPaletted(drawn.Bounds(), palette)
		for i := range frame.Pix {
			pixel := color.RGBA{R: drawn.Pix[4*i], G: drawn.Pix[4*i+1], B: drawn.Pix[4*i+2], A: 255}
			index, known := nearest[pixel]
			if !known {
				index = uint8(palette.Index(pixel))
				nearest[pixel] = index
			}
			frame.Pix[i] = index
		}
		animation.Image, animation.Delay = append(animation.Image, frame), append(animation.Delay, 10)
	}
	animation.Delay[len(figures)-1] = 150
	return gif.EncodeAll(w, &animation)
}
