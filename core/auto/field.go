package auto

import (
	"context"
	"math"
	"slices"

	"fpflow/core/internal/parallel"
	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

const (
	blockSize  = 256     // particles whose features stay in cache together
	shareSize  = 2048    // particles that make it worth waking a worker
	mostShares = 32      // each has sums of its own, added in a fixed order
	mostStored = 1 << 23 // feature values kept between fitting and evaluating
)

// field is the particles' velocity f − u/2.
type field struct {
	ctx           context.Context
	drift         sde.Field
	diffusion     *diffusion
	instant, span float64 // the shortest and longest times that matter
	frame         frame
	basis         basis
	fits          []*fit

	n, workers int
	team       parallel.Team
	shares     []share
	stored     []simd.Matrix // the features of each block
}

// share is a fixed range of particles, with its sums and scratch memory.
type share struct {
	lo, hi            int
	moments           simd.Matrix
	grams             []simd.Matrix // one for each fit
	features, scratch simd.Matrix
	other             simd.Matrix
	in, out           sde.Ensemble
	amplitudes        [][]float64
}

func newField(ctx context.Context, eq sde.Equation, dim, n, workers int) *field {
	f := &field{ctx: ctx, drift: eq.Drift, frame: newFrame(dim), n: n, workers: workers}
	blocks := (n + blockSize - 1) / blockSize
	f.stored = make([]simd.Matrix, blocks)
	f.shares = make([]share, min(max(1, n/shareSize), mostShares))
	for i := range f.shares {
		f.shares[i] = share{
			lo: i * blocks / len(f.shares) * blockSize, hi: min(n, (i+1)*blocks/len(f.shares)*blockSize),
			in: make(sde.Ensemble, dim), out: make(sde.Ensemble, dim),
		}
	}
	f.setNoise(eq.Noise)
	return f
}

func (f *field) setNoise(noise sde.Noise) {
	f.diffusion = newDiffusion(noise, len(f.frame.mean), f.n)
	f.fits = newFits(f.diffusion)
	for i := range f.shares {
		f.shares[i].grams, f.shares[i].amplitudes = make([]simd.Matrix, len(f.fits)), make([][]float64, len(noise))
	}
}

// eachBlock visits all blocks, those of one share in order. It stops early if the context ends.
func (f *field) eachBlock(visit func(s *share, lo, hi int)) {
	f.team.Run(f.workers, len(f.shares), func(_, i int) {
		s := &f.shares[i]
		for lo := s.lo; lo < s.hi && (lo == s.lo || f.ctx.Err() == nil); lo += blockSize {
			visit(s, lo, min(lo+blockSize, s.hi))
		}
	})
}

// measure sets v to the drift, evaluates the diffusion and fits the frame.
// It reports whether the particles and the diffusion are finite.
func (f *field) measure(v sde.Ensemble, t float64, x sde.Ensemble) bool {
	dim := len(x)
	f.eachBlock(func(s *share, lo, hi int) {
		for k := range x {
			s.in[k], s.out[k] = x[k][lo:hi:hi], v[k][lo:hi:hi]
		}
		f.drift(s.out, t, s.in)
		f.diffusion.evaluate(t, s.in, lo, s.amplitudes)
		if lo == s.lo {
			reset(&s.moments, 1+dim, 1+dim)
		}
		s.scratch.Reshape(1+dim, hi-lo)
		copy(s.scratch.Row(0), ones)
		for k, column := range s.in {
			simd.Affine(s.scratch.Row(1+k), column, x[k][f.n/2], 1) // the shift avoids cancellation
		}
		simd.AddGram(s.moments, s.scratch)
	})
	sums := f.total(func(s *share) simd.Matrix { return s.moments })
	n := float64(f.n)
	for k := range dim {
		offsets := sums.Row(0)[1:]
		f.frame.mean[k] = x[k][f.n/2] + offsets[k]/n
		for l := k; l < dim; l++ {
			c := sums.Row(1 + k)[1+l]/n - offsets[k]/n*(offsets[l]/n)
			f.frame.cov[k][l], f.frame.cov[l][k] = c, c
		}
		if !(f.frame.resolution(k) <= math.MaxFloat64) {
			return false
		}
	}
	if !f.diffusion.average() {
		return false
	}
	f.frame.factorise(f.diffusion.mean, f.instant, f.span)
	return true
}

// diffuse subtracts u/2 from v, for the particles last measured. It reports whether the fit succeeded.
func (f *field) diffuse(v, x sde.Ensemble) bool {
	if len(f.fits) == 0 || f.frame.rank == 0 {
		return true
	}
	f.basis.follow(&f.frame, x)
	store := f.n*f.basis.size() <= mostStored
	features := func(s *share, lo int) *simd.Matrix {
		if store {
			return &f.stored[lo/blockSize]
		}
		return &s.features
	}
	f.eachBlock(func(s *share, lo, hi int) {
		f.evaluate(features(s, lo), s, x, lo, hi)
		for i, fit := range f.fits {
			if lo == s.lo {
				reset(&s.grams[i], f.basis.size(), f.basis.size()+fit.extraRows())
			}
			simd.AddGram(s.grams[i], fit.design(*features(s, lo), v, &f.frame, lo, &s.scratch, &s.other))
		}
	})
	for i, fit := range f.fits {
		if !fit.solve(f.total(func(s *share) simd.Matrix { return s.grams[i] }), &f.frame, &f.basis) {
			return false
		}
	}
	f.eachBlock(func(s *share, lo, hi int) {
		if !store {
			f.evaluate(&s.features, s, x, lo, hi)
		}
		for _, fit := range f.fits {
			fit.push(v, *features(s, lo), lo, &s.scratch)
		}
	})
	return true
}

// evaluate sets dst to the features of particles lo to hi-1, a feature a row.
func (f *field) evaluate(dst *simd.Matrix, s *share, x sde.Ensemble, lo, hi int) {
	dst.Reshape(f.basis.size()+len(x), hi-lo) // leaves room for the drift
	dst.Rows = f.basis.size()
	copy(dst.Row(0), ones)
	y := dst.Band(1, f.basis.linear())
	f.frame.load(y, &s.scratch, x, lo)
	f.basis.radial(dst.Band(f.basis.linear(), dst.Rows), y, &s.scratch)
}

// total adds a matrix of every share to that of the first, and returns it.
func (f *field) total(of func(*share) simd.Matrix) simd.Matrix {
	sum := of(&f.shares[0])
	for i := 1; i < len(f.shares); i++ {
		simd.AddScaled(sum.Data, 1, of(&f.shares[i]).Data)
	}
	return sum
}

func reset(m *simd.Matrix, rows, cols int) {
	m.Reshape(rows, cols)
	clear(m.Data)
}

var ones = slices.Repeat([]float64{1}, blockSize)
