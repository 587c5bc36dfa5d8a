package grid

import (
	"math"
	"sort"
)

// A thin barrier may lie between two nodes of every mesh, and then all meshes agree on a wrong law.
// So each step also reads the coefficients between the nodes, at places that never repeat.
// What it finds there becomes a landmark, which this pass and all later ones must resolve.

// landmark is a stretch on which a coefficient is very different from what it is on either side.
type landmark struct{ from, to float64 }

const mostLandmarks = 16 // if there are more, the law itself shows them

// scout probes each gap that holds mass.
func (p *pass) scout() {
	const (
		probes    = 3    // in each gap
		emptyTail = 1e-4 // is left out
	)
	lo, hi := span(p.mass, emptyTail)
	lo, hi = max(lo, 1), min(hi, len(p.x)-2)
	if lo >= hi {
		return
	}
	t, s := p.clock.after(0), &p.step
	s.x = resize(s.x, hi-lo)
	for k := range probes {
		_, share := math.Modf(float64(probes*p.steps+k+1) * math.Phi)
		for i := lo; i < hi; i++ {
			s.x[i-lo] = p.x[i] + share*(p.x[i+1]-p.x[i])
		}
		p.probed.eval(p.eq, t, s.x)
		for i := lo; i < hi && len(p.landmarks) < mostLandmarks; i++ {
			p.examine(t, i, s.x[i-lo], p.probed.f[i-lo], p.probed.g[i-lo])
		}
	}
}

// examine notes a landmark if the coefficients f and g at x, in gap i, are a surprise that could matter.
func (p *pass) examine(t float64, i int, x, f, g float64) {
	const matters = 0.25
	c, gap := &p.now, p.x[i+1]-p.x[i]
	df, dg := math.Abs(f-c.f[i]), math.Abs(g-c.g[i])
	var inside func(f, g float64) bool
	switch {
	case df > matters*(c.g[i]/gap*c.g[i]+math.Abs(c.f[i])) && df > variation(c.f[i-1:i+3]):
		inside = func(other, _ float64) bool { return math.Abs(other-c.f[i]) > df/2 }
	case dg > matters*math.Abs(c.g[i]) && dg > variation(c.g[i-1:i+3]):
		inside = func(_, other float64) bool { return math.Abs(other-c.g[i]) > dg/2 }
	default:
		return
	}
	_, from, _ := p.firstFailure(t, x, p.x[i], inside)
	_, to, _ := p.firstFailure(t, x, p.x[i+1], inside)
	width := to - from
	if !(width > 1000*resolution(x)) {
		return
	}
	from = p.bounds.Wrap(from)
	for _, known := range p.landmarks {
		if known.from < from+width && from < known.to {
			return
		}
	}
	p.landmarks = append(p.landmarks, landmark{from, from + width})
}

// variation bounds how far a smooth function strays between the middle two of four values.
func variation(v []float64) float64 {
	return 3 * (math.Abs(v[1]-v[0]) + math.Abs(v[2]-v[1]) + math.Abs(v[3]-v[2]))
}

// around calls visit for each landmark on the mesh x, with the nodes on either side of it.
func (p *pass) around(x []float64, visit func(l landmark, before, after int)) {
	for _, l := range p.landmarks {
		if p.ends[0] == periodic {
			period := p.bounds.Upper.At - p.bounds.Lower.At
			shift := period * math.Ceil((x[0]-l.from)/period)
			l = landmark{l.from + shift, l.to + shift}
		}
		before, after := sort.SearchFloat64s(x, l.from)-1, sort.SearchFloat64s(x, l.to)
		if before >= 0 && after < len(x) {
			visit(l, before, after)
		}
	}
}

// honourLandmarks lowers the spacings, which are to be graded afterwards.
func (p *pass) honourLandmarks(spacing, x []float64) {
	p.around(x, func(l landmark, before, after int) {
		for i := before; i <= after; i++ {
			distance := max(0, l.from-x[i], x[i]-l.to)
			spacing[i] = min(spacing[i], cellGrowth*p.fineness*(l.to-l.from+distance))
		}
	})
}

// missesLandmark reports whether a landmark that the law has reached has too few nodes.
func (p *pass) missesLandmark(x []float64) bool {
	const (
		leastNodes = 3
		reached    = 0.5 // a weight
	)
	missed := false
	p.around(x, func(_ landmark, before, after int) {
		missed = missed || after-before <= leastNodes && p.spacer.weight[before] > reached
	})
	return missed
}
