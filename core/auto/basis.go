package auto

import (
	"math"
	"slices"

	"fpflow/core/internal/diff"
	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

// basis is the features 1, y and exp(−½‖y − zⱼ‖²/lⱼ²) of the whitened position y.
// Each centre zⱼ rides on a particle, so the features change smoothly with the cloud.
type basis struct {
	rank     int       // of the frame for which the centres were chosen
	carriers []int     // the particle under each centre
	widths   []float64 // lⱼ
	centres  simd.Matrix
	scaled   simd.Matrix // zⱼ/lⱼ

	candidates         []int
	points             simd.Matrix
	distances, scratch []float64
}

func radialCount(n, rank int) int {
	if rank == 0 {
		return 0
	}
	return min(int(kM*math.Pow(float64(n)/2048, 0.25)*[]float64{16, 40, 64}[min(rank, 3)-1]), n/8, 256)
}

// choose picks the centres by farthest-point sampling.
func (b *basis) choose(f *frame, x sde.Ensemble) {
	if b.candidates == nil {
		b.candidates = scattered(x.Len(), 2048)
	}
	b.rank, b.carriers, b.widths = f.rank, b.carriers[:0], b.widths[:0]
	f.pick(&b.points, x, b.candidates)
	n := len(b.candidates)
	b.distances, b.scratch = diff.Resize(b.distances, n), diff.Resize(b.scratch, n)
	weight := make([]float64, n)
	next, nearest := 0, math.Inf(1)
	for i := range n {
		r := 0.0
		for a := range f.rank {
			r += b.points.Row(a)[i] * b.points.Row(a)[i]
		}
		weight[i] = 1 / (1 + kW*r/float64(f.rank))
		if r < nearest*(1-1e-6) {
			next, nearest = i, r
		}
		b.distances[i] = math.Inf(1)
	}
	var radius float64
	for range radialCount(x.Len(), f.rank) {
		b.carriers = append(b.carriers, b.candidates[next])
		b.widths = append(b.widths, 1/math.Sqrt(weight[next]))
		clear(b.scratch)
		for a := range f.rank {
			row := b.points.Row(a)
			c := row[next]
			for i, v := range row {
				b.scratch[i] += (v - c) * (v - c)
			}
		}
		radius = 0
		for i, s := range b.scratch {
			d := b.distances[i]
			if s*weight[i] < d {
				d = s * weight[i]
				b.distances[i] = d
			}
			if d > radius*(1+1e-6) {
				radius, next = d, i
			}
		}
		if radius < 1e-6 {
			break
		}
	}
	for j := range b.widths {
		b.widths[j] *= kL * max(math.Sqrt(radius), 1e-3)
	}
}

// scattered returns up to count distinct indices below n, in steps of about the golden
// section of n, which fall in with no pattern in the order of the particles.
func scattered(n, count int) []int {
	indices := make([]int, min(n, count))
	for i := range indices {
		_, fraction := math.Modf(float64(i) * math.Phi)
		if indices[i] = int(fraction * float64(n)); n <= count {
			indices[i] = i
		}
	}
	slices.Sort(indices)
	return slices.Compact(indices)
}

// follow moves the centres to where their particles now are.
func (b *basis) follow(f *frame, x sde.Ensemble) {
	f.pick(&b.centres, x, b.carriers)
	b.scaled.Reshape(f.rank, len(b.carriers))
	for a := range f.rank {
		for j, width := range b.widths {
			b.scaled.Row(a)[j] = b.centres.Row(a)[j] / width
		}
	}
}

// linear returns the number of features that are not radial.
func (b *basis) linear() int { return 1 + b.centres.Rows }

// size returns the number of features.
func (b *basis) size() int { return b.linear() + len(b.carriers) }

// radial sets row j of dst to radial feature j at the points y.
func (b *basis) radial(dst, y simd.Matrix, scratch *simd.Matrix) {
	scratch.Reshape(y.Rows, y.Cols)
	for lo, hi := 0, 0; lo < dst.Rows; lo = hi {
		for hi < dst.Rows && b.widths[hi] == b.widths[lo] {
			hi++
		}
		for a := range y.Rows {
			simd.Affine(scratch.Row(a), y.Row(a), 0, 1/b.widths[lo])
		}
		simd.Gaussians(dst.Band(lo, hi), *scratch, b.scaled.Columns(lo, hi))
	}
}
