package ode

import "math"

const (
	safety      = 0.9  // the share taken of the step that would just meet the tolerance
	retrySafety = 0.85 // the same after a rejection, which a second would make dear
	mostChange  = 5.0  // the factor between two lengths, beyond which the error's order is no guide
	leastError  = 1e-6 // stands for any smaller error, so that its powers are finite

	// A step follows its error and the one before with these exponents, over the order.
	// The second keeps it from swinging about its limit of stability.
	presentGain = 0.85
	pastGain    = 0.2
)

// control chooses the length of the next step from the errors of the last two.
type control struct {
	length    float64
	lastError float64
	rejected  bool
}

// accepts judges a step of length h by its error, of which 1 is allowed and NaN is too much.
// It sets the length of the next attempt, for an error that falls like h^order.
func (c *control) accepts(h, err, order float64) bool {
	if !(err <= 1) {
		c.length, c.rejected = h/mostChange, true
		if shorter := h * retrySafety * math.Pow(err, -1/order); shorter > c.length {
			c.length = shorter
		}
		return false
	}
	err = max(err, leastError)
	growth := safety * math.Pow(err, -presentGain/order) * math.Pow(c.lastError, pastGain/order)
	if c.rejected {
		growth = min(growth, 1)
	}
	c.length, c.lastError, c.rejected = h*min(growth, mostChange), err, false
	return true
}

const (
	nearLimit     = 0.75 // beyond this share of its limit, stability is what holds an explicit step back
	leastProduct  = 1.0  // of length and rate, under which Chebyshev's steps are held back by their low order
	firstPatience = 3    // explicit steps that must look stiff before the stepper is changed
	clearWeight   = 2    // a step that does not look stiff cancels this many that did
	mostPatience  = 24   // each return doubles the patience up to this, so that the two do not alternate
)

// stiffness decides between explicit steps and Chebyshev's, by their lengths times the fastest rate in the flow.
type stiffness struct {
	stiff           bool
	signs, patience int
}

func (s *stiffness) noteExplicit(product, limit float64) {
	if product > nearLimit*limit {
		s.signs++
	} else {
		s.signs = max(0, s.signs-clearWeight)
	}
	if s.signs >= s.patience {
		s.stiff, s.signs = true, 0
	}
}

func (s *stiffness) noteChebyshev(product float64) {
	if product < leastProduct {
		s.stiff, s.patience = false, min(2*s.patience, mostPatience)
	}
}
