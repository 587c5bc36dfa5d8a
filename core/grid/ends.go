package grid

import (
	"math"

	"fpflow/core/sde"
)

// walls returns where the two boundaries are at time t, or the limits of the mesh if those are nearer.
func (p *pass) walls(t float64) [2]float64 {
	lower, upper := p.bounds.At(t)
	return [2]float64{max(lower, -farthest), min(upper, farthest)}
}

// findEnd returns where the mesh ends on one side (0 is the lower), and how. That is the boundary if there
// is one. Otherwise it is reach away from a point inside, unless the coefficients at time t stop the law sooner.
func (p *pass) findEnd(t float64, side int, inside, reach float64) (float64, end) {
	walls := p.walls(p.clock.after(0))
	switch [2]sde.Side{p.bounds.Lower, p.bounds.Upper}[side].Kind {
	case sde.Reflecting:
		return walls[side], reflecting
	case sde.Absorbing:
		return walls[side], absorbing
	case sde.Periodic:
		return walls[side], periodic
	}
	inside = min(max(inside, walls[0]), walls[1]) // the other wall may have jumped past it
	return p.freeEnd(t, inside, float64(2*side-1), reach)
}

// freeEnd is findEnd where there is no boundary. Outwards is −1 or 1.
func (p *pass) freeEnd(t, inside, outwards, reach float64) (float64, end) {
	far, kind := inside+outwards*reach, open
	if math.Abs(far) >= farthest {
		far, kind = outwards*farthest, brink
	}
	if inside*outwards < 0 && far*outwards >= 0 {
		if atZero := p.endAtZero(t, outwards); atZero != open {
			far, kind = 0, atZero
		}
	}
	if far != 0 && reach > 1000*resolution(inside) { // a point can be followed all the way
		if x, ok := p.pointOfNoReturn(t, inside, far); ok {
			far, kind = x, brink
		}
	}

	// Each search can only bring the end nearer.
	drift, noise := coefficientsAt(p.eq, t, inside)
	defined := func(f, g float64) bool { return finite(f) && finite(g) }
	noisy := func(f, g float64) bool { return defined(f, g) && g != 0 && (g > 0) == (noise > 0) }
	returning := func(f, g float64) bool { return defined(f, g) && f*outwards < 0 }
	if last, _, ok := p.firstFailure(t, inside, far, defined); ok {
		far, kind = last, brink
		if p.repels(t, last, outwards) {
			kind = reflecting
		}
	}
	if drift*outwards < 0 {
		if last, _, ok := p.firstFailure(t, inside, far, returning); ok && p.repels(t, last, outwards) {
			far, kind = last, reflecting
		}
	}
	if noise != 0 {
		if _, quiet, ok := p.firstFailure(t, inside, far, noisy); ok && math.Abs(quiet-far) > resolution(far) {
			if f, g := coefficientsAt(p.eq, t, quiet); defined(f, g) && f*outwards <= 0 {
				far, kind = quiet, natural
			}
		}
	}
	return far, kind
}

// endAtZero says whether 0 stops the law. No search would find a noise like |x|, or a drift like 1/x.
func (p *pass) endAtZero(t, outwards float64) end {
	if f, g := coefficientsAt(p.eq, t, 0); g == 0 && f*outwards <= 0 {
		return natural
	}
	if p.repels(t, 0, outwards) {
		return reflecting
	}
	return open
}

// repels is Feller's test of a pole of the drift: it is never reached if 2f·distance ≥ D.
func (p *pass) repels(t, pole, outwards float64) bool {
	const rounding = 0.99
	x := pole - outwards*16*resolution(pole)
	f, g := coefficientsAt(p.eq, t, x)
	return g != 0 && 2*f*(x-pole) >= rounding*g*g
}

// pointOfNoReturn looks between inside and far for a point from which the drift,
// too strong for the noise, leads to infinity in next to no time.
func (p *pass) pointOfNoReturn(t, inside, far float64) (float64, bool) {
	instant := 1e-5 * p.clock.horizon * math.Pow(p.fineness, 6)
	sweeps := func(x, f, g float64) bool { return f/x > 2*(g/x)*(g/x) }
	if f, g := coefficientsAt(p.eq, t, far); !sweeps(far, f, g) || far/f > instant || far*(far-inside) <= 0 {
		return 0, false
	}
	var x []float64
	for y := far; math.Abs(y) < farthest; y *= 2 {
		x = append(x, y)
	}
	var c coefficients
	c.eval(p.eq, t, x)
	var way float64
	for i := 0; i < len(x) && c.finite(i); i++ {
		if way += x[i] / c.f[i]; !sweeps(x[i], c.f[i], c.g[i]) || way > instant {
			return 0, false
		}
	}
	for (far/2-inside)*far > 0 {
		f, g := coefficientsAt(p.eq, t, far/2)
		if way += far / 2 / f; !sweeps(far/2, f, g) || way > instant {
			break
		}
		far /= 2
	}
	return far, true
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
