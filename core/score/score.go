// Package score estimates ∇ln p from samples of p (Sections 3 to 5 and 7.3).
//
// Every estimator writes component α as rα + φ, with r an optional reference
// function, and picks from its own class the φ that minimises
//
//	Lα[φ] = (1/N) Σᵢ φ(Xᵢ)² + 2 rα(Xᵢ) φ(Xᵢ) + 2 ∂αφ(Xᵢ)  +  penalty/N.
package score

import (
	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

// The paper's regularisation λ, and the jitter ε of Section 5.3.
const (
	PaperLambda = 1e-3
	jitter      = 1e-3
)

// Estimator is a fitted estimate of ∇ln p. It is not safe for concurrent use.
type Estimator interface {
	// Fit estimates ∇ln p from the particles x and writes its values at them to dst.
	// It fails with sde.ErrCollapsed, sde.ErrFactorisation or sde.ErrNonFinite.
	Fit(dst, x sde.Ensemble) error
	// At writes the values of the last successful fit at any points x to dst.
	At(dst, x sde.Ensemble)
	// Cost returns the minimum of Lα in the last fit. For r = 0 it estimates −E[(∂α ln p)²].
	Cost(alpha int) float64
}

// Reference is the function r: a first guess at ∇ln p, which the estimator corrects.
// It writes its values at x to dst. Nil means zero.
type Reference func(dst, x sde.Ensemble)

// eval sets dst = r(x).
func (r Reference) eval(dst, x sde.Ensemble) {
	if dst.Dim() != x.Dim() || dst.Len() != x.Len() {
		panic("score: dst and x differ in shape")
	}
	if r != nil {
		r(dst, x)
		return
	}
	for _, column := range dst {
		clear(column)
	}
}

// LengthScale is the kernel's l: one value for all coordinates, or one for each.
// Nil means twice the particles' standard deviation in each coordinate, at every fit.
type LengthScale []float64

// solution is the minimiser of a cost aᵀAa − 2aᵀb, for one b per coordinate.
type solution struct {
	weights simd.Matrix // a, a column for each b
	cost    []float64
}

// solve takes system = [A B] and destroys it. The minimum −bᵀA⁻¹b is divided by n.
func (s *solution) solve(system simd.Matrix, n int) error {
	if !simd.Cholesky(system) {
		return sde.ErrFactorisation
	}
	size := system.Rows
	s.weights.Reshape(size, system.Cols-size)
	simd.Solve(s.weights, system)
	s.cost = s.cost[:0]
	for k := size; k < system.Cols; k++ {
		sum := 0.0
		for j := range size {
			sum += system.Row(j)[k] * system.Row(j)[k]
		}
		s.cost = append(s.cost, -sum/float64(n))
	}
	return nil
}
