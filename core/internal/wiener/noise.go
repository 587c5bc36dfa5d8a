package wiener

import (
	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

// Add adds scale·Gξ to dst. Row i of amplitudes holds term i, unless that is constant.
func Add(dst sde.Ensemble, noise sde.Noise, amplitudes sde.Ensemble, scale float64, xi sde.Ensemble) {
	for j, term := range noise {
		if term.Func == nil {
			simd.AddScaled(dst[term.Row], scale*term.Value, xi[term.Source])
			continue
		}
		row, draws := dst[term.Row], xi[term.Source]
		for i, amplitude := range amplitudes[j] {
			row[i] += scale * amplitude * draws[i]
		}
	}
}

// Amplitudes writes term i of the noise to row i of dst, unless that term is constant.
func Amplitudes(dst sde.Ensemble, noise sde.Noise, t float64, x sde.Ensemble) {
	for j, term := range noise {
		if term.Func != nil {
			term.Func(dst[j], t, x)
		}
	}
}
