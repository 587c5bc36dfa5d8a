package grid

import "math"

// A region where drift and noise are both 0 may grow into the law. Each stage of a step would then
// leave its mass on another node for good, and some stages have negative weights. So such a step holds
// the coefficients at their values half way, and its length is set by the mass that it freezes.

// freezes reports whether a step of length dt freezes a node that holds mass.
func (p *pass) freezes(dt float64) bool {
	const faint = 1e-9
	anyFrozen := false
	for i := range p.x {
		anyFrozen = anyFrozen || p.now.frozen(i)
	}
	if !anyFrozen || !p.motion.rests() {
		return false
	}
	later := &p.step.coefficients
	later.evalNodes(p.eq, p.clock.after(dt), p.x, p.ends)
	for i := 1; i < len(p.x)-1; i++ {
		if p.mass[i] > faint && later.frozen(i) && !p.now.frozen(i) {
			return true
		}
	}
	return false
}

// freezingError compares the lump that the step has frozen with the largest allowed.
// The power suits the step control, which expects an error of order dt⁴.
func (p *pass) freezingError() float64 {
	const largestLump = 2e-3
	var lump float64
	for i, m := range p.step.mass {
		if p.step.frozen(i) {
			lump += max(0, m-p.mass[i])
		}
	}
	return math.Pow(lump/(largestLump*p.fineness), 4)
}
