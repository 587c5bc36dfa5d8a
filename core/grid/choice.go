package grid

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// choice remembers how the moving meshes have done, since their promise may mislead:
// nodes that keep crossing a jump of the drift need short steps, however still the law looks from them.
type choice struct {
	distrust [2]float64 // the logarithm of a handicap, for a mesh that travels and for one that flows
	chosen   int        // which of them is in use, unless the mesh rests
	atRest   unrest
	pace     float64 // the logarithm of how much longer than expected the steps at rest have been
}

// chooseMotion picks the motion in which the law changes most slowly.
func (p *pass) chooseMotion(dt float64) {
	const (
		guidedTail = 1e-9 // nodes further out are only carried along
		// Damps the wiggles of a smooth law. It shrinks with the cells, so its error is of second order.
		leastRoughness = 0.1
		handicap       = 3 // of a moving mesh, whose steps are dearer
	)
	p.step.chain.setRoughness(p.x, p.mass, leastRoughness*p.fineness)
	last := len(p.x) - 1
	inner := func(i int) int { return min(max(i, 1), last-1) }
	lo, hi := span(p.mass, guidedTail)
	lo, hi = inner(lo), inner(hi)
	guide := inner(quantileIndex(p.mass, 0.5))
	if m := p.motion; m.end == m.first+1 && lo <= m.first && m.first <= hi {
		guide = m.first // in a stiff well it has found the bottom, where another would first have to fall
	}
	motions := [2]motion{{guide, guide + 1, lo, hi}, {lo, hi + 1, lo, hi}}
	if p.freePoint() {
		p.motion = motions[0]
		return
	}

	var walls [2]float64
	before, after := p.wallShifts(p.clock.after(0)), p.wallShifts(p.clock.after(dt))
	for side := range walls {
		walls[side] = (after[side] - before[side]) / dt
	}
	p.motion = motion{}
	p.choice.atRest = p.unrest(p.motion, walls)
	least := p.choice.atRest.total()
	if lo == hi || least*p.clock.horizon < handicap {
		return
	}
	for k, m := range motions {
		if unrest := handicap * math.Exp(p.choice.distrust[k]) * p.unrest(m, walls).total(); unrest < least {
			p.motion, p.choice.chosen, least = m, k, unrest
		}
	}
}

// freePoint reports whether the law is a point that only has to follow the drift:
// one without noise, which neither lies at an end nor is held by a drift that jumps.
func (p *pass) freePoint() bool {
	const near = 4 // nodes
	i, single := singleNode(p.mass)
	return single && p.now.g[i] == 0 && near <= i && i < len(p.x)-near && !(p.now.f[i-near] > 0 && p.now.f[i+near] < 0)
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
	case p.motion.rests():
		c.pace += learning * (min(max(pace, -1), 2) - c.pace)
	case pace < c.pace && c.atRest.smear < c.atRest.change:
		c.distrust[c.chosen] = min(most, c.distrust[c.chosen]+blame)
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
