package grid

import (
	"math"
	"slices"
	"sort"
)

// A law that is a point sits on a single node. Without noise it stays there, and the node follows the drift.

// singleNode returns the node that holds all the mass, if there is one.
func singleNode(mass []float64) (int, bool) {
	i := slices.IndexFunc(mass, func(m float64) bool { return m != 0 })
	return i, i >= 0 && !slices.ContainsFunc(mass[i+1:], func(m float64) bool { return m != 0 })
}

// point returns the node that holds all the mass, if that stands for a point rather than for its cell.
func (p *pass) point(t float64) (int, bool) {
	i, single := singleNode(p.mass)
	if !single || unresolved(p.x, i) {
		return i, single
	}
	_, g := coefficientsAt(p.eq, t, p.x[i])
	return i, g == 0
}

// seed puts all the mass on a node at x.
func (p *pass) seed(t, x float64, stretch [2]float64) {
	x = p.bounds.Wrap(x)
	spacing := p.blur(x)
	var at [2]float64
	for side := range at {
		at[side], p.ends[side] = p.findEnd(t, side, x, margin*marginNodes*spacing*stretch[side])
	}
	// A point where the noise is about to start can only leave with the drift.
	if f, g := coefficientsAt(p.eq, t, x); g == 0 && f != 0 && spacing > resolution(x) && stretch == unstretched {
		if side := int(1-math.Copysign(1, f)) / 2; p.ends[side] == open {
			at[side], p.ends[side] = x, natural
		}
	}
	if p.ends[0] == periodic {
		half := (p.bounds.Upper.At - p.bounds.Lower.At) / 2
		at = [2]float64{x - half, x + half}
	}
	p.x, p.mass = []float64{x - spacing, x, x + spacing}, []float64{0, 1, 0}
	if p.closed(at) {
		return
	}
	for _, end := range at {
		if math.Abs(end-x) < resolution(x) {
			x = end
		}
	}
	var below, above []float64
	if x-at[0] >= resolution(x) {
		below = place(at[0], x, []float64{x}, []float64{spacing})
		below = below[:len(below)-1]
	}
	if at[1]-x >= resolution(x) {
		above = place(x, at[1], []float64{x}, []float64{spacing})[1:]
	}
	p.x, p.motion = slices.Concat(below, []float64{min(max(x, at[0]), at[1])}, above), motion{}
	p.mass = make([]float64, len(p.x))
	p.mass[len(below)] = 1
	p.settle()
}

// blur returns a width that a point at x may be given without harm: far less than the noise
// adds by the first output, and than the distance to a wall or to different coefficients.
func (p *pass) blur(x float64) float64 {
	const (
		share       = 0.01
		moment      = 1e-6 // of the time to the next stop
		maxHalvings = 30   // on a jump the coefficients are never alike
	)
	t := p.clock.after(0)
	next := min(sort.SearchFloat64s(p.checkpoints, math.Nextafter(p.clock.t, math.Inf(1))), len(p.checkpoints)-1)
	wait := min(p.checkpoints[next], p.clock.latest) - p.clock.t
	f, g := coefficientsAt(p.eq, t, x)
	if g == 0 { // the noise may be about to start
		wait *= moment
		_, g = coefficientsAt(p.eq, p.clock.after(wait), x+f*wait)
	}
	width := math.Abs(g) * math.Sqrt(wait)
	if !finite(width) {
		return resolution(x)
	}
	lower, upper := p.bounds.At(t)
	for _, distance := range []float64{x - lower, upper - x} {
		if distance > 0 {
			width = min(width, distance)
		}
	}
	alike := func(y float64) bool {
		fy, gy := coefficientsAt(p.eq, t, min(max(y, lower), upper))
		return math.Abs(fy-f)*width <= g*g && math.Abs(gy-g) <= math.Abs(g)/2
	}
	for range maxHalvings {
		if width == 0 || alike(x-width) && alike(x+width) {
			break
		}
		width /= 2
	}
	return max(share*p.fineness*width, resolution(x))
}

// freePoint reports whether the law is a point that only has to follow the drift:
// one without noise, which neither lies at an end nor is held by a drift that jumps.
func (p *pass) freePoint() bool {
	const near = 4 // nodes
	i, single := singleNode(p.mass)
	return single && p.now.g[i] == 0 && near <= i && i < len(p.x)-near && !(p.now.f[i-near] > 0 && p.now.f[i+near] < 0)
}

// racing reports whether a point moves away from 0 so fast that the time can no longer tell.
func (p *pass) racing(dt float64) bool {
	if dt > hair(p.clock.t) {
		return false
	}
	i, _ := singleNode(p.mass)
	f, _ := coefficientsAt(p.eq, p.clock.after(0), p.x[i])
	further, _ := coefficientsAt(p.eq, p.clock.after(0), 2*p.x[i])
	return f/p.x[i]*1000*hair(p.clock.t) > 1 && further/f > 2
}
