package score

import (
	"fpflow/core/internal/gram"
	"fpflow/core/internal/rbf"
	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

// Sparse is the estimator of Section 5.3, φ = Σⱼ aⱼ K(·, zⱼ) on M inducing points.
// With K = K(X, Z), ε = 0.001 and b = Σᵢ ∇K(Xᵢ, Z) + K(Xᵢ, Z) r(Xᵢ), it solves
//
//	(KᵀK + (λ+ε)(K(Z, Z) + εI)) a = −b.
//
// Once its memory has grown to fit, it allocates nothing. It must not be copied after a fit.
type Sparse struct {
	Inducing    Placement
	LengthScale LengthScale
	Lambda      float64
	Reference   Reference
	// Dense turns off the low-rank reduction, which agrees with it to 1e-5 (RMS, relative).
	// Given points are never reduced: that bound needs points that cover the particles.
	Dense bool
	// Workers is the number of goroutines in a fit. It never changes the result.
	Workers int

	frame    rbf.Frame
	basis    basis
	solution solution

	x, dst   sde.Ensemble // of the call in progress
	pipeline gram.Pipeline
	sums     gram.Sums
	values   [gram.MostShares]simd.Matrix
	// passes holds the methods as values, since making one allocates.
	passes struct{ accumulate, predict func(gram.Block, simd.Matrix) }
}

// Fit implements Estimator.
func (s *Sparse) Fit(dst, x sde.Ensemble) error {
	if err := s.frame.Fit(x, s.LengthScale); err != nil {
		return err
	}
	_, fixed := s.Inducing.(given)
	s.basis.choose(&s.frame, s.Inducing.Points(s.frame.Lo, s.frame.Hi), x.Len(), s.Dense || fixed)
	s.begin(dst, x)
	s.pipeline.Pass(s.Workers, s.passes.accumulate)
	if err := s.solution.solve(s.normalEquations(), x.Len()); err != nil {
		return err
	}
	s.pipeline.Pass(s.Workers, s.passes.predict)
	return nil
}

// At implements Estimator.
func (s *Sparse) At(dst, x sde.Ensemble) {
	s.begin(dst, x)
	s.pipeline.Pass(s.Workers, s.passes.predict)
}

// Cost implements Estimator.
func (s *Sparse) Cost(alpha int) float64 { return s.solution.cost[alpha] }

// begin sets dst = r(x), and points the pipeline at x.
func (s *Sparse) begin(dst, x sde.Ensemble) {
	if s.pipeline.Features == nil {
		s.pipeline.Features, s.passes.accumulate, s.passes.predict = s.features, s.accumulate, s.predict
	}
	s.Reference.eval(dst, x)
	s.x, s.dst = x, dst
	s.pipeline.Begin(x.Len(), s.basis.offered)
}

// rows counts a block's features: the kernels, the coordinates, a one, and r if there is one.
// So a single Gram matrix holds both KᵀK and the sums that make b.
func (s *Sparse) rows() int {
	if s.Reference != nil {
		return s.basis.size() + 2*s.x.Dim() + 1
	}
	return s.basis.size() + s.x.Dim() + 1
}

// features fills in a block's kernels and coordinates.
func (s *Sparse) features(dst *simd.Matrix, b gram.Block) {
	m := s.basis.size()
	dst.Reshape(s.rows(), b.Hi-b.Lo)
	points := dst.Band(m, m+s.x.Dim())
	s.frame.Load(points, s.x, b.Lo)
	simd.Gaussians(dst.Band(0, m), points, s.basis.centres)
}

func (s *Sparse) accumulate(b gram.Block, features simd.Matrix) {
	ones := s.basis.size() + s.x.Dim()
	gram.SetOnes(features.Row(ones))
	for k := range features.Rows - ones - 1 {
		copy(features.Row(ones+1+k), s.dst[k][b.Lo:])
	}
	s.sums.Add(b, s.basis.size(), features)
}

// normalEquations turns the sums into [KᵀK + penalty, −b].
func (s *Sparse) normalEquations() simd.Matrix {
	system, m, dim := s.sums.Total(&s.pipeline), s.basis.size(), s.x.Dim()
	for j := range m {
		row := system.Row(j)
		simd.AddScaled(row[:m], s.Lambda+jitter, s.basis.penalty.Row(j))
		for k := range dim {
			row[m+k] = (row[m+k] - s.basis.centres.Row(k)[j]*row[m+dim]) / s.frame.Scale[k]
			if s.Reference != nil {
				row[m+k] -= row[m+dim+1+k]
			}
		}
	}
	return system.Columns(0, m+dim)
}

func (s *Sparse) predict(b gram.Block, features simd.Matrix) {
	values := &s.values[b.Share]
	values.Reshape(s.x.Dim(), features.Cols)
	values.Zero()
	simd.AddProduct(*values, 1, s.solution.weights, features.Band(0, s.basis.size()))
	for k, column := range s.dst {
		simd.AddScaled(column[b.Lo:b.Hi], 1, values.Row(k))
	}
}
