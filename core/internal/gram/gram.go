// Package gram is the pipeline of a least-squares fit to many particles. One pass over them
// sums the products of their features, and another applies the coefficients. Particles go
// in blocks that fit the cache, and sums are added in an order that no worker changes.
package gram

import (
	"slices"

	"fpflow/core/internal/parallel"
	"fpflow/core/internal/simd"
)

const (
	// BlockSize is the number of particles whose features stay in the processor's cache.
	BlockSize = 256
	// MostShares bounds the number of tasks in a pass, each of which holds sums of its own.
	MostShares = 16

	leastBlocks = 4       // that are worth a task of their own
	keptValues  = 4 << 20 // features kept for later passes; the rest are computed again
)

var ones = slices.Repeat([]float64{1}, BlockSize)

// SetOnes fills one row of a block with ones. Its products with the other rows are their sums.
func SetOnes(row []float64) { copy(row, ones) }

// Block is particles Lo to Hi-1. The blocks of one Share are visited in order,
// by one goroutine, so they may use the same scratch memory.
type Block struct {
	Share, Lo, Hi int
	first         bool // of its share
}

// Pipeline visits the particles block by block. Once its memory has grown to
// fit, it allocates nothing. Its zero value is ready, and it must not be copied.
type Pipeline struct {
	// Features shapes dst and fills it, with a row for each feature and a column for each particle.
	Features func(dst *simd.Matrix, b Block)

	particles, keep int
	kept            []simd.Matrix // the features of the first keep blocks
	current         bool          // whether a pass has filled them
	passing         [MostShares]simd.Matrix

	team  parallel.Team
	visit func(b Block, features simd.Matrix)
	task  func(worker, share int)
}

// Begin forgets the features, and prepares for about so many of them at so many particles.
func (p *Pipeline) Begin(particles, features int) {
	p.particles, p.current = particles, false
	p.keep = min(p.blocks(), keptValues/BlockSize/features)
	if missing := p.keep - len(p.kept); missing > 0 {
		p.kept = append(p.kept, make([]simd.Matrix, missing)...)
	}
	if p.task == nil {
		p.task = p.visitShare
	}
}

// Pass calls visit for every block, on so many goroutines.
func (p *Pipeline) Pass(workers int, visit func(b Block, features simd.Matrix)) {
	p.visit = visit
	p.team.Run(workers, p.shares(), p.task)
	p.current = true
}

func (p *Pipeline) blocks() int { return (p.particles + BlockSize - 1) / BlockSize }
func (p *Pipeline) shares() int { return min(max(1, p.blocks()/leastBlocks), MostShares) }

func (p *Pipeline) visitShare(_, share int) {
	first, end := share*p.blocks()/p.shares(), (share+1)*p.blocks()/p.shares()
	for i := first; i < end; i++ {
		b := Block{Share: share, Lo: i * BlockSize, Hi: min((i+1)*BlockSize, p.particles), first: i == first}
		features := &p.passing[share]
		if i < p.keep {
			features = &p.kept[i]
		}
		if i >= p.keep || !p.current {
			p.Features(features, b)
		}
		p.visit(b, *features)
	}
}

// Sums is a Gram matrix in the making.
type Sums struct{ shares [MostShares]simd.Matrix }

// Add adds the products of the first so many rows of a block with all of its rows.
// Every block of a pass must be added, and the next pass starts afresh.
func (s *Sums) Add(b Block, rows int, block simd.Matrix) {
	sums := &s.shares[b.Share]
	if b.first {
		sums.Reshape(rows, block.Rows)
		sums.Zero()
	}
	simd.AddGram(*sums, block)
}

// Total returns the sums of p's last pass, of which only the upper triangle is defined.
// Call it once a pass. The caller may overwrite the result.
func (s *Sums) Total(p *Pipeline) simd.Matrix {
	total := s.shares[0]
	for _, sums := range s.shares[1:p.shares()] {
		for j := range total.Rows {
			simd.AddScaled(total.Row(j), 1, sums.Row(j))
		}
	}
	return total
}
