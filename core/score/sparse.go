package score

import (
	"fpflow/core/internal/parallel"
	"fpflow/core/internal/rbf"
	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

const (
	blockSize  = 256     // particles whose features stay in the processor's cache
	chunkSize  = 4       // the least number of blocks worth a task of their own
	maxChunks  = 16      // each holds an M × M sum
	keptValues = 4 << 20 // kernel values kept for the second pass; the rest are computed again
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

	x, dst sde.Ensemble  // of the call in progress
	chunks []chunk       // fixed shares of the particles, summed in order
	kept   []simd.Matrix // the features of the first blocks
	reuse  bool          // whether kept belongs to x
	team   parallel.Team
	tasks  struct{ accumulate, predict func(worker, chunk int) }
}

type chunk struct{ sums, features, values simd.Matrix }

// Fit implements Estimator.
func (s *Sparse) Fit(dst, x sde.Ensemble) error {
	if err := s.frame.Fit(x, s.LengthScale); err != nil {
		return err
	}
	_, fixed := s.Inducing.(given)
	s.basis.choose(&s.frame, s.Inducing.Points(s.frame.Lo, s.frame.Hi), x.Len(), s.Dense || fixed)
	chunks := s.begin(dst, x)
	s.team.Run(s.Workers, len(chunks), s.tasks.accumulate)
	if err := s.solution.solve(s.normalEquations(chunks), x.Len()); err != nil {
		return err
	}
	s.reuse = true
	s.team.Run(s.Workers, len(chunks), s.tasks.predict)
	return nil
}

// At implements Estimator.
func (s *Sparse) At(dst, x sde.Ensemble) {
	s.team.Run(s.Workers, len(s.begin(dst, x)), s.tasks.predict)
}

// Cost implements Estimator.
func (s *Sparse) Cost(alpha int) float64 { return s.solution.cost[alpha] }

// begin sets dst = r(x) and divides x into chunks.
func (s *Sparse) begin(dst, x sde.Ensemble) []chunk {
	if s.chunks == nil {
		s.chunks = make([]chunk, maxChunks)
		s.tasks.accumulate, s.tasks.predict = s.accumulate, s.predict
	}
	s.Reference.eval(dst, x)
	s.x, s.dst, s.reuse = x, dst, false
	if missing := s.keptBlocks() - len(s.kept); missing > 0 {
		s.kept = append(s.kept, make([]simd.Matrix, missing)...)
	}
	return s.chunks[:s.chunkCount()]
}

func (s *Sparse) blockCount() int { return (s.x.Len() + blockSize - 1) / blockSize }
func (s *Sparse) chunkCount() int { return min(max(1, s.blockCount()/chunkSize), maxChunks) }
func (s *Sparse) keptBlocks() int { return min(s.blockCount(), keptValues/blockSize/s.basis.offered) }

func (s *Sparse) blocks(chunk int) (first, end int) {
	return chunk * s.blockCount() / s.chunkCount(), (chunk + 1) * s.blockCount() / s.chunkCount()
}

// rows counts a block's features: the kernels, the coordinates, a one, and r if there is one.
// So a single Gram matrix holds both KᵀK and the sums that make b.
func (s *Sparse) rows() int {
	if s.Reference != nil {
		return s.basis.size() + 2*s.x.Dim() + 1
	}
	return s.basis.size() + s.x.Dim() + 1
}

// features returns the features of a block, with the kernels and the coordinates filled in.
func (s *Sparse) features(c *chunk, block int) simd.Matrix {
	f := &c.features
	if block < s.keptBlocks() {
		if f = &s.kept[block]; s.reuse {
			return *f
		}
	}
	m, first := s.basis.size(), block*blockSize
	f.Reshape(s.rows(), min(blockSize, s.x.Len()-first))
	points := f.Band(m, m+s.x.Dim())
	s.frame.Load(points, s.x, first)
	simd.Gaussians(f.Band(0, m), points, s.basis.centres)
	return *f
}

func (s *Sparse) accumulate(_, index int) {
	c, ones := &s.chunks[index], s.basis.size()+s.x.Dim()
	c.sums.Reshape(s.basis.size(), s.rows())
	c.sums.Zero()
	for block, end := s.blocks(index); block < end; block++ {
		f := s.features(c, block)
		copy(f.Row(ones), allOnes[:])
		for k := range f.Rows - ones - 1 {
			copy(f.Row(ones+1+k), s.dst[k][block*blockSize:])
		}
		simd.AddGram(c.sums, f)
	}
}

var allOnes = func() (ones [blockSize]float64) {
	for i := range ones {
		ones[i] = 1
	}
	return ones
}()

// normalEquations sums the chunks into [KᵀK + penalty, −b].
func (s *Sparse) normalEquations(chunks []chunk) simd.Matrix {
	system, m, dim := chunks[0].sums, s.basis.size(), s.x.Dim()
	for j := range m {
		row := system.Row(j)
		for i := 1; i < len(chunks); i++ {
			simd.AddScaled(row, 1, chunks[i].sums.Row(j))
		}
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

func (s *Sparse) predict(_, index int) {
	c := &s.chunks[index]
	for block, end := s.blocks(index); block < end; block++ {
		kernels := s.features(c, block).Band(0, s.basis.size())
		c.values.Reshape(s.x.Dim(), kernels.Cols)
		c.values.Zero()
		simd.AddProduct(c.values, 1, s.solution.weights, kernels)
		for k, column := range s.dst {
			simd.AddScaled(column[block*blockSize:][:kernels.Cols], 1, c.values.Row(k))
		}
	}
}
