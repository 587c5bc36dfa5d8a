package grid

import "math"

// weigh gives each node a weight from 0 to 1, which falls slowly with the importance of the tail beyond it.
// What has left through an end counts as beyond, so that the barrier before an exit is resolved.
func (p *pass) weigh(x, mass []float64, c *coefficients) {
	const momentWeight = 1e-5 // a share of the fourth moment counts this much, beside a share of the mass
	s, n := &p.spacer, len(x)
	s.leverage, s.weight = resize(s.leverage, n), resize(s.weight, n)

	// A node's importance is its mass times its leverage.
	lo, hi := span(mass, p.depth)
	middle := quantileIndex(mass, 0.5)
	centre, reach := x[middle], x[hi]-x[lo]+cellWidth(x, lo)
	patience := p.patience(c.g[middle], cellWidth(x, middle))
	fourth := 1e-300
	for i := range x {
		z := min(math.Abs(x[i]-centre)/reach, 1)
		s.leverage[i] = z * z * z * z
		fourth += mass[i] * s.leverage[i]
	}
	importance := func(i int) float64 {
		if i < lo || i > hi {
			return 0
		}
		return mass[i] * s.leverage[i]
	}
	for i := range x {
		s.leverage[i] = patience + momentWeight*s.leverage[i]/fourth
	}

	beyond := [2]float64{p.exit[0]/p.survival + p.lost, p.exit[1]/p.survival + p.lost}
	if p.ends[0] == periodic {
		beyond = [2]float64{1, 1}
	}
	s.first, s.last = n-1, 0
	for i := range n {
		beyond[0] += importance(i)
		s.weight[i] = beyond[0]
		if importance(i) > negligible {
			s.first, s.last = min(s.first, i), i
		}
	}
	for i := n - 1; i >= 0; i-- {
		beyond[1] += importance(i)
		tail := min(s.weight[i], beyond[1], 0.01) / 0.01
		s.weight[i] = math.Sqrt(math.Sqrt(math.Sqrt(tail)))
	}
}

// patience returns how many times a noise g may stir the law within the next steps.
// A tail that is refilled so often can carry that many times its own mass over a barrier.
func (p *pass) patience(g, width float64) float64 {
	const stepsAhead, most = 30, 1e18
	rate := g * p.cellsInStds() / width
	if stirs := stepsAhead * p.step.dt * rate * rate; stirs > 1 {
		return min(stirs, most)
	}
	return 1
}

// trimTails drops the mass that does not matter. Coarse cells spread it too fast, until it would.
func (p *pass) trimTails() {
	s := &p.spacer
	if s.first <= s.last {
		clear(p.mass[:s.first])
		clear(p.mass[s.last+1:])
	}
}
