package metric

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fpflow/core/sde"
)

var (
	errSingular    = errors.New("metric: the KL divergence needs positive definite covariances; use more particles than dimensions")
	errNonFiniteKL = errors.New("metric: the KL divergence is not finite")
)

// GaussianKL returns the Kullback–Leibler divergence KL(p‖q). With Cholesky factors
// P and Q, B = Q⁻¹P and z = Q⁻¹(mean p − mean q), it is
//
//	½ (‖z‖² + Σᵢ>ⱼ Bᵢⱼ² + Σᵢ (Bᵢᵢ² − 1 − 2 ln Bᵢᵢ)).
//
// No term is negative, so a divergence of 1e-15 still has about seven digits.
// A covariance that is not positive definite is an error.
func GaussianKL(p, q sde.Gaussian) (float64, error) {
	dim := len(p.Mean)
	if len(q.Mean) != dim || p.Cov.SymmetricDim() != dim || q.Cov.SymmetricDim() != dim {
		panic("metric: the Gaussians differ in dimension")
	}
	var cholP, cholQ mat.Cholesky
	if !cholP.Factorize(p.Cov) || !cholQ.Factorize(q.Cov) {
		return 0, errSingular
	}
	var rootQ mat.TriDense
	cholQ.LTo(&rootQ)
	b := mat.NewDense(dim, dim+1, nil) // [B z]
	b.Copy(cholP.RawU().T())
	b.SetCol(dim, floats.SubTo(make([]float64, dim), p.Mean, q.Mean))
	blas64.Trsm(blas.Left, blas.NoTrans, 1, rootQ.RawTriangular(), b.RawMatrix())

	var sum float64
	for i := range dim {
		row := b.RawRowView(i)
		excess := row[i] - 1
		sum += row[dim]*row[dim] + floats.Dot(row[:i], row[:i]) + excess*excess + 2*max(0, excess-math.Log(row[i]))
	}
	if !(sum <= math.MaxFloat64) {
		return 0, errNonFiniteKL
	}
	return sum / 2, nil
}
