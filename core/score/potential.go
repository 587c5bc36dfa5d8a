package score

import (
	"gonum.org/v1/gonum/floats"

	"fpflow/core/internal/gram"
	"fpflow/core/internal/rbf"
	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

// Potential is the gradient-field estimator of Section 7.3. It fits all components at
// once as φ = ∇ψ, with ψ = Σⱼ aⱼ K(·, zⱼ) minimising
//
//	Σᵢ ‖∇ψ‖² + 2 r·∇ψ + 2 ∇²ψ at Xᵢ  +  (λ+ε) aᵀ(K(Z, Z) + εI) a · mean(1/l²).
//
// The last factor gives the penalty the units of the sum, as it has in Sparse.
type Potential struct {
	Inducing    Placement
	LengthScale LengthScale
	Lambda      float64
	Reference   Reference

	frame    rbf.Frame
	z        sde.Ensemble
	b        sde.Ensemble // b[α][j] = Σᵢ ∂α²K(Xᵢ, zⱼ) + rα ∂αK(Xᵢ, zⱼ)
	solution solution
	cost     []float64
}

// Fit implements Estimator.
func (e *Potential) Fit(dst, x sde.Ensemble) error {
	if err := e.frame.Fit(x, e.LengthScale); err != nil {
		return err
	}
	e.z = e.Inducing.Points(e.frame.Lo, e.frame.Hi).Clone()
	e.Reference.eval(dst, x)
	m := e.z.Len()
	system := e.penalty()
	e.b = sde.NewEnsemble(x.Dim(), m)
	e.slopes(x, func(k, first int, cross *rbf.Cross, slopes simd.Matrix) {
		l := e.frame.Scale[k]
		for j, z := range cross.Z.Row(k) {
			for i, u := range cross.X.Row(k) {
				e.b[k][j] += ((u-z)*(u-z)-1)/(l*l)*cross.K.Row(j)[i] + dst[k][first+i]*slopes.Row(j)[i]
			}
		}
		simd.AddGram(system, slopes)
	})
	for j := range m {
		system.Row(j)[m] = 0
		for _, b := range e.b {
			system.Row(j)[m] -= b[j]
		}
	}
	if err := e.solution.solve(system, x.Len()); err != nil {
		return err
	}
	e.shareCost(x.Len())
	e.At(dst, x)
	return nil
}

// At implements Estimator.
func (e *Potential) At(dst, x sde.Ensemble) {
	e.Reference.eval(dst, x)
	e.slopes(x, func(k, first int, _ *rbf.Cross, slopes simd.Matrix) {
		for j := range slopes.Rows {
			simd.AddScaled(dst[k][first:][:slopes.Cols], e.solution.weights.Row(j)[0], slopes.Row(j))
		}
	})
}

// Cost implements Estimator. The components share one minimum; α's part of it is
// (1/N) Σᵢ rα φα + ∂αφα at Xᵢ.
func (e *Potential) Cost(alpha int) float64 { return e.cost[alpha] }

func (e *Potential) shareCost(n int) {
	e.cost = make([]float64, len(e.b))
	for k, b := range e.b {
		for j, value := range b {
			e.cost[k] += value * e.solution.weights.Row(j)[0] / float64(n)
		}
	}
}

// penalty returns the penalty's matrix, with a spare column for the right-hand side.
func (e *Potential) penalty() (system simd.Matrix) {
	var cross rbf.Cross
	cross.Fill(&e.frame, e.z, e.z)
	weight, m := 0.0, e.z.Len()
	for _, l := range e.frame.Scale {
		weight += (e.Lambda + jitter) / (l * l * float64(e.z.Dim()))
	}
	system.Reshape(m, m+1)
	for j := range m {
		floats.ScaleTo(system.Row(j)[:m], weight, cross.K.Row(j))
		system.Row(j)[j] += weight * jitter
	}
	return system
}

// slopes visits ∂ₖK(xᵢ, zⱼ) for each coordinate k and each block of points.
func (e *Potential) slopes(x sde.Ensemble, visit func(k, first int, cross *rbf.Cross, slopes simd.Matrix)) {
	var cross rbf.Cross
	var slopes simd.Matrix
	for first := 0; first < x.Len(); first += gram.BlockSize {
		cross.Fill(&e.frame, x.Slice(first, min(first+gram.BlockSize, x.Len())), e.z)
		slopes.Reshape(cross.K.Rows, cross.K.Cols)
		for k, l := range e.frame.Scale {
			for j, z := range cross.Z.Row(k) {
				simd.Affine(slopes.Row(j), cross.X.Row(k), z, -1/l)
				floats.Mul(slopes.Row(j), cross.K.Row(j))
			}
			visit(k, first, &cross, slopes)
		}
	}
}
