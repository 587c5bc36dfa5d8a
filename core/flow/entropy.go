package flow

import (
	"errors"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/internal/diff"
	"fpflow/core/internal/stepper"
	"fpflow/core/score"
	"fpflow/core/sde"
)

// ErrNotAdditive reports noise other than the constant, diagonal kind that the paper's entropy formulas assume.
var ErrNotAdditive = errors.New("the entropy formulas need constant noise with a Wiener process for each coordinate")

// Entropy is the rate of change of −∫p ln p, in the two parts that Section 4.1 names.
type Entropy struct {
	Production float64 // Σα σα²/2 · E[(∂α ln p)²]
	Flux       float64 // E[∇·f]
}

// Rate returns the sum of the two parts.
func (e Entropy) Rate() float64 { return e.Production + e.Flux }

// EntropyRate estimates the production from the minimised cost of the estimator,
// which must have no reference function, and the flux by central differences.
func EntropyRate(eq sde.Equation, estimator score.Estimator, t float64, x sde.Ensemble) (Entropy, error) {
	if err := refuseBoundaries(eq.Domain); err != nil {
		return Entropy{}, err
	}
	variances, err := diffusionDiagonal(eq.Noise, x.Dim())
	if err != nil {
		return Entropy{}, err
	}
	up, down := x.Clone(), x.Clone()
	if err := estimator.Fit(up, x); err != nil {
		return Entropy{}, &sde.Error{Time: t, Cause: err}
	}
	e := Entropy{Flux: diff.MeanDivergence(eq.Drift, t, x, up, down)}
	for k, variance := range variances {
		e.Production -= variance / 2 * estimator.Cost(k)
	}
	return e, nil
}

// RelativeEntropyRate returns d/dt KL(p‖p∞) = −Σα (2/σα²) E[gα²], which holds for
// a drift in detailed balance, such as −∇U with equal noise (Section 7.1).
func RelativeEntropyRate(eq sde.Equation, estimator score.Estimator, t float64, x sde.Ensemble) (float64, error) {
	variances, err := diffusionDiagonal(eq.Noise, x.Dim())
	if err != nil {
		return 0, err
	}
	g, rate := x.Clone(), 0.0
	if err := Velocity(g, eq, estimator, t, x); err != nil {
		return 0, err
	}
	for k, variance := range variances {
		if variance > 0 {
			rate -= 2 / variance * floats.Dot(g[k], g[k]) / float64(x.Len())
		}
	}
	return rate, nil
}

// LangevinRelativeEntropyRate returns d/dt KL(p‖p∞) = −(2/σ²) E‖γV + (σ²/2) ∇ᵥln p‖²,
// which holds for a conservative force (Section 9).
func LangevinRelativeEntropyRate(system sde.Langevin, estimator score.Estimator, t float64, x sde.Ensemble) (float64, error) {
	system.Force = func(dst sde.Ensemble, _ float64, _ sde.Ensemble) { // it is reversible, and adds nothing
		for _, column := range dst {
			clear(column)
		}
	}
	return RelativeEntropyRate(system.Equation(stepper.Positions(x)), estimator, t, x)
}

func diffusionDiagonal(noise sde.Noise, dim int) ([]float64, error) {
	variances, used := make([]float64, dim), make([]bool, noise.Sources())
	for _, term := range noise {
		if term.Func != nil || used[term.Source] {
			return nil, ErrNotAdditive
		}
		used[term.Source] = true
		variances[term.Row] += term.Value * term.Value
	}
	return variances, nil
}
