package auto

import (
	"math"
	"slices"

	"fpflow/core/internal/gram"
	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

// mostCandidates bounds the particles among which the centres are chosen. More would cover the cloud no better.
const mostCandidates = 1 << 15

// basis is the features 1, s and the bumps exp(−½‖s − zⱼ‖²), where s = y/length is the whitened
// position. Each centre zⱼ rides on a particle, so the features change smoothly with the cloud.
type basis struct {
	chart *chart
	frame *frame

	resolution
	length   float64
	carriers []int // the particle under each centre

	centres           simd.Matrix
	overlaps, initial simd.Matrix // K(Z, Z), now and when the centres were chosen

	candidates []int
	gathered   sde.Ensemble
	cover      cover
	scratch    simd.Matrix
}

// choose picks the centres by farthest-point sampling, from the particle nearest the mean.
func (b *basis) choose() {
	n := b.chart.points.Len()
	if b.candidates == nil {
		b.candidates, b.gathered = scattered(n, mostCandidates), make(sde.Ensemble, b.chart.points.Dim())
	}
	b.length = 1
	b.locate(&b.cover.points, b.candidates)
	b.resolution = resolutionOf(n, b.frame.directions())
	chosen, radius := b.cover.pick(b.bumps)
	b.length, b.carriers = b.radii*radius, b.carriers[:0]
	for _, i := range chosen {
		b.carriers = append(b.carriers, b.candidates[i])
	}
	b.follow()
	b.initial.Reshape(b.overlaps.Rows, b.overlaps.Cols)
	copy(b.initial.Data, b.overlaps.Data)
}

// scattered returns all indices below n or, if there are more, count of them in steps
// of the golden section, which fall in with no pattern in the order of the particles.
func scattered(n, count int) []int {
	indices := make([]int, min(n, count))
	for i := range indices {
		indices[i] = i
		if n > count {
			_, fraction := math.Modf(float64(i) * math.Phi)
			indices[i] = int(fraction * float64(n))
		}
	}
	slices.Sort(indices)
	return indices
}

// locate sets dst to the positions s of some particles.
func (b *basis) locate(dst *simd.Matrix, indices []int) {
	for k, column := range b.chart.points {
		b.gathered[k] = b.gathered[k][:0]
		for _, i := range indices {
			b.gathered[k] = append(b.gathered[k], column[i])
		}
	}
	dst.Reshape(b.frame.rank, len(indices))
	b.frame.load(*dst, b.gathered, 0, b.length, &b.scratch)
}

// follow moves the centres to where their particles now are.
func (b *basis) follow() {
	b.locate(&b.centres, b.carriers)
	b.overlaps.Reshape(len(b.carriers), len(b.carriers))
	simd.Gaussians(b.overlaps, b.centres, b.centres)
}

// stale reports whether the flow has deformed the pattern of the centres.
func (b *basis) stale() bool {
	for j := range b.carriers {
		initial := b.initial.Row(j)
		for i, overlap := range b.overlaps.Row(j)[:j] {
			if math.Abs(overlap-initial[i]) > b.deformation {
				return true
			}
		}
	}
	return false
}

// linear returns the number of features that are not bumps.
func (b *basis) linear() int { return 1 + b.centres.Rows }

func (b *basis) size() int { return b.linear() + len(b.carriers) }

// centre returns coordinate a of the centre of feature j, which is a bump.
func (b *basis) centre(j, a int) float64 { return b.centres.Row(a)[j-b.linear()] }

// evaluate sets dst to the features of a block, a feature a row.
func (b *basis) evaluate(dst *simd.Matrix, block gram.Block, scratch *simd.Matrix) {
	dst.Reshape(b.size(), block.Hi-block.Lo)
	gram.SetOnes(dst.Row(0))
	s := dst.Band(1, b.linear())
	b.frame.load(s, b.chart.points, block.Lo, b.length, scratch)
	simd.Gaussians(dst.Band(b.linear(), dst.Rows), s, b.centres)
}
