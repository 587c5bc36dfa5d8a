package paths

import (
	"fmt"
	"math"
)

// significance is the number of standard errors beyond which a difference is taken as real.
// A pilot makes some thousands of comparisons, and a false alarm only costs one more halving.
const significance = 4

// gap is the largest difference between the two laws of a pilot, in units of its tolerance.
type gap struct {
	bound    float64 // the difference plus its standard error
	certain  float64 // the difference less all that sampling could explain
	estimate float64 // the difference itself, where certain is largest

	largest, surest difference // where bound and certain were found
}

// difference is one statistic of the coarse paths less that of the fine ones.
type difference struct {
	statistic
	time                float64
	size, standardError float64
}

// statistic says what is compared.
type statistic struct{ measure, of string }

func (d difference) String() string {
	return fmt.Sprintf("at t = %.4g, halving the step moves the %s of %s by %.2g ± %.1g", d.time, d.measure, d.of, d.size, d.standardError)
}

// add notes a difference. One that is not a number, as from an observable that is not, is left out.
func (g *gap) add(d difference, tolerance float64) {
	d.size = math.Abs(d.size)
	if bound := (d.size + d.standardError) / tolerance; bound > g.bound {
		g.bound, g.largest = bound, d
	}
	if certain := (d.size - significance*d.standardError) / tolerance; certain > g.certain {
		g.certain, g.estimate, g.surest = certain, d.size/tolerance, d
	}
}

// clear reports whether the largest difference stands out from the noise.
func (g gap) clear() bool { return g.estimate > g.bound/2 }

func (g gap) String() string {
	if g.clear() {
		return g.surest.String()
	}
	return g.largest.String()
}
