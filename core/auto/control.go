package auto

import (
	"math"

	"fpflow/core/sde"
)

const (
	defaultTolerance = 2e-5 // on a step's error, in whitened units
	leastSteps       = 20   // so that no step strides unseen over a long pulse of forcing
	radiusLife       = 10   // steps for which a measured radius is trusted
	window           = 1000 // attempts between looks at the progress
	mostAttempts     = 1e6  // over the whole run, at the pace of the last window
)

// control chooses the length of the next step, and the scheme that takes it.
type control struct {
	tolerance, step float64
	lastError       float64
	rejected        bool

	stiff           bool
	signs, patience int // steps that looked stiff, and how many it takes to switch
	radius          float64
	radiusAge       int

	attempts   int
	checkpoint float64 // the time at which the window began
}

// newControl tightens the tolerance as particles are added, so that the steps never limit the accuracy.
func newControl(x sde.Ensemble) control {
	share := min(1, float64(Particles(x.Dim()))/float64(x.Len()))
	return control{tolerance: defaultTolerance * math.Sqrt(share), lastError: 1, patience: 3}
}

// accepts judges a step of length h by its error, and sets the length of the next attempt.
func (c *control) accepts(h, size float64) bool {
	order, growth := 5.0, 5.0
	if c.stiff {
		order = 3
	}
	if size /= c.tolerance; !(size <= 1) {
		c.step, c.rejected, c.radiusAge = h/5, true, radiusLife
		if shrink := 0.85 * math.Pow(size, -1/order); shrink > 0.2 {
			c.step = shrink * h
		}
		return false
	}
	if c.rejected {
		growth = 1
	}
	// Remembering the last error keeps the step from swinging about its limit of stability.
	size = max(size, 1e-6)
	c.step = h * min(growth, 0.9*math.Pow(size, -0.85/order)*math.Pow(c.lastError, 0.2/order))
	c.lastError, c.rejected = size, false
	return true
}

// noteStiffness turns to Chebyshev steps once stability, h·rate < 3.3, has held back several in a row.
func (c *control) noteStiffness(h, rate float64) {
	if c.signs++; !(h*rate > 2.5) {
		c.signs = max(0, c.signs-2)
	}
	if c.signs >= c.patience {
		c.stiff, c.signs, c.radius, c.radiusAge = true, 0, rate, radiusLife
	}
}

// noteEase turns back when accuracy keeps the Chebyshev steps too short to pay. Each
// return doubles the patience, so that the two do not alternate.
func (c *control) noteEase() {
	if c.step*c.radius < 1 {
		c.stiff, c.patience = false, min(2*c.patience, 24)
	}
}

// stalled counts an attempt, and reports whether the run has no prospect of ending.
func (c *control) stalled(h, now, span float64) bool {
	if c.attempts++; c.attempts%window == 0 {
		if now-c.checkpoint < span*window/mostAttempts {
			return true
		}
		c.checkpoint = now
	}
	return !(h > 1e-13*now+1e-300)
}
