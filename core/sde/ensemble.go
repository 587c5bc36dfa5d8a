// Package sde describes a stochastic differential equation, the ensemble of
// particles that stands for its density, and what every integrator has in common.
package sde

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Ensemble holds particles by columns: e[k][i] is coordinate k of particle i.
// All columns have the same length.
type Ensemble [][]float64

// NewEnsemble returns n particles at the origin of a space of dim dimensions.
func NewEnsemble(dim, n int) Ensemble {
	data := make([]float64, dim*n)
	e := make(Ensemble, dim)
	for k := range e {
		e[k] = data[k*n : (k+1)*n : (k+1)*n]
	}
	return e
}

// Dim returns the number of coordinates.
func (e Ensemble) Dim() int { return len(e) }

// Len returns the number of particles.
func (e Ensemble) Len() int {
	if len(e) == 0 {
		return 0
	}
	return len(e[0])
}

// Clone returns a copy that shares no memory with e.
func (e Ensemble) Clone() Ensemble {
	c := NewEnsemble(e.Dim(), e.Len())
	c.CopyFrom(e)
	return c
}

// CopyFrom overwrites e with src, which has the same shape.
func (e Ensemble) CopyFrom(src Ensemble) {
	for k := range e {
		copy(e[k], src[k])
	}
}

// Slice returns particles lo to hi-1, sharing their memory with e.
func (e Ensemble) Slice(lo, hi int) Ensemble {
	s := make(Ensemble, len(e))
	for k := range e {
		s[k] = e[k][lo:hi:hi]
	}
	return s
}

// Finite reports whether every coordinate is a finite number whose square is finite too.
func (e Ensemble) Finite() bool {
	for _, column := range e {
		if !(floats.Dot(column, column) <= math.MaxFloat64) {
			return false
		}
	}
	return true
}

// Gaussian is a normal law. Its covariance is positive semidefinite and may be singular.
type Gaussian struct {
	Mean []float64
	Cov  *mat.SymDense
}

// Isotropic returns the Gaussian with independent coordinates of one standard deviation.
func Isotropic(std float64, mean ...float64) Gaussian {
	cov := mat.NewSymDense(len(mean), nil)
	for k := range mean {
		cov.SetSym(k, k, std*std)
	}
	return Gaussian{Mean: mean, Cov: cov}
}

// Sample returns n independent draws.
func (g Gaussian) Sample(n int, src rand.Source) Ensemble {
	rng := rand.New(src)
	x := NewEnsemble(len(g.Mean), n)
	for i := range n {
		for k := range x {
			x[k][i] = rng.NormFloat64()
		}
	}
	g.Colour(x)
	return x
}

// Colour maps points of the standard normal law to points of g, in place:
// x ← mean + Lx with LLᵀ the covariance.
func (g Gaussian) Colour(x Ensemble) {
	root := semidefiniteRoot(g.Cov)
	for k := len(x) - 1; k >= 0; k-- {
		floats.Scale(root.At(k, k), x[k])
		for j := range k {
			floats.AddScaled(x[k], root.At(k, j), x[j])
		}
		floats.AddConst(g.Mean[k], x[k])
	}
}

// semidefiniteRoot is Cholesky's factor, with a zero column for each coordinate
// that the earlier ones determine. The test is relative, so units do not matter.
func semidefiniteRoot(cov mat.Symmetric) *mat.Dense {
	const negligible = 1e-14
	dim := cov.SymmetricDim()
	root := mat.NewDense(dim, dim, nil)
	for j := range dim {
		pivot := root.RawRowView(j)[:j]
		variance := cov.At(j, j) - floats.Dot(pivot, pivot)
		if variance <= negligible*cov.At(j, j) {
			continue
		}
		for k := j; k < dim; k++ {
			root.Set(k, j, (cov.At(k, j)-floats.Dot(root.RawRowView(k)[:j], pivot))/math.Sqrt(variance))
		}
	}
	return root
}
