package grid

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// style is a kind of motion.
type style int

const (
	resting style = iota
	travelling
	flowing
	styles
)

// choice holds the style in use, and how the moving ones have done. Their promise may mislead:
// nodes that keep crossing a jump of the drift need short steps, however still the law looks from them.
type choice struct {
	style    style
	made     bool            // for the coming step
	distrust [styles]float64 // the logarithm of a handicap
	atRest   unrest
	pace     float64 // the logarithm of how much longer than expected the steps at rest have been
}

// prepare looks at the present law and its coefficients.
func (p *pass) prepare() {
	// Damps the wiggles of a smooth law. It shrinks with the cells, so its error is of second order.
	const leastRoughness = 0.1
	p.now.evalNodes(p.eq, p.clock.after(0), p.x, p.ends)
	p.step.chain.setRoughness(p.x, p.mass, leastRoughness*p.fineness)
}

// motionIn returns the motion of the present nodes in a style.
func (p *pass) motionIn(s style) motion {
	const guidedTail = 1e-9 // nodes further out are only carried along
	inner := func(i int) int { return min(max(i, 1), len(p.x)-2) }
	lo, hi := span(p.mass, guidedTail)
	lo, hi = inner(lo), inner(hi)
	switch {
	case p.freePoint():
		return motion{lo, lo + 1, lo, lo}
	case s == resting || lo == hi:
		return motion{lo: lo, hi: hi}
	case s == flowing:
		return motion{lo, hi + 1, lo, hi}
	}
	guide := inner(quantileIndex(p.mass, 0.5))
	if m := p.motion; m.end == m.first+1 && lo <= m.first && m.first <= hi {
		guide = m.first // in a stiff well it has found the bottom, where another would first have to fall
	}
	return motion{guide, guide + 1, lo, hi}
}

// chooseStyle picks the style in which the law changes most slowly, over a step of about dt.
func (p *pass) chooseStyle(dt float64) {
	const handicap = 3 // of a moving mesh, whose steps are dearer
	var walls [2]float64
	before, after := p.wallShifts(p.clock.after(0)), p.wallShifts(p.clock.after(dt))
	for side := range walls {
		walls[side] = (after[side] - before[side]) / dt
	}
	c := &p.choice
	c.style, c.made, c.atRest = resting, true, p.unrest(p.motionIn(resting), walls)
	least := c.atRest.total()
	if least*p.clock.horizon < handicap {
		return
	}
	for s := travelling; s < styles; s++ {
		if unrest := handicap * math.Exp(c.distrust[s]) * p.unrest(p.motionIn(s), walls).total(); unrest < least {
			c.style, least = s, unrest
		}
	}
}

// review notes whether the motion in use allows a longer step than a mesh at rest would.
func (p *pass) review(dt float64) {
	const (
		restingStep = 0.3  // times the unrest, in the coarsest pass
		blame       = 0.5  // for each step that is too short
		pardon      = 0.03 // for each step
		learning    = 0.2
		most        = 12
	)
	c := &p.choice
	for k := range c.distrust {
		c.distrust[k] = max(0, c.distrust[k]-pardon)
	}
	pace := math.Log(dt * c.atRest.change / (restingStep * math.Sqrt(p.fineness)))
	switch {
	case math.IsNaN(pace):
	case c.style == resting:
		c.pace += learning * (min(max(pace, -1), 2) - c.pace)
	case pace+math.Log1p(c.atRest.smear/c.atRest.change) < c.pace:
		c.distrust[c.style] = min(most, c.distrust[c.style]+blame)
	}
}

// unrest is the rate at which a law changes as the nodes see it, and at which upwind widens it.
type unrest struct{ change, smear float64 }

func (u unrest) total() float64 { return u.change + u.smear }

// unrest tries a motion on the present law. The walls move at the given velocities.
func (p *pass) unrest(m motion, walls [2]float64) unrest {
	const smearPenalty = 100 // a wrong width is worth many steps to avoid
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

	var crossings, smear, shear float64
	for i := 1; i < n-2; i++ {
		crossings += math.Abs(s.chain.up[i]*p.mass[i] - s.chain.down[i+1]*p.mass[i+1])
		if s.chain.smear[i] > 0 && !unresolved(p.x, i) {
			smear += s.chain.smear[i] / s.gaps[i] * min(p.mass[i], p.mass[i+1])
		}
	}
	for i, gap := range s.gaps {
		shear = max(shear, math.Abs(velocity[i+1]-velocity[i])/gap)
	}
	return unrest{crossings*p.cellsInStds() + shear, smearPenalty * smear * p.cellsInStds() / p.fineness}
}

func (p *pass) meanDrift(lo, hi int) float64 {
	origin := p.now.f[lo] // keeps the mean of equal values exact
	var sum float64
	for i := lo; i <= hi; i++ {
		sum += p.mass[i] * (p.now.f[i] - origin)
	}
	return origin + sum
}
