package expression

import (
	"math"
	"slices"
	"strconv"
)

// If values at points show more jumps than this, the signal is too fast for the samples.
const mostByPoints = 1000

// branch returns a term that is constant wherever t is smooth in its operands, and whether t needs one.
// Where that term changes, t has a jump or a kink.
func (line *timeline) branch(t term) (term, bool) {
	a, b := t.operands[0], t.operands[1]
	compare := func(operator string, a, b int) (term, bool) {
		return term{name: operator, f: operators[operator], operands: [3]int{a, b}}, true
	}
	if t.isStepwise() {
		return t, true
	}
	switch t.name {
	case "abs", "sqrt", "cbrt", "atan2":
		return compare("<", a, zeroTerm)
	case "^", "**", "pow":
		if exponent := (*line)[b]; exponent.number != math.Floor(exponent.number) {
			return compare("<", a, zeroTerm)
		}
	case "min", "max":
		return compare("<", a, b)
	case "?":
		return compare("!=", a, zeroTerm)
	case "mod":
		cycles := line.apply("/", operators["/"], value{term: a}, value{term: b})
		return term{name: "floor", f: functions["floor"], operands: [3]int{cycles.term}}, true
	}
	return term{}, false
}

func (t term) isStepwise() bool {
	return slices.Contains(conditions, t.name) || slices.Contains([]string{"floor", "ceil", "round", "sign"}, t.name)
}

// jumps returns the times up to end at which a piecewise constant signal changes, and whether those are all.
func (s signal) jumps(end float64) (times []float64, complete bool) {
	mayChange := func(times interval) bool { return s.over(times).width() > 0 }
	endsDiffer := func(times interval) bool { return math.Abs(s.at(times.hi)-s.at(times.lo)) > 0 }
	atoms, left := s.subdivide([]interval{{0, end}}, end, mayChange)

	// Intervals cannot settle a comparison of equals, such as min(t, 5) < t. Values at points still help.
	var changing []interval
	for _, times := range left {
		if *s.work <= maxWork && endsDiffer(times) {
			changing = append(changing, times)
		}
	}
	if len(changing) > mostByPoints {
		return nil, false
	}
	more, _ := s.subdivide(changing, end, endsDiffer)
	for _, atom := range append(atoms, more...) {
		if endsDiffer(atom) {
			times = append(times, rounder(atom.lo, atom.hi))
		}
	}
	return times, left == nil
}

// rounder returns the one of two numbers that has fewer digits, so that t > 0.3 jumps at 0.3 itself.
func rounder(x, y float64) float64 {
	if len(strconv.FormatFloat(x, 'e', -1, 64)) < len(strconv.FormatFloat(y, 'e', -1, 64)) {
		return x
	}
	return y
}
