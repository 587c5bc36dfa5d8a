package paths

import (
	"math"

	"fpflow/core/sde"
)

// halving is the paths that take a step again, with the noise of its two halves.
type halving struct {
	batch
	index         []int // of each in the batch that it came from
	first, second sde.Ensemble
}

// setAside copies out the paths whose step is to be halved. It returns nil if there are none.
func (w *walker) setAside(b batch, xi sde.Ensemble, s span, depth int) (*halving, error) {
	if len(w.troubles) == 0 {
		return nil, nil
	}
	if depth == len(w.halvings) {
		w.halvings = append(w.halvings, &halving{
			batch: newBatch(sde.NewEnsemble(w.dim, blockSize)),
			first: sde.NewEnsemble(len(xi), blockSize), second: sde.NewEnsemble(len(xi), blockSize),
		})
	}
	h := w.halvings[depth]
	h.index = h.index[:0]
	for i, t := range w.troubles {
		switch {
		case t == none || b.fates[i] != alive:
		case depth < mostHalvings[t]:
			h.index = append(h.index, i)
			if t >= unstable {
				w.tally.unstable += 2
			}
		case t == overflows:
			return nil, &sde.Error{Time: s.start, Cause: sde.ErrNonFinite}
		case t == noiseJumps:
			w.tally.unresolved++
		}
	}
	if len(h.index) == 0 {
		return nil, nil
	}
	h.resize(len(h.index))
	clear(h.fates)
	gather(h.x, b.x, h.index)
	// The Brownian bridge: with η independent of ξ, the halves have (ξ + η)/√2 and (ξ − η)/√2.
	gather(h.first, xi, h.index)
	w.draw(h.second, len(h.index))
	for j, first := range h.first {
		for i, eta := range h.second[j] {
			first[i], h.second[j][i] = (first[i]+eta)/math.Sqrt2, (first[i]-eta)/math.Sqrt2
		}
	}
	return h, nil
}

func gather(dst, src sde.Ensemble, index []int) {
	resize(dst, len(index))
	for k, column := range dst {
		for i, from := range index {
			column[i] = src[k][from]
		}
	}
}

func (h *halving) putBack(b batch) {
	for i, to := range h.index {
		b.fates[to] = h.fates[i]
		for k, column := range h.x {
			b.x[k][to] = column[i]
		}
	}
}
