package grid

import (
	"math"

	"fpflow/core/sde"
)

// findEnd returns where the mesh ends on one side (0 is the lower), and how. That is the boundary
// if there is one. Otherwise it is reach away from a point inside, unless the law cannot get so far.
func (p *pass) findEnd(t float64, side int, inside, reach float64) (float64, end) {
	lower, upper := p.bounds.At(t)
	bound, outwards, kind := lower, -1.0, p.bounds.Lower.Kind
	if side == 1 {
		bound, outwards, kind = upper, 1, p.bounds.Upper.Kind
	}
	switch kind {
	case sde.Reflecting:
		return bound, reflecting
	case sde.Absorbing:
		return bound, absorbing
	case sde.Periodic:
		return bound, periodic
	}
	inside = min(max(inside, lower), upper) // the other wall may have jumped past it
	far, found := inside+outwards*reach, open
	if math.Abs(far) >= farthest {
		far, found = outwards*farthest, brink
	}
	holds := func(x float64) bool {
		f, g := coefficientsAt(p.eq, t, x)
		return g == 0 && f*outwards <= 0
	}
	// Zero is the usual natural end, and a noise like |x| only touches it, which no search would see.
	if inside*outwards < 0 && far*outwards >= 0 && holds(0) {
		far, found = 0, natural
	}

	_, noise := coefficientsAt(p.eq, t, inside)
	if _, dead, ok := p.firstFailure(t, inside, far, func(f, g float64) bool {
		return finite(f) && finite(g) && (noise == 0 || g != 0 && (g > 0) == (noise > 0))
	}); ok && dead != far {
		f, g := coefficientsAt(p.eq, t, dead)
		if finite(g) && finite(f) && f*outwards <= 0 && (math.Abs(dead) > resolution(0) || found != natural) {
			return dead, natural
		}
	}
	if alive, _, ok := p.firstFailure(t, inside, far, func(f, g float64) bool { return finite(f) && finite(g) }); ok {
		return alive, brink
	}
	return far, found
}

// firstFailure looks for the first point on the way from one x to another whose coefficients
// fail a test. It returns that point and the neighbouring number, which passes.
func (p *pass) firstFailure(t, from, to float64, test func(f, g float64) bool) (passes, fails float64, found bool) {
	const probes = 16
	var c coefficients
	x := make([]float64, probes)
	for i := range x {
		x[i] = to + (from-to)*float64(probes-1-i)/probes
	}
	c.eval(p.eq, t, x)
	passes = from
	for i := range x {
		if !test(c.f[i], c.g[i]) {
			fails, found = x[i], true
			break
		}
		passes = x[i]
	}
	for found {
		x[0] = middleNumber(passes, fails)
		if x[0] == passes || x[0] == fails {
			break
		}
		c.eval(p.eq, t, x[:1])
		if test(c.f[0], c.g[0]) {
			passes = x[0]
		} else {
			fails = x[0]
		}
	}
	return passes, fails, found
}

// middleNumber returns the float64 with as many others between it and a as between it and b,
// or 0 if that lies between. So a bisection ends within 65 rounds.
func middleNumber(a, b float64) float64 {
	if min(a, b) < 0 && max(a, b) > 0 {
		return 0
	}
	bits := (math.Float64bits(math.Abs(a)) + math.Float64bits(math.Abs(b))) / 2
	return math.Copysign(math.Float64frombits(bits), a+b)
}
