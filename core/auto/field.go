package auto

import (
	"slices"

	"fpflow/core/internal/parallel"
	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

const (
	blockSize  = 256     // particles whose features stay in the processor's cache
	shareSize  = 1024    // the fewest particles worth a task of their own
	mostShares = 16      // each has sums of its own, added in a fixed order
	keptValues = 4 << 20 // features kept for the second pass; the rest are computed again
)

var ones = slices.Repeat([]float64{1}, blockSize)

// field is the particles' velocity f − u/2.
type field struct {
	sde.Equation
	frame frame
	basis basis
	fits  []*fit

	t    float64 // of the call in progress
	v, x sde.Ensemble

	workers int
	team    parallel.Team
	shares  []share
	kept    []simd.Matrix // the features of each block, while there is room
	tasks   struct{ accumulate, push func(worker, share int) }
}

// share is a fixed range of blocks, with its scratch memory.
type share struct {
	first, end                            int
	v, x                                  sde.Ensemble // the block in hand
	features, amplitudes, design, scratch simd.Matrix
}

func newField(eq sde.Equation, x sde.Ensemble, workers int) *field {
	dim, n := x.Dim(), x.Len()
	f := &field{
		Equation: eq, frame: newFrame(dim), workers: workers,
		shares: make([]share, min(max(1, n/shareSize), mostShares)), kept: make([]simd.Matrix, (n+blockSize-1)/blockSize),
	}
	for i := range f.shares {
		f.shares[i] = share{
			first: i * len(f.kept) / len(f.shares), end: (i + 1) * len(f.kept) / len(f.shares),
			v: make(sde.Ensemble, dim), x: make(sde.Ensemble, dim),
		}
	}
	f.fits = newFits(eq.Noise, dim, n, len(f.shares))
	f.tasks.accumulate, f.tasks.push = f.accumulate, f.push
	return f
}

// renew fits the frame to x, with its rows decided afresh.
func (f *field) renew(x sde.Ensemble) error {
	if !f.frame.measure(x) {
		return sde.ErrNonFinite
	}
	f.frame.factorise(true)
	return nil
}

// eval sets v to the velocity at x, on the basis last chosen.
func (f *field) eval(v sde.Ensemble, t float64, x sde.Ensemble) error {
	if !f.frame.measure(x) {
		return sde.ErrNonFinite
	}
	f.frame.factorise(false)
	f.basis.follow(&f.frame, x)
	f.t, f.v, f.x = t, v, x
	f.team.Run(f.workers, len(f.shares), f.tasks.accumulate)
	for _, fit := range f.fits {
		if err := fit.solve(&f.frame, &f.basis, x.Len()); err != nil {
			return err
		}
	}
	f.team.Run(f.workers, len(f.shares), f.tasks.push)
	return nil
}

// take puts a block in a share's hand, and returns the place of its features and whether they last.
func (f *field) take(s *share, block int) (features *simd.Matrix, kept bool) {
	lo, hi := block*blockSize, min((block+1)*blockSize, f.x.Len())
	for k := range f.x {
		s.v[k], s.x[k] = f.v[k][lo:hi:hi], f.x[k][lo:hi:hi]
	}
	if hi*f.basis.size() <= keptValues {
		return &f.kept[block], true
	}
	return &s.features, false
}

// accumulate evaluates the drift, and adds up what the fits need.
func (f *field) accumulate(_, index int) {
	s := &f.shares[index]
	for block := s.first; block < s.end; block++ {
		features, _ := f.take(s, block)
		if f.Drift(s.v, f.t, s.x); len(f.fits) == 0 {
			continue
		}
		f.basis.evaluate(features, &f.frame, s.x, &s.scratch)
		if !f.Noise.Constant() {
			s.amplitudes.Reshape(len(f.Noise), s.x.Len())
			for i, term := range f.Noise {
				term.Eval(s.amplitudes.Row(i), f.t, s.x)
			}
		}
		for _, fit := range f.fits {
			design, sums := fit.design(*features, block*blockSize, &f.frame, &f.basis, s), &fit.sums[index]
			if block == s.first {
				sums.Reshape(features.Rows, design.Rows)
				sums.Zero()
			}
			simd.AddGram(*sums, design)
		}
	}
}

func (f *field) push(_, index int) {
	s := &f.shares[index]
	for block := s.first; block < s.end && len(f.fits) > 0; block++ {
		features, kept := f.take(s, block)
		if !kept {
			f.basis.evaluate(features, &f.frame, s.x, &s.scratch)
		}
		for _, fit := range f.fits {
			fit.push(s.v, *features, block*blockSize, &s.scratch)
		}
	}
}
