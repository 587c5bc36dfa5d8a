package sde

import "gonum.org/v1/gonum/mat"

// Noise lists the nonzero entries of G. A coordinate without an entry has no
// noise, so D = GGᵀ may be singular.
type Noise []Term

// Term is one entry of G: the amplitude with which Wiener process Source drives coordinate Row.
type Term struct {
	Row, Source int
	Value       float64 // the amplitude, unless Func is set
	Func        Scalar  // an amplitude that depends on time or state
}

// Additive gives each coordinate a Wiener process of its own, with a constant amplitude.
func Additive(amplitudes ...float64) Noise {
	var noise Noise
	for k, amplitude := range amplitudes {
		if amplitude != 0 {
			noise = append(noise, Term{Row: k, Source: len(noise), Value: amplitude})
		}
	}
	return noise
}

// NoiseMatrix returns the constant noise G, which need not be square.
func NoiseMatrix(g mat.Matrix) Noise {
	var noise Noise
	rows, sources := g.Dims()
	for k := range rows {
		for j := range sources {
			if amplitude := g.At(k, j); amplitude != 0 {
				noise = append(noise, Term{Row: k, Source: j, Value: amplitude})
			}
		}
	}
	return noise
}

// Sources returns the number of Wiener processes.
func (n Noise) Sources() int {
	sources := 0
	for _, term := range n {
		sources = max(sources, term.Source+1)
	}
	return sources
}

// Constant reports whether G depends on neither time nor state.
func (n Noise) Constant() bool {
	for _, term := range n {
		if term.Func != nil {
			return false
		}
	}
	return true
}

// Eval writes the term's amplitude at every particle of x to dst.
func (e Term) Eval(dst []float64, t float64, x Ensemble) {
	if e.Func != nil {
		e.Func(dst, t, x)
		return
	}
	for i := range dst {
		dst[i] = e.Value
	}
}
