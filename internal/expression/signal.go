package expression

import (
	"fmt"
	"slices"
	"strings"
)

// signal is one term of a timeline as a function of time, which is the last of line.
type signal struct {
	line   timeline
	values []float64
	bounds []interval
	work   *int // counts the terms evaluated
}

// signal returns a term with only those that it needs.
func (line timeline) signal(last term, work *int) signal {
	own, moved := newTimeline(), map[int]int{zeroTerm: zeroTerm, timeTerm: timeTerm}
	var copyTerm func(t term) int
	copyTerm = func(t term) int {
		for i, operand := range t.operands {
			if _, done := moved[operand]; !done {
				moved[operand] = copyTerm(line[operand])
			}
			t.operands[i] = moved[operand]
		}
		return own.add(t).term
	}
	copyTerm(last)
	return signal{line: own, values: make([]float64, len(own)), bounds: make([]interval, len(own)), work: work}
}

// formula is equal for two signals that are computed alike.
func (s signal) formula() string {
	var text strings.Builder
	for _, t := range s.line {
		fmt.Fprintln(&text, t.name, t.operands, t.number)
	}
	return text.String()
}

func (s signal) at(t float64) float64 {
	*s.work += len(s.line)
	s.line.evaluate(s.values, t)
	return s.values[len(s.line)-1]
}

// over encloses the signal's values over a stretch of time.
func (s signal) over(times interval) interval {
	*s.work += len(s.line)
	s.bounds[timeTerm] = times
	for i := timeTerm + 1; i < len(s.line); i++ {
		if t := &s.line[i]; t.name == "" {
			s.bounds[i] = point(t.number)
		} else {
			s.bounds[i] = t.enclose(s.bounds[t.operands[0]], s.bounds[t.operands[1]], s.bounds[t.operands[2]])
		}
	}
	return s.bounds[len(s.line)-1]
}

// subdivide halves the stretches of time for which keep is true, level by level. It returns those
// that rounding lets it halve no further and, if it ran out of room or work, those that it left.
func (s signal) subdivide(open []interval, end float64, keep func(interval) bool) (atoms, left []interval) {
	for len(open) > 0 {
		if len(open)+len(atoms) > maxStretches || *s.work > maxWork {
			return atoms, open
		}
		var halves []interval
		for _, times := range slices.DeleteFunc(open, func(times interval) bool { return !keep(times) }) {
			if middle, ok := times.middle(end); ok {
				halves = append(halves, interval{times.lo, middle}, interval{middle, times.hi})
			} else {
				atoms = append(atoms, times)
			}
		}
		open = halves
	}
	return atoms, nil
}

// middle returns the middle of a stretch of time, and whether it can be told from the ends.
func (a interval) middle(end float64) (float64, bool) {
	middle := a.lo + a.width()/2
	return middle, a.lo < middle && middle < a.hi && a.width() > shortestShare*end
}
