package metric

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/internal/simd"
)

// productPricer serves in many dimensions. It visits every pair, but cheaply: one matrix product
// gives |x − y|² = (−2x, |x|², 1)·(y, 1, |y|²) for a whole run of sources. That sum cancels badly, so it
// serves only as a lower bound. The few pairs that it cannot rule out are measured exactly.
type productPricer struct {
	problem
	sources, sinks simd.Matrix   // a column for each point, as above
	v              []float64     // the sinks' potentials
	squares        []simd.Matrix // scratch for each worker
}

func newProductPricer(p problem, workers int) *productPricer {
	q := &productPricer{problem: p, v: make([]float64, len(p.y)), squares: make([]simd.Matrix, workers)}
	dim := len(p.x[0])
	// All the rounding errors together are under 4(dim + 2)·2⁻⁵³ (|x|² + |y|²). Twice that is taken off.
	shrink := 1 - float64(dim+2)*0x1p-50
	q.sources.Reshape(dim+2, len(p.x))
	for i, point := range p.x {
		for k, value := range point {
			q.sources.Row(k)[i] = -2 * value
		}
		q.sources.Row(dim)[i], q.sources.Row(dim + 1)[i] = shrink*floats.Dot(point, point), 1
	}
	q.sinks.Reshape(dim+2, len(p.y))
	for j, point := range p.y {
		for k, value := range point {
			q.sinks.Row(k)[j] = value
		}
		q.sinks.Row(dim)[j], q.sinks.Row(dim + 1)[j] = 1, shrink*floats.Dot(point, point)
	}
	return q
}

func (p *productPricer) refresh() {
	for j := range p.v {
		p.v[j] = p.potential(len(p.x) + j)
	}
}

func (p *productPricer) appendBest(arcs []arc, run, worker int) []arc {
	first, end := bounds(run, len(p.x))
	squares := &p.squares[worker]
	squares.Reshape(end-first, len(p.y))
	squares.Zero()
	simd.AddProduct(*squares, 1, p.sources.Columns(first, end), p.sinks)
	for i := first; i < end; i++ {
		arcs = p.appendBestFrom(arcs, i, squares.Row(i-first))
	}
	return arcs
}

// appendBestFrom appends the best arcs from source i, given lower bounds on their squared lengths.
func (p *productPricer) appendBestFrom(arcs []arc, i int, squares []float64) []arc {
	var best shortlist
	for j := 0; ; j++ {
		j += firstWithin(squares[j:], p.v[j:], float64(best.bar())+roundingSlack-p.potential(i))
		if j == len(squares) {
			return best.appendTo(arcs)
		}
		a := arc{int32(i), int32(len(p.x) + j), cost(p.x[i], p.y[j])}
		best.offer(a, p.basis.reducedCost(a))
	}
}

// firstWithin returns the first j with √squaresⱼ < vⱼ + shift, or else len(squares).
func firstWithin(squares, v []float64, shift float64) int {
	v = v[:len(squares)]
	for j, square := range squares {
		if radius := v[j] + shift; square < radius*math.Abs(radius) {
			return j
		}
	}
	return len(squares)
}
