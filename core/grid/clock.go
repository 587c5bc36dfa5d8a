package grid

import (
	"math"
	"sort"
)

// clock keeps the time. Steps too short to change t add up in carry until they do.
type clock struct {
	t, carry float64
	horizon  float64 // the length of the whole run
	breaks   []float64
	// The coefficients are read between these times only, which lie just inside the breaks around t.
	earliest, latest float64
}

// hair is a few roundings of t.
func hair(t float64) float64 { return math.Abs(t)*0x1p-50 + 1e-300 }

// nextStop returns the first of the breaks after t, or the given time if that comes sooner.
func (c *clock) nextStop(limit float64) float64 {
	i := sort.Search(len(c.breaks), func(i int) bool { return c.breaks[i] > c.t })
	c.earliest, c.latest = math.Inf(-1), math.Inf(1)
	if i > 0 {
		c.earliest = c.breaks[i-1] + hair(c.breaks[i-1])
	}
	if i == len(c.breaks) {
		return limit
	}
	c.latest = c.breaks[i] - hair(c.breaks[i])
	return min(limit, c.breaks[i])
}

// after returns the time at which to read the coefficients, dt from now.
func (c *clock) after(dt float64) float64 {
	t := c.t
	if dt > hair(t) {
		t += dt
	}
	return min(max(t, c.earliest), c.latest)
}

// advance adds dt, and lands exactly on stop if that is how far it reaches.
func (c *clock) advance(dt, stop float64) {
	c.carry += dt
	t := c.t + c.carry
	if dt >= stop-c.t || t >= stop {
		c.t, c.carry = stop, 0
		return
	}
	c.t, c.carry = t, c.carry-(t-c.t)
}
