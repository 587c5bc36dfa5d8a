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
		// A wall that moves stretches the law's own nodes only if it is nearer than the law is wide.
		lo, hi, width := m.lo, m.hi, x[m.hi]-x[m.lo]
		if x[lo]-x[0] < width || width == 0 {
			lo = 0
		}
		if x[last]-x[hi] < width || width == 0 {
			hi = last
		}
		shift[lo], shift[hi] = 0, 0
		shift[0], shift[last] = pinned[0], pinned[1]
		stretch(lo, 0)
		stretch(lo, hi)
		stretch(hi, last)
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
			if back := inner + (1-2*side)*(m.hi-m.lo)/4; back != inner { // the tail's stretching goes on
				pinned[side] += (shift[inner] - shift[back]) * (x[side*last] - x[inner]) / (x[inner] - x[back])
			}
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
	for side, at := range p.walls(t) {
		if p.ends[side] == absorbing {
			shifts[side] = at - p.x[side*(len(p.x)-1)]
		}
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
	const (
		veryStiff     = 3000 // relaxation times in the whole run
		forgiven      = 10
		mostForgotten = 6 // in powers of e; the error then stays below the law's width
	)
	s, worst := &p.step, 0.0
	for i := p.motion.first; i < p.motion.end; i++ {
		var estimate float64
		for stage, weight := range errorWeights {
			estimate += weight * s.shiftK[stage][i]
		}
		// A stiff well damps the error within the step, and keeps errors from adding up.
		stiffness := max(0, -s.dt*p.driftSlope(i))
		damping := (1 + diagonal*stiffness) * (1 + forgiven*min(1, stiffness))
		if stiffness*p.clock.horizon/s.dt > veryStiff && p.motion.end == p.motion.first+1 { // forgotten by the next output
			damping *= math.Exp(min(stiffness*s.unseen/s.dt, mostForgotten))
		}
		worst = max(worst, math.Abs(estimate)/damping/p.allowedShiftError(i))
	}
	return worst
}
