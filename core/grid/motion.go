package grid

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// motion says how the nodes move during a step. The guides, first to end−1, follow the drift.
// The nodes lo to hi move with the nearest guide, and the rest stretch from there to the ends of the mesh.
//
// With no guides the mesh rests, which suits a law that noise shapes. With one it travels as a
// whole, which suits a narrow peak. With many it flows, and a weak noise is not drowned by the mesh's own.
type motion struct{ first, end, lo, hi int }

func (m motion) rests() bool { return m.first == m.end }

// spread fills in the shifts of all nodes from those of the guides, and of the ends that are pinned.
func (p *pass) spread(m motion, shift []float64, pinned [2]float64) {
	x, last := p.x, len(p.x)-1
	stretch := func(from, to int) {
		slope := (shift[to] - shift[from]) / (x[to] - x[from])
		for i := min(from, to) + 1; i < max(from, to); i++ {
			shift[i] = shift[from] + slope*(x[i]-x[from])
		}
	}
	if m.rests() {
		shift[0], shift[last] = pinned[0], pinned[1]
		stretch(0, last)
		return
	}
	for i := m.lo; i < m.first; i++ {
		shift[i] = shift[m.first]
	}
	for i := m.end; i <= m.hi; i++ {
		shift[i] = shift[m.end-1]
	}
	for side, inner := range [2]int{m.lo, m.hi} {
		switch p.ends[side] {
		case open:
			pinned[side] = shift[inner]
		case periodic:
			below, above := x[m.lo]-x[0], x[last]-x[m.hi]
			pinned[side] = shift[m.lo] + (shift[m.hi]-shift[m.lo])*below/(below+above)
		}
	}
	shift[0], shift[last] = pinned[0], pinned[1]
	stretch(m.lo, 0)
	stretch(m.hi, last)
}

// wallShifts returns how far each absorbing wall is at time t from its node.
func (p *pass) wallShifts(t float64) (shifts [2]float64) {
	lower, upper := p.bounds.At(t)
	if p.ends[0] == absorbing {
		shifts[0] = lower - p.x[0]
	}
	if p.ends[1] == absorbing {
		shifts[1] = upper - p.x[len(p.x)-1]
	}
	return shifts
}

// moveNodes finds the nodes of one stage. It reports false if the step is too long for that.
func (p *pass) moveNodes(stage int, t float64) bool {
	const mostSqueezed = 0.2
	s, n := &p.step, len(p.x)
	s.known = s.shiftK.combine(s.known, n, stageWeights[stage])
	s.shift, s.x, s.gaps = resize(s.shift, n), resize(s.x, n), resize(s.gaps, n-1)
	if !p.motion.rests() && !p.moveGuides(stage, t) {
		return false
	}
	p.spread(p.motion, s.shift, p.wallShifts(t))
	s.shiftK.record(stage, s.shift, s.known)
	floats.AddTo(s.x, p.x, s.shift)
	for i := range s.gaps {
		gap := p.x[i+1] - p.x[i]
		s.gaps[i] = gap + (s.shift[i+1] - s.shift[i])
		if !(s.gaps[i] > mostSqueezed*gap) {
			return false
		}
	}
	return true
}

// moveGuides solves shift = known + τ f(t, x + shift) for each guide, by Newton's method.
func (p *pass) moveGuides(stage int, t float64) bool {
	const (
		maxIterations = 10
		converged     = 0.02 // of the error allowed in a step
	)
	s, m, tau := &p.step, p.motion, diagonal*p.step.dt
	for i := m.first; i < m.end; i++ {
		s.shift[i] = 0
		if stage > 0 {
			s.shift[i] = s.known[i] + diagonal*s.shiftK[stage-1][i]
		}
	}
	for range maxIterations {
		floats.AddTo(s.x[m.first:m.end], p.x[m.first:m.end], s.shift[m.first:m.end])
		s.evalDrift(p.eq, t, s.x[m.first:m.end])
		p.work += float64(m.end-m.first) / (4 * stages)
		done := true
		for i := m.first; i < m.end; i++ {
			correction := (s.known[i] + tau*s.f[i-m.first] - s.shift[i]) / (1 - tau*p.driftSlope(i))
			s.shift[i] += correction
			done = done && math.Abs(correction) <= converged*p.allowedShiftError(i)
		}
		if done {
			return true
		}
	}
	return false
}

// driftSlope returns ∂f/∂x at an inner node, before the step.
func (p *pass) driftSlope(i int) float64 {
	slope := (p.now.f[i+1] - p.now.f[i-1]) / (p.x[i+1] - p.x[i-1])
	if !finite(slope) {
		return 0
	}
	return slope
}

// allowedShiftError is a share of the law's width or, for a law like a point, of the way travelled.
func (p *pass) allowedShiftError(i int) float64 {
	const wayShare = 1e-3
	width := cellWidth(p.x, i) / p.cellsInStds()
	return p.tolerance*(width+wayShare*math.Abs(p.step.shift[i])) + resolution(p.x[i])
}

// guideError returns the largest error of a guide's path, as a multiple of what is allowed.
func (p *pass) guideError() float64 {
	s, worst := &p.step, 0.0
	for i := p.motion.first; i < p.motion.end; i++ {
		var estimate float64
		for stage, weight := range errorWeights {
			estimate += weight * s.shiftK[stage][i]
		}
		damping := max(1, 1-diagonal*s.dt*p.driftSlope(i))
		worst = max(worst, math.Abs(estimate)/damping/p.allowedShiftError(i))
	}
	return worst
}

// chooseMotion picks the motion in which the law changes most slowly.
func (p *pass) chooseMotion(dt float64) {
	const (
		guidedTail = 1e-9 // nodes further out are only carried along
		// A moving mesh has dearer steps, so it must be this much better than one at rest.
		handicap = 3
	)
	last := len(p.x) - 1
	inner := func(i int) int { return min(max(i, 1), last-1) }
	lo, hi := span(p.mass, guidedTail)
	lo, hi = inner(lo), inner(hi)
	guide := inner(quantileIndex(p.mass, 0.5))
	if m := p.motion; m.end == m.first+1 && lo <= m.first && m.first <= hi {
		guide = m.first // in a stiff well it has found the bottom, where another would first have to fall
	}
	var walls [2]float64
	before, after := p.wallShifts(p.clock.after(0)), p.wallShifts(p.clock.after(dt))
	for side := range walls {
		walls[side] = (after[side] - before[side]) / dt
	}

	p.motion = motion{}
	least := p.unrest(p.motion, walls) / handicap
	if least*p.clock.horizon < 1 {
		return
	}
	for _, m := range []motion{{guide, guide + 1, lo, hi}, {lo, hi + 1, lo, hi}} {
		if unrest := p.unrest(m, walls); unrest < least {
			p.motion, least = m, unrest
		}
	}
}

// unrest estimates how many steps a unit of time would take in a motion, up to a common factor.
func (p *pass) unrest(m motion, walls [2]float64) float64 {
	// A chain that spreads more than the noise does is of first order only, which is worth much to avoid.
	const smearPenalty = 100
	s, n := &p.step, len(p.x)
	s.shift, s.gaps, s.relative = resize(s.shift, n), resize(s.gaps, n-1), resize(s.relative, n)
	velocity := s.shift
	copy(velocity[m.first:m.end], p.now.f[m.first:m.end])
	if m.end == m.first+1 {
		velocity[m.first] = p.meanDrift(m.lo, m.hi)
	}
	p.spread(m, velocity, walls)
	floats.SubTo(s.gaps, p.x[1:], p.x[:n-1])
	floats.SubTo(s.relative, p.now.f, velocity)
	s.chain.set(s.gaps, s.relative, p.now.g, p.ends)

	var crossings, shear float64
	for i := 1; i < n-2; i++ {
		up, down := s.chain.up[i], s.chain.down[i]
		crossings += math.Abs(up*p.mass[i] - s.chain.down[i+1]*p.mass[i+1])
		if (up == 0 || down == 0) && p.mass[i] > 0 && !unresolved(p.x, i) {
			noise := p.now.g[i] / s.gaps[i]
			crossings += smearPenalty * p.mass[i] * max(0, up+down-noise*noise)
		}
	}
	for i, gap := range s.gaps {
		shear = max(shear, math.Abs(velocity[i+1]-velocity[i])/gap)
	}
	if i := m.lo; !m.rests() && i == m.hi && p.now.f[i-1] > 0 && p.now.f[i+1] < 0 {
		return math.Inf(1) // a point that the drift holds from both sides
	}
	return crossings*p.cellsInStds() + shear
}

func (p *pass) meanDrift(lo, hi int) float64 {
	origin := p.now.f[lo] // keeps the mean of equal values exact
	var sum float64
	for i := lo; i <= hi; i++ {
		sum += p.mass[i] * (p.now.f[i] - origin)
	}
	return origin + sum
}
