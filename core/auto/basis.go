package auto

import (
	"math"
	"slices"

	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

const (
	mostCandidates = 1 << 15 // particles among which the centres are chosen
	mostDrift      = 0.15    // change in the overlap of two bumps before they are chosen again
)

// basis is the features 1, s and the bumps exp(−½‖s − zⱼ‖²), where s = y/length is the whitened
// position. Each centre zⱼ rides on a particle, so the features change smoothly with the cloud.
type basis struct {
	length   float64
	carriers []int // the particle under each centre

	centres           simd.Matrix
	overlaps, initial simd.Matrix // K(Z, Z), now and when the centres were chosen

	candidates      []int
	gathered        sde.Ensemble
	points, scratch simd.Matrix
}

// resolution returns the number of bumps for n particles, and their length in covering radii.
// More or narrower bumps would fit the particles rather than their density.
func resolution(n, rank int) (count int, radii float64) {
	switch root := math.Sqrt(float64(n)); rank {
	case 0:
		return 0, 1
	case 1:
		return min(int(2*math.Sqrt(root)), n/8), 3
	case 2:
		return min(int(root), 100, n/8), 1.7
	default:
		return min(int(1.7*root), 160, n/8), 1.7
	}
}

// choose picks the centres by farthest-point sampling, from the particle nearest the mean.
func (b *basis) choose(f *frame, x sde.Ensemble) {
	if b.candidates == nil {
		b.candidates, b.gathered = scattered(x.Len(), mostCandidates), make(sde.Ensemble, x.Dim())
	}
	b.length, b.carriers = 1, b.carriers[:0]
	b.locate(&b.points, f, x, b.candidates)
	b.scratch.Reshape(3, len(b.candidates))
	gaps, squares, offsets := b.scratch.Row(0), b.scratch.Row(1), b.scratch.Row(2)
	measureFrom := func(centre func(a int) float64) {
		clear(squares)
		for a := range f.rank {
			simd.Affine(offsets, b.points.Row(a), centre(a), 1)
			simd.Multiply(offsets, offsets, offsets)
			simd.AddScaled(squares, 1, offsets)
		}
	}
	// The first of near ties wins, so that rounding does not decide between mirror images.
	const tie = 1e-6
	measureFrom(func(int) float64 { return 0 })
	next := 0
	for i, square := range squares {
		if gaps[i] = math.MaxFloat64; square < squares[next]*(1-tie) {
			next = i
		}
	}
	count, radii := resolution(x.Len(), f.rank)
	for len(b.carriers) < count {
		b.carriers = append(b.carriers, b.candidates[next])
		measureFrom(func(a int) float64 { return b.points.Row(a)[next] })
		widest := 0.0
		for i, gap := range gaps {
			if squares[i] < gap {
				gap, gaps[i] = squares[i], squares[i]
			}
			if gap > widest*(1+tie) {
				widest, next = gap, i
			}
		}
		if widest < 1e-8 { // every particle sits on a centre
			break
		}
		b.length = radii * math.Sqrt(widest)
	}
	b.follow(f, x)
	b.initial.Reshape(b.overlaps.Rows, b.overlaps.Cols)
	copy(b.initial.Data, b.overlaps.Data)
}

// scattered returns all indices below n or, if there are more, count of them in steps
// of the golden section, which fall in with no pattern in the order of the particles.
func scattered(n, count int) []int {
	indices := make([]int, min(n, count))
	for i := range indices {
		if indices[i] = i; n > count {
			_, fraction := math.Modf(float64(i) * math.Phi)
			indices[i] = int(fraction * float64(n))
		}
	}
	slices.Sort(indices)
	return indices
}

// locate sets dst to the positions s of some particles.
func (b *basis) locate(dst *simd.Matrix, f *frame, x sde.Ensemble, indices []int) {
	for k, column := range x {
		b.gathered[k] = b.gathered[k][:0]
		for _, i := range indices {
			b.gathered[k] = append(b.gathered[k], column[i])
		}
	}
	dst.Reshape(f.rank, len(indices))
	f.load(*dst, b.gathered, 0, b.length, &b.scratch)
}

// follow moves the centres to where their particles now are.
func (b *basis) follow(f *frame, x sde.Ensemble) {
	b.locate(&b.centres, f, x, b.carriers)
	b.overlaps.Reshape(len(b.carriers), len(b.carriers))
	simd.Gaussians(b.overlaps, b.centres, b.centres)
}

// stale reports whether the flow has deformed the pattern of the centres.
func (b *basis) stale() bool {
	for j := range b.carriers {
		initial := b.initial.Row(j)
		for i, overlap := range b.overlaps.Row(j)[:j] {
			if math.Abs(overlap-initial[i]) > mostDrift {
				return true
			}
		}
	}
	return false
}

// linear returns the number of features that are not bumps.
func (b *basis) linear() int { return 1 + b.centres.Rows }

func (b *basis) size() int { return b.linear() + len(b.carriers) }

// evaluate sets dst to the features of the block x, a feature a row.
func (b *basis) evaluate(dst *simd.Matrix, f *frame, x sde.Ensemble, scratch *simd.Matrix) {
	dst.Reshape(b.size(), x.Len())
	copy(dst.Row(0), ones)
	s := dst.Band(1, b.linear())
	f.load(s, x, 0, b.length, scratch)
	simd.Gaussians(dst.Band(b.linear(), dst.Rows), s, b.centres)
}
