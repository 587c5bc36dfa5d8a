package solve

import (
	"fmt"
	"math"
)

// A difference counts if it is beyond sampling error, and also large enough to matter.
const (
	falseAlarm = 0.002 // the chance that sampling error alone is passed, in a whole comparison

	// What is too small to matter. A probability p may be off by 0.01 at ½, and by 0.005 at 0.01.
	probabilityFloor, probabilitySlope = 0.004, 0.012   // floor + slope·√(p(1−p))
	minorMoment                        = 0.02           // of the std; for a correlation, of 1
	minorSkew, minorKurt, minorShape   = 0.1, 0.3, 0.15 // the last is a share of the value, and is added

	// stepBias is the share of that which the step of paths may add to their sampling error.
	stepBias = 0.2
	// resolution is the share of a variable's range so far, within which places count as one.
	// With very weak noise the law is narrower than the error of any solver's steps.
	resolution = 1e-4

	// A distribution function is compared at every levelStep of the reference's probability.
	// Neighbouring levels go together, so they make about independentLevels chances of an alarm.
	levelStep, independentLevels = 0.0025, 30
)

// difference is one quantity of an answer beside the reference's.
type difference struct {
	quantity             string
	time, got, want      float64
	standardError, limit float64
}

func (d difference) size() float64 { return math.Abs(d.got - d.want) }

// excess is over 1 for a difference that counts.
func (d difference) excess() float64 {
	if d.size() == 0 {
		return 0
	}
	if math.IsNaN(d.got) {
		return math.Inf(1)
	}
	return d.size() / d.limit
}

func (d difference) String() string {
	text := fmt.Sprintf("at t = %.6g, %s is %.5g against %.5g", d.time, d.quantity, d.got, d.want)
	if d.standardError > 0 {
		text += fmt.Sprintf(" ± %.2g", d.standardError)
	}
	return text
}
