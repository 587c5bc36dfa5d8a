package auto

import (
	"gonum.org/v1/gonum/floats"

	"fpflow/core/internal/gram"
	"fpflow/core/internal/simd"
)

// sharedFit serves all the constant rows c of D with one matrix. It takes uₖ = a·φ, where
//
//	(Σᵢ φφᵀ + penalty) a = −Σᵢ c·∇φ.
//
// The features include 1 and s, and a bump's gradient is (z − s)φ, so the matrix holds the right-hand side too.
type sharedFit struct {
	leastSquares
	coordinates []int
	rows        [][]float64
	whitened    simd.Matrix // the rows, in the coordinates s
}

func (f *sharedFit) add(coordinate int, row []float64) {
	f.coordinates, f.rows = append(f.coordinates, coordinate), append(f.rows, row)
}

func (f *sharedFit) accumulate(h *hand) { f.sums.Add(h.Block, h.features.Rows, h.features) }

func (f *sharedFit) solve(p *gram.Pipeline) error {
	b, sums := f.basis, f.sums.Total(p)
	f.whitened.Reshape(len(f.rows), b.frame.rank)
	for side, row := range f.rows {
		for a := range b.frame.rank {
			f.whitened.Row(side)[a] = floats.Dot(b.frame.w[a], row) / b.length
		}
	}
	return f.solveFor(sums, len(f.rows), func(j, side int) (entry float64) {
		c, sum := f.whitened.Row(side), sums.Row(0)[j]
		switch {
		case j >= b.linear():
			for a := range c {
				entry += c[a] * (sums.Row(1 + a)[j] - b.centre(j, a)*sum)
			}
		case j > 0:
			entry = -c[j-1] * sums.Row(0)[0]
		}
		return entry
	})
}

func (f *sharedFit) push(h *hand) {
	u := f.predict(h)
	for side, k := range f.coordinates {
		simd.AddScaled(h.v[k], -0.5, u.Row(side))
	}
}
