package grid

import "slices"

// end is the kind of one end of the mesh.
type end int

const (
	open       end = iota // a cut through an empty tail; if mass arrives, the mesh must widen
	natural               // the noise vanishes here, and the drift does not lead out
	brink                 // beyond it a coefficient, or x itself, is not finite
	reflecting            // the boundaries of the domain
	absorbing
	periodic // the last node is the first again
)

func (e end) wall() bool { return e == reflecting || e == absorbing }

// chain is a Markov chain that jumps between neighbouring nodes. Its jumps have the mean f and
// the variance D of the diffusion, so a linear drift moves the mean exactly, however coarse the mesh.
type chain struct {
	up, down []float64 // the rates; down[0] and up[last] lead off the mesh
	ring     bool
	invalid  []int // the nodes whose coefficients are not finite, which nothing leaves

	// For each gap: how far from smooth the law is there, and the diffusion that upwind has added.
	roughness, smear []float64

	// The factors of I − τL, and the rates and the τ that they belong to.
	pivot, carry, seam []float64
	factoredUp         []float64
	factoredDown       []float64
	tau, seamPivot     float64
}

// jumpRates returns the rates of a node with the given gaps on either side. They make
// the flux across a gap the mean of fp, less half the slope of Dp, and up·right − down·left = f.
func jumpRates(f, g, left, right float64) (up, down float64) {
	scale := 1 / (left + right)
	return (g/right*g + f) * scale, (g/left*g - f) * scale
}

// set computes the rates from the gaps between the nodes, and the drift f relative to the nodes.
func (c *chain) set(gaps, f, g []float64, ends [2]end) {
	last := len(gaps)
	c.up, c.down, c.ring = resize(c.up, last+1), resize(c.down, last+1), ends[0] == periodic
	for i := 1; i < last; i++ {
		c.up[i], c.down[i] = jumpRates(f[i], g[i], gaps[i-1], gaps[i])
	}
	if c.ring {
		c.up[0], c.down[0] = jumpRates((f[0]+f[last])/2, g[0], gaps[last-1], gaps[0])
		c.up[last], c.down[last] = c.up[0], c.down[0]
	} else {
		c.up[0], c.down[0] = endRates(ends[0], gaps[0], f[0], g[0])
		c.down[last], c.up[last] = endRates(ends[1], gaps[last-1], -f[last], g[last])
	}
	c.invalid, c.smear = c.invalid[:0], resize(c.smear, last)
	for i, up := range c.up {
		if !finite(up + c.down[i]) {
			c.up[i], c.down[i] = 0, 0
			c.invalid = append(c.invalid, i)
		}
	}
	clear(c.smear)
	for i := range gaps {
		if c.up[i] < 0 || c.down[i+1] < 0 {
			c.upwind(i, gaps)
		}
	}
	if c.ring {
		c.down[0], c.up[last] = c.down[last], c.up[0]
	}
}

// endRates returns the rates at an end node, whose drift f is positive inwards.
func endRates(kind end, gap, f, g float64) (inwards, outwards float64) {
	switch kind {
	case absorbing:
		return 0, 0
	case reflecting:
		return max(0, (g/gap)*(g/gap)+f/gap), 0
	}
	return max(f, 0) / gap, (g/gap)*(g/gap) + max(-f, 0)/gap
}

// inner returns the nodes that form a tridiagonal system: all but the seam of a ring.
func (c *chain) inner() (first, last int) {
	if c.ring {
		return 1, len(c.up) - 2
	}
	return 0, len(c.up) - 1
}

// factor prepares solve. With positive rates it subtracts nothing, so no stiffness costs it accuracy.
func (c *chain) factor(tau float64) {
	if tau == c.tau && slices.Equal(c.up, c.factoredUp) && slices.Equal(c.down, c.factoredDown) {
		return
	}
	n := len(c.up)
	c.tau, c.factoredUp, c.factoredDown = tau, append(c.factoredUp[:0], c.up...), append(c.factoredDown[:0], c.down...)
	c.pivot, c.carry = resize(c.pivot, n), resize(c.carry, n)
	first, last := c.inner()
	kept := 1.0 // the share of what jumps down that does not come back
	for i := first; i <= last; i++ {
		stay, up := 1+tau*c.down[i]*kept, tau*c.up[i]
		c.pivot[i] = 1 / (stay + up)
		c.carry[i] = up * c.pivot[i]
		kept = stay * c.pivot[i]
	}
	if c.ring {
		// seam is what a unit of mass at the seam sends to the other nodes.
		c.seam = resize(c.seam, n)
		clear(c.seam)
		c.seam[first], c.seam[last] = tau*c.up[0], tau*c.down[0]
		c.sweep(c.seam)
		c.seamPivot = 1
		for _, m := range c.seam {
			c.seamPivot += m
		}
	}
}

func (c *chain) sweep(m []float64) {
	first, last := c.inner()
	for i := first; i < last; i++ {
		m[i+1] += c.carry[i] * m[i]
	}
	m[last] *= c.pivot[last]
	for i := last - 1; i >= first; i-- {
		m[i] = c.pivot[i]*m[i] + (c.pivot[i]*c.tau*c.down[i+1])*m[i+1]
	}
}

// solve overwrites m with (I − τL)⁻¹m, where m′ = Lm is the chain's master equation.
// On a ring, the first and the last node share their mass as they share their cell.
func (c *chain) solve(m, gaps []float64) {
	c.sweep(m)
	if !c.ring {
		return
	}
	n := len(m)
	atSeam := (m[0] + m[n-1] + c.tau*(c.down[1]*m[1]+c.up[n-2]*m[n-2])) / c.seamPivot
	for i, sent := range c.seam {
		m[i] += atSeam * sent
	}
	m[0] = atSeam * gaps[0] / (gaps[0] + gaps[n-2])
	m[n-1] = atSeam - m[0]
}
