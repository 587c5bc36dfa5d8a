package score

import (
	"gonum.org/v1/gonum/floats"

	"fpflow/core/internal/gram"
	"fpflow/core/internal/rbf"
	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

// Kernel is the full kernel estimator of Section 5.2, at a cost of N³. At the particles,
//
//	φ = −(K + λI)⁻¹ b,  bⱼ = Σᵢ ∇K(Xᵢ, Xⱼ) + K(Xᵢ, Xⱼ) r(Xᵢ).
//
// Elsewhere it is the minimiser over the kernel's whole Hilbert space,
//
//	φ(x) = −(1/λ) Σᵢ ∇K(Xᵢ, x) + K(Xᵢ, x)(r + φ)(Xᵢ),
//
// which takes those same values, and unlike the paper's coefficients needs no
// inverse of the numerically singular K.
type Kernel struct {
	LengthScale LengthScale
	Lambda      float64 // positive
	Reference   Reference

	frame            rbf.Frame
	cross            rbf.Cross
	system           simd.Matrix
	solution         solution
	particles, score sde.Ensemble
	b                sde.Ensemble
	reference        sde.Ensemble
}

// Fit implements Estimator.
func (e *Kernel) Fit(dst, x sde.Ensemble) error {
	if !(e.Lambda > 0) {
		panic("score: the full kernel estimator needs a positive Lambda")
	}
	if err := e.frame.Fit(x, e.LengthScale); err != nil {
		return err
	}
	n, dim := x.Len(), x.Dim()
	if e.b.Dim() != dim || e.b.Len() != n {
		e.particles, e.score, e.b, e.reference = x.Clone(), x.Clone(), x.Clone(), x.Clone()
	}
	e.particles.CopyFrom(x)
	e.Reference.eval(dst, x)
	e.reference.CopyFrom(dst)
	e.cross.Fill(&e.frame, x, x)
	e.cross.Stein(e.b, &e.frame, e.reference)
	e.system.Reshape(n, n+dim)
	for j := range n {
		row := e.system.Row(j)
		copy(row, e.cross.K.Row(j))
		row[j] += e.Lambda
		for k := range dim {
			row[n+k] = -e.b[k][j]
		}
	}
	if err := e.solution.solve(e.system, n); err != nil {
		return err
	}
	for j := range n {
		for k, phi := range e.solution.weights.Row(j) {
			dst[k][j] += phi
		}
	}
	e.score.CopyFrom(dst)
	return nil
}

// At implements Estimator.
func (e *Kernel) At(dst, x sde.Ensemble) {
	e.Reference.eval(dst, x)
	var cross rbf.Cross
	sums := sde.NewEnsemble(x.Dim(), gram.BlockSize)
	for lo := 0; lo < x.Len(); lo += gram.BlockSize {
		hi := min(lo+gram.BlockSize, x.Len())
		cross.Fill(&e.frame, e.particles, x.Slice(lo, hi))
		cross.Stein(sums, &e.frame, e.score)
		for k := range dst {
			simd.AddScaled(dst[k][lo:hi], -1/e.Lambda, sums[k])
		}
	}
}

// Cost implements Estimator. The minimum is −(‖h‖² − bᵀ(K + λI)⁻¹b)/λN, where
// h = Σᵢ ∂K(Xᵢ, ·) + K(Xᵢ, ·) r(Xᵢ) has the Hilbert norm Σᵢ ∂h(Xᵢ) + r(Xᵢ) h(Xᵢ).
func (e *Kernel) Cost(alpha int) float64 {
	u, r, l := e.cross.X.Row(alpha), e.reference[alpha], e.frame.Scale[alpha]
	norm := floats.Dot(r, e.b[alpha])
	for j := range u {
		for i, value := range e.cross.K.Row(j) {
			gap := (u[i] - u[j]) / l
			norm += value * (1/(l*l) - gap*gap + gap*r[i])
		}
	}
	return -(norm/float64(len(u)) + e.solution.cost[alpha]) / e.Lambda
}
