package score

import (
	"gonum.org/v1/gonum/floats"

	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

// Linear is the estimator of Section 5.1, φ = Σⱼ aⱼ φⱼ. With Φ the features at the
// particles, it solves (ΦᵀΦ + λI) a = −Σᵢ ∇Φ(Xᵢ) + Φ(Xᵢ) r(Xᵢ). The paper has λ = 0.
type Linear struct {
	Basis     Basis
	Lambda    float64
	Reference Reference

	features []Feature
	solution solution
}

// Fit implements Estimator.
func (e *Linear) Fit(dst, x sde.Ensemble) (err error) {
	if e.features, err = e.Basis.Features(x); err != nil {
		return err
	}
	e.Reference.eval(dst, x)
	m, values := len(e.features), simd.Matrix{}
	if e.Lambda == 0 && m > x.Len() {
		return sde.ErrFactorisation
	}
	values.Reshape(m, x.Len())
	b := sde.NewEnsemble(m, x.Dim())
	e.each(x, func(i, j int, value float64, gradient []float64) {
		values.Row(j)[i] = value
		for k := range dst {
			b[j][k] += gradient[k] + value*dst[k][i]
		}
	})
	var system simd.Matrix
	system.Reshape(m, m+x.Dim())
	simd.AddGram(system, values)
	for j := range m {
		system.Row(j)[j] += e.Lambda
		floats.ScaleTo(system.Row(j)[m:], -1, b[j])
	}
	if err := e.solution.solve(system, x.Len()); err != nil {
		return err
	}
	for j := range m {
		for k, weight := range e.solution.weights.Row(j) {
			simd.AddScaled(dst[k], weight, values.Row(j))
		}
	}
	return nil
}

// At implements Estimator.
func (e *Linear) At(dst, x sde.Ensemble) {
	e.Reference.eval(dst, x)
	e.each(x, func(i, j int, value float64, _ []float64) {
		for k, weight := range e.solution.weights.Row(j) {
			dst[k][i] += weight * value
		}
	})
}

// Cost implements Estimator.
func (e *Linear) Cost(alpha int) float64 { return e.solution.cost[alpha] }

// each visits feature j at particle i.
func (e *Linear) each(x sde.Ensemble, visit func(i, j int, value float64, gradient []float64)) {
	point, gradient := make([]float64, x.Dim()), make([]float64, x.Dim())
	for i := range x.Len() {
		for k := range point {
			point[k] = x[k][i]
		}
		for j, feature := range e.features {
			visit(i, j, feature(gradient, point), gradient)
		}
	}
}
