// Package exact gives the laws that particle methods are measured against:
// closed forms where they exist, and a fine grid in one dimension.
package exact

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"fpflow/core/sde"
)

// OU is the Ornstein–Uhlenbeck process dX = AX dt + G dW, with the law Start at time 0.
// A may be singular or unstable, and G need not be square.
type OU struct {
	A, G  mat.Matrix
	Start sde.Gaussian
}

// Equation returns the equation that the process solves.
func (p OU) Equation() sde.Equation {
	return sde.Equation{Drift: sde.Linear(p.A), Noise: sde.NoiseMatrix(p.G)}
}

// At returns the law at a finite time t ≥ 0. With E(t) = exp(At), its mean is E m₀ and its
// covariance E C₀ Eᵀ + Q, where Q(t) = ∫₀ᵗ E(s) GGᵀ E(s)ᵀ ds.
func (p OU) At(t float64) sde.Gaussian {
	if !(t >= 0) || math.IsInf(t, 1) {
		panic("exact: the time must be finite and not negative")
	}
	// Doubling a short time, by Q(2t) = E Q Eᵀ + Q, never forms exp(−At), which would overflow.
	_, magnitude := math.Frexp(mat.Norm(p.A, 2) * t)
	doublings := max(0, magnitude+1)
	e, q := p.series(math.Ldexp(t, -doublings))
	for range doublings {
		q.Add(q, congruent(e, q))
		e.Mul(e, e)
	}
	q.Add(q, congruent(e, p.Start.Cov))

	dim := len(p.Start.Mean)
	law := sde.Gaussian{Mean: make([]float64, dim), Cov: mat.NewSymDense(dim, nil)}
	mat.NewVecDense(dim, law.Mean).MulVec(e, mat.NewVecDense(dim, p.Start.Mean))
	law.Cov.CopySym(mat.NewSymDense(dim, q.RawMatrix().Data))
	return law
}

// series sums the Taylor series of E(t) and Q(t), for ‖At‖ ≤ ½, by Horner's rule on
// E′ = AE and Q′ = AQ + QAᵀ + GGᵀ.
func (p OU) series(t float64) (e, q *mat.Dense) {
	const terms = 18 // 1/19! is below rounding
	dim := len(p.Start.Mean)
	e, q = mat.NewDense(dim, dim, nil), mat.NewDense(dim, dim, nil)
	var diffusion, product mat.Dense
	diffusion.Mul(p.G, p.G.T())
	for k := float64(terms); k > 0; k-- {
		product.Mul(p.A, e)
		e.Scale(t/k, &product)
		for i := range dim {
			e.Set(i, i, e.At(i, i)+1)
		}
		product.Mul(p.A, q)
		q.Add(&product, product.T())
		q.Add(q, &diffusion)
		q.Scale(t/k, q)
	}
	return e, q
}

// congruent returns E C Eᵀ.
func congruent(e, c mat.Matrix) *mat.Dense {
	var left, both mat.Dense
	left.Mul(e, c)
	both.Mul(&left, e.T())
	return &both
}
