package grid

import (
	"math"

	"fpflow/core/sde"
)

// coefficients holds the drift f and the amplitude g = ±√D at some points.
type coefficients struct {
	f, g []float64
	// work space
	at, term, sum []float64
}

// evalDrift sets f alone.
func (c *coefficients) evalDrift(eq sde.Equation, t float64, x []float64) {
	c.at, c.f = append(c.at[:0], x...), resize(c.f, len(x))
	if ring := eq.Domain.Range(0); ring.Has(sde.Periodic) {
		for i, x := range x {
			c.at[i] = ring.Wrap(x)
		}
	}
	eq.Drift(sde.Ensemble{c.f}, t, sde.Ensemble{c.at})
}

// eval sets f and g. A single noise term keeps its sign, which shows where it passes through 0.
func (c *coefficients) eval(eq sde.Equation, t float64, x []float64) {
	c.evalDrift(eq, t, x)
	c.g = resize(c.g, len(x))
	if len(eq.Noise) == 1 {
		eq.Noise[0].Eval(c.g, t, sde.Ensemble{c.at})
		return
	}
	c.term, c.sum = resize(c.term, len(x)), resize(c.sum, len(x))
	clear(c.g)
	for source := range eq.Noise.Sources() {
		clear(c.sum)
		for _, term := range eq.Noise {
			if term.Source != source {
				continue
			}
			term.Eval(c.term, t, sde.Ensemble{c.at})
			for i, amplitude := range c.term {
				c.sum[i] += amplitude
			}
		}
		for i, amplitude := range c.sum {
			c.g[i] += amplitude * amplitude
		}
	}
	for i, variance := range c.g {
		c.g[i] = math.Sqrt(variance)
	}
}

func (c *coefficients) finite(i int) bool { return finite(c.f[i]) && finite(c.g[i]) }

// frozen reports whether nothing moves at point i.
func (c *coefficients) frozen(i int) bool { return c.f[i] == 0 && c.g[i] == 0 }

// coefficientsAt returns f and g at one point.
func coefficientsAt(eq sde.Equation, t, x float64) (f, g float64) {
	var c coefficients
	c.eval(eq, t, []float64{x})
	return c.f[0], c.g[0]
}

// evalNodes is eval for the nodes of a mesh. It looks just beside a node on a wall, and beside
// one at which a coefficient is not finite, so that 1/x at a wall and x/|x| at 0 do no harm.
func (c *coefficients) evalNodes(eq sde.Equation, t float64, x []float64, ends [2]end) {
	last := len(x) - 1
	lower, upper := x[0], x[last]
	if ends[0].wall() {
		x[0] = beside(lower, x[1])
	}
	if ends[1].wall() {
		x[last] = beside(upper, x[last-1])
	}
	c.eval(eq, t, x)
	x[0], x[last] = lower, upper
	for side, node := range [2]int{0, last} {
		if ends[side] != open && ends[side] != periodic {
			c.restoreZeros(node, node+1-2*side)
		}
	}
	for i := 1; i < last; i++ {
		if !c.finite(i) && c.finite(i-1) && c.finite(i+1) {
			c.f[i], c.g[i] = coefficientsAt(eq, t, beside(x[i], x[i+1]))
		}
	}
}

// restoreZeros takes a coefficient at an end as 0 if it is far smaller than at the next node.
// Rounding, or looking beside a wall, would otherwise hide that the noise vanishes there.
func (c *coefficients) restoreZeros(node, next int) {
	const small = 0.1
	if math.Abs(c.g[node]) < small*math.Abs(c.g[next]) {
		c.g[node] = 0
	}
	if c.g[node] == 0 && math.Abs(c.f[node]) < small*math.Abs(c.f[next]) {
		c.f[node] = 0
	}
}

// traps reports whether the node at one side keeps for good what arrives, as the survivors' atom.
func (c *coefficients) traps(side int, kind end) bool {
	node := side * (len(c.f) - 1)
	inwards := c.f[node] * float64(1-2*side)
	return c.g[node] == 0 && (kind == natural && inwards == 0 || kind == reflecting && inwards <= 0)
}

// beside returns a point very near x, on the way to another.
func beside(x, towards float64) float64 {
	return math.Nextafter(x+1e-9*(towards-x), towards)
}
