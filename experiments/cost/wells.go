package cost

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/sde"
)

// The nonlinear systems of many variables are independent double wells, dY = (4Y − 4Y³) dt + dW,
// seen in a mirror: X = QY, with Q = I − (2/d)·11ᵀ. Each X then drives every other, and the law has
// 2ᵈ modes. No entrant is told of Q, but through it one well gives the truth.

// mirror overwrites x with Qx. Q is its own inverse.
func mirror(x sde.Ensemble) {
	const block = 256 // points whose sums stay on the stack
	var memory [block]float64
	for first := 0; first < x.Len(); first += block {
		sum := memory[:min(block, x.Len()-first)]
		clear(sum)
		for _, column := range x {
			floats.Add(sum, column[first:][:len(sum)])
		}
		for _, column := range x {
			floats.AddScaled(column[first:][:len(sum)], -2/float64(len(x)), sum)
		}
	}
}

func mirroredWells(dst sde.Ensemble, _ float64, x sde.Ensemble) {
	dst.CopyFrom(x)
	mirror(dst)
	for _, column := range dst {
		for i, y := range column {
			column[i] = 4 * y * (1 - y*y)
		}
	}
	mirror(dst)
}

// wells starts off the barrier, so that no symmetry hands antithetic pairs their means.
func wells(dim int) (eq sde.Equation, start sde.Gaussian, end float64) {
	eq = sde.Equation{Drift: mirroredWells, Noise: sde.Additive(slices.Repeat([]float64{1}, dim)...)}
	return eq, sde.Isotropic(0.25, slices.Repeat([]float64{0.25}, dim)...), 2
}
