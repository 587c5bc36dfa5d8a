package grid

import "math"

// upwind mends gap i, where the drift is so strong that a rate is negative. Such a rate is accurate
// while the law is smooth, but makes it ring at a jump. So the gap gets extra diffusion: all
// that it takes to reach 0 where the law is rough, and a small share of that elsewhere.
func (c *chain) upwind(i int, gaps []float64) {
	last := len(gaps)
	width := func(node int) float64 {
		switch {
		case 0 < node && node < last:
			return gaps[node-1] + gaps[node]
		case c.ring:
			return gaps[0] + gaps[last-1]
		}
		return gaps[min(node, last-1)]
	}
	still := func(node int) bool { return c.up[node] == 0 && c.down[node] == 0 }
	if still(i) || still(i+1) { // nothing may leave those
		c.up[i], c.down[i+1] = max(c.up[i], 0), max(c.down[i+1], 0)
		return
	}
	here, next := width(i), width(i+1)
	up, down := c.up[i]*here, c.down[i+1]*next
	c.smear[i] = -min(up, down) * c.roughness[i]
	c.up[i], c.down[i+1] = (up+c.smear[i])/here, (down+c.smear[i])/next
}

// setRoughness gives each gap a value from least, where the law is smooth, to 1 at a jump or a wiggle.
func (c *chain) setRoughness(x, mass []float64, least float64) {
	const (
		smooth, rough = 0.1, 0.5 // second differences of ln p
		fading        = 0.7      // from one gap to the next
	)
	n := len(x)
	c.roughness = resize(c.roughness, n-1)
	c.roughness[0] = 1
	before, here := mass[0]/cellWidth(x, 0), mass[1]/cellWidth(x, 1)
	for i := 1; i < n-1; i++ {
		after := mass[i+1] / cellWidth(x, i+1)
		value := (math.Abs((before/here)*(after/here)-1) - smooth) / (rough - smooth)
		if !(value < 1) || i == n-2 {
			value = 1
		}
		c.roughness[i] = max(value, least, fading*c.roughness[i-1])
		c.roughness[i-1] = max(c.roughness[i-1], value)
		before, here = here, after
	}
	for i := n - 3; i >= 0; i-- {
		c.roughness[i] = max(c.roughness[i], fading*c.roughness[i+1])
	}
}
