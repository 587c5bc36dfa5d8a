package expectations

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"fpflow/core/sde"
)

// regression fits a function u to values at the particles, and returns Σᵢ u′(Xᵢ).
// The two here share no code with the estimators, so that Section 6's formula is an independent check of them.
type regression func(values []float64) (float64, error)

// onPowers is least squares on 1, x, … up to a degree.
func onPowers(x []float64, degree int) regression {
	powers, slopes := mat.NewDense(len(x), degree+1, nil), mat.NewVecDense(degree+1, nil)
	for i, value := range x {
		powers.Set(i, 0, 1)
		for k := 1; k <= degree; k++ {
			slopes.SetVec(k, slopes.AtVec(k)+float64(k)*powers.At(i, k-1))
			powers.Set(i, k, value*powers.At(i, k-1))
		}
	}
	return func(values []float64) (float64, error) {
		var weights mat.VecDense
		if err := weights.SolveVec(powers, mat.NewVecDense(len(x), values)); err != nil {
			return 0, err
		}
		return mat.Dot(slopes, &weights), nil
	}
}

// onKernels is ridge regression on a Gaussian kernel at every particle: u = K(·, X)(K + λI)⁻¹ values.
func onKernels(x []float64, l, lambda float64) regression {
	system, slopes := mat.NewSymDense(len(x), nil), make([]float64, len(x))
	for j, centre := range x {
		system.SetSym(j, j, 1+lambda)
		for i, value := range x[:j] {
			gap := (value - centre) / l
			kernel := math.Exp(-gap * gap / 2)
			system.SetSym(i, j, kernel)
			slopes[j] -= kernel * gap / l
			slopes[i] += kernel * gap / l
		}
	}
	var factor mat.Cholesky
	definite := factor.Factorize(system)
	return func(values []float64) (float64, error) {
		if !definite {
			return 0, sde.ErrFactorisation
		}
		var weights mat.VecDense
		if err := factor.SolveVecTo(&weights, mat.NewVecDense(len(x), values)); err != nil {
			return 0, err
		}
		return mat.Dot(mat.NewVecDense(len(x), slopes), &weights), nil
	}
}
