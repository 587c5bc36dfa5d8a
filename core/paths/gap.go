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

// statistic names what is compared. Coordinates and observables are numbered from 0.
type statistic struct {
	kind     string // a format for a and b
	a, b     int
	numbered int // how many of a and b the format takes
}

func one(kind string, a int) statistic { return statistic{kind: kind, a: a, numbered: 1} }

func (d difference) String() string {
	name := fmt.Sprintf(d.kind, []any{d.a + 1, d.b + 1}[:d.numbered]...)
	return fmt.Sprintf("at t = %.4g, halving the step moves %s by %.2g ± %.1g", d.time, name, d.size, d.standardError)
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
