package auto

import (
	"math"

	"fpflow/core/internal/gram"
	"fpflow/core/internal/simd"
)

// leastRoot keeps a weight's root from zero, since the design divides by it.
const leastRoot = 1e-20

// weightedFit serves one row c of D that varies, or that meets a boundary. It takes uₖ = m a·φ.
// Integration by parts would leave a term on the walls of every coordinate l with cₗ ≠ 0. So it
// tests against τφ, where τ has a factor for each of those walls that vanishes on it:
//
//	(Σᵢ mτ φφᵀ + penalty) a = −Σᵢ (τ c·∇φ + ρφ),  ρ = c·∇τ.
//
// The gain m is √Dₖₖ, so that no particle is pushed past a zero of its noise, unless coordinate k
// has walls itself. Then m is their ω, and the velocity is ωf − u/2: nothing flows through them.
// In that case u also stands for the drift that is taken away, and ρ gains 2τ(1 − ω)f.
type weightedFit struct {
	leastSquares
	coordinate int
	row        row
	walls      []*wall   // that the row meets
	stop       *wall     // the coordinate's own, or nil
	gains      []float64 // m at every particle
}

// accumulate sums the products of the rows rφ, r = √(mτ), with themselves and with these, all over r:
// the flux τc in the coordinates s, its product with s, and ρ.
func (f *weightedFit) accumulate(h *hand) {
	b, size, n := f.basis, h.features.Rows, h.features.Cols
	rank, dim := b.frame.rank, len(b.frame.mean)
	h.design.Reshape(size+rank+2, n)
	h.design.Band(size, h.design.Rows).Zero()
	roots, flux, along, rho := h.design.Row(0), h.design.Band(size, size+rank), h.design.Row(size+rank), h.design.Row(size+rank+1)
	h.scratch.Reshape(dim+1, n)
	c, spare := h.scratch.Band(0, dim), h.scratch.Row(dim)

	f.row.evaluate(c, h.amplitudes, spare)
	f.weigh(h, c, roots, rho, spare)
	b.chart.lift(c, h.Lo)
	simd.AddProduct(flux, 1/b.length, b.frame.transposed, c)
	for a := range rank {
		simd.Multiply(spare, flux.Row(a), h.features.Row(1+a))
		simd.AddScaled(along, 1, spare)
	}
	for i, weight := range roots {
		roots[i] = max(math.Sqrt(weight), leastRoot)
		spare[i] = 1 / roots[i]
	}
	for j := 1; j < size; j++ {
		simd.Multiply(h.design.Row(j), h.features.Row(j), roots)
	}
	for j := size; j < h.design.Rows; j++ {
		simd.Multiply(h.design.Row(j), h.design.Row(j), spare)
	}
	f.sums.Add(h.Block, size, h.design)
}

// weigh sets m, the weights mτ and ρ at a block, and multiplies c by τ.
func (f *weightedFit) weigh(h *hand, c simd.Matrix, weights, rho, spare []float64) {
	gains, tau := f.gains[h.Lo:h.Hi], weights
	if f.stop == nil {
		for i, variance := range c.Row(f.coordinate) {
			gains[i] = math.Sqrt(max(0, variance))
		}
	}
	gram.SetOnes(tau)
	for _, w := range f.walls { // by the product rule, with c already multiplied by the factors before
		factor := w.test[h.Lo:h.Hi]
		simd.Multiply(rho, rho, factor)
		simd.Multiply(spare, c.Row(w.coordinate), w.slope[h.Lo:])
		simd.AddScaled(rho, 1, spare)
		simd.Multiply(tau, tau, factor)
		for l := range c.Rows {
			simd.Multiply(c.Row(l), c.Row(l), factor)
		}
	}
	if f.stop != nil {
		copy(gains, f.stop.fade[h.Lo:])
		for i, drift := range h.v[f.coordinate] {
			rho[i] += 2 * tau[i] * (1 - gains[i]) * drift
		}
	}
	simd.Multiply(weights, tau, gains)
}

func (f *weightedFit) solve(p *gram.Pipeline) error {
	b, sums := f.basis, f.sums.Total(p)
	size, rank := b.size(), b.frame.rank
	return f.solveFor(sums, 1, func(j, _ int) float64 {
		flux, along, rho := sums.Row(j)[size:size+rank], sums.Row(j)[size+rank], sums.Row(j)[size+rank+1]
		entry := -rho
		switch {
		case j >= b.linear(): // a bump's gradient is (z − s)φ
			entry += along
			for a, sum := range flux {
				entry -= b.centre(j, a) * sum
			}
		case j > 0:
			entry -= sums.Row(0)[size+j-1]
		}
		return entry
	})
}

func (f *weightedFit) push(h *hand) {
	v, gains := h.v[f.coordinate], f.gains[h.Lo:h.Hi]
	if f.stop != nil {
		simd.Multiply(v, v, gains)
	}
	u := f.predict(h).Row(0)
	simd.Multiply(u, u, gains)
	simd.AddScaled(v, -0.5, u)
}
