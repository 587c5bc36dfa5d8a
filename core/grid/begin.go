package grid

import (
	"gonum.org/v1/gonum/floats"

	"fpflow/core/sde"
)

// begin lays the first mesh, and returns the first state.
func (p *pass) begin() snapshot {
	p.clock.nextStop(p.clock.t)
	if in := p.initial; in.lo == in.hi {
		p.seed(p.clock.t, in.lo, unstretched)
	} else {
		p.fitStart()
	}
	return p.firstState()
}

// fitStart improves the mesh until it suits the start.
func (p *pass) fitStart() {
	const (
		firstNodes = 200
		maxRounds  = 12
	)
	in, t := p.initial, p.clock.t
	lo, hi := in.lo, in.hi
	if p.bounds.Has(sde.Periodic) {
		lo, hi = p.bounds.At(t)
		p.ends = [2]end{periodic, periodic}
		if half := (hi - lo) / 2; in.points == nil {
			centre := p.bounds.Wrap((in.lo + in.hi) / 2)
			lo, hi = centre-half, centre+half
		}
	}
	p.x = floats.Span(make([]float64, firstNodes), lo, hi)
	p.x[firstNodes-1] = hi
	separate(p.x)
	p.mass = in.massAt(p.x)
	finest := 0.0
	if in.points != nil {
		finest = min(p.blur(in.lo), p.blur(in.points[len(in.points)/2]), p.blur(in.hi))
	}
	for round := range maxRounds {
		p.now.evalNodes(p.eq, t, p.x, p.ends)
		p.measure(p.x, p.mass, &p.now)
		for i, want := range p.spacer.want {
			p.spacer.want[i] = max(want, finest)
		}
		if round > 1 && p.judge(p.x, p.mass) == good {
			break
		}
		if !p.layNodes(t, unstretched) {
			return
		}
		p.mass = in.massAt(p.x)
	}
	for side, node := range [2]int{0, len(p.x) - 1} {
		if p.ends[side] == absorbing && in.points == nil {
			p.mass[node+1-2*side] += p.mass[node]
			p.mass[node] = 0
		}
	}
	p.settle()
}
