package sde

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Field evaluates a vector function of time and state at every particle of x,
// overwriting dst. Integrators call it on blocks of an ensemble, several at
// once, so it must be safe for concurrent use and must not keep or change x.
type Field func(dst Ensemble, t float64, x Ensemble)

// Scalar is a Field with one component.
type Scalar func(dst []float64, t float64, x Ensemble)

// Equation is dX = f(t, X) dt + G(t, X) dW in Itô's sense. Its diffusion matrix is D = GGᵀ.
type Equation struct {
	Drift Field
	Noise Noise
	// Domain holds the boundaries, if there are any.
	Domain Domain
	// Breaks lists, in increasing order, the times at which f or G jumps, or around which it
	// changes quickly. Solvers that choose their own steps end one at each, so no pulse is missed.
	Breaks []float64
}

// Linear returns the field x ↦ Ax.
func Linear(a mat.Matrix) Field {
	rows := mat.DenseCopyOf(a)
	return func(dst Ensemble, _ float64, x Ensemble) {
		for k := range dst {
			row := rows.RawRowView(k)
			floats.ScaleTo(dst[k], row[0], x[0])
			for j := 1; j < len(row); j++ {
				floats.AddScaled(dst[k], row[j], x[j])
			}
		}
	}
}

// Langevin is the second-order system of Section 9,
//
//	dX = V dt,  dV = (−γV + f(t, X)) dt + σ dW.
//
// Its ensemble holds all positions first, then all velocities.
type Langevin struct {
	Force    Field   // f, which sees the positions only
	Friction float64 // γ
	Sigma    float64 // σ
}

// Equation returns l as a first-order equation, for dim positions and dim velocities.
func (l Langevin) Equation(dim int) Equation {
	amplitudes := make([]float64, 2*dim)
	for k := range dim {
		amplitudes[dim+k] = l.Sigma
	}
	drift := func(dst Ensemble, t float64, x Ensemble) {
		dst[:dim].CopyFrom(x[dim:])
		l.Force(dst[dim:], t, x[:dim])
		for k := dim; k < 2*dim; k++ {
			floats.AddScaled(dst[k], -l.Friction, x[k])
		}
	}
	return Equation{Drift: drift, Noise: Additive(amplitudes...)}
}
