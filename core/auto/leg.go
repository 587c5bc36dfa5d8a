package auto

import (
	"math"
	"slices"
)

// clearance is how far from a break the equation is evaluated, as a share of
// the break's time. It covers the rounding with which the break was found.
const clearance = 1e-13

// leg is a stretch of time with no break inside. Its clock counts from its start, so
// that the first steps from a narrow cloud can be far shorter than the rounding of t.
type leg struct {
	start, end       float64
	earliest, latest float64 // the times at which the equation may be evaluated
}

// legFrom returns the leg that goes from start to the next break, or to the end of the run.
func legFrom(start, end float64, breaks []float64) leg {
	l := leg{start: start, end: end, earliest: start, latest: end}
	next, onBreak := slices.BinarySearch(breaks, start)
	for next < len(breaks) && breaks[next] == start {
		next++
	}
	if next < len(breaks) && breaks[next] <= end {
		l.end = breaks[next]
		l.latest = l.end - l.margin(l.end)
	}
	if onBreak {
		l.earliest += l.margin(start)
	}
	return l
}

func (l leg) margin(t float64) float64 {
	return min(clearance*max(math.Abs(t), l.length()), l.length()/2)
}

func (l leg) length() float64 { return l.end - l.start }

// time returns the equation's time at a reading of the clock. It is never on the far side of a break.
func (l leg) time(clock float64) float64 { return min(max(l.start+clock, l.earliest), l.latest) }
