package cost

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/sde"
	"fpflow/experiments/internal/study"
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

// The start is off the barrier, so that no symmetry hands antithetic pairs their means.
const wellStartMean, wellStartStd, wellEnd = 0.25, 0.25, 2

func wells(dim int) (sde.Equation, sde.Gaussian) {
	eq := sde.Equation{Drift: mirroredWells, Noise: sde.Additive(slices.Repeat([]float64{1}, dim)...)}
	return eq, sde.Isotropic(wellStartStd, slices.Repeat([]float64{wellStartMean}, dim)...)
}

func oneWell() sde.Equation {
	return sde.Equation{Drift: study.DoubleWellForce, Noise: sde.Additive(1)}
}
