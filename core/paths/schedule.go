package paths

import (
	"iter"
	"maps"
	"math"
	"slices"

	"fpflow/core/internal/stepper"
)

// schedule cuts the run into stretches. No step crosses the end of one.
type schedule []stretch

type stretch struct {
	start, end float64
	step       float64 // the longest allowed
	look       look    // that a pilot takes at the end
}

// look is how closely a pilot compares its two laws at a time: the weight of a difference there.
type look float64

// Two steps that are both far too long can agree: both absorb every path, say. So a pilot glances at
// ever earlier times, with steps in proportion, where one of them is only somewhat too long.
const (
	noLook    look = 0
	glance    look = 0.05
	closeLook look = 1
)

// Where a pilot looks. Times are shares of the run.
const (
	evenLooks      = 16
	earliestLook   = 1e-3 // from here or the first output, at doubling times: a point start spreads fast
	earliestGlance = 1e-7
	breakLooks     = 16 // about so many of the breaks
	firstSteps     = 4  // between two looks, in the first schedule; a break or a glance adds one
)

// firstSchedule returns the coarsest steps that are tried.
func firstSchedule(times, breaks []float64) schedule {
	start, end := times[0], times[len(times)-1]
	length := end - start
	looks := map[float64]look{end: closeLook}
	for i := 1.0; i < evenLooks; i++ {
		// Stretches of unequal length cannot all be in step with a periodic force.
		_, jitter := math.Modf(i * math.Phi)
		looks[start+length*(i+(jitter-0.5)/2)/evenLooks] = closeLook
	}
	first := min(max(times[1]-start, earliestLook*length), length/evenLooks/2)
	for early := first; early <= length/evenLooks*0.7; early *= 2 {
		looks[start+early] = closeLook
	}
	for early := first / 4; early > earliestGlance*length; early /= 4 {
		looks[start+early] = glance
	}
	breaks = between(breaks, start, end)
	for i := len(breaks) - 1; i >= 0; i -= 1 + len(breaks)/breakLooks {
		looks[breaks[i]] = closeLook
	}
	s := cut(start, slices.AppendSeq(breaks, maps.Keys(looks)), 0)
	for i := range s {
		part := &s[i]
		part.look = looks[part.end]
		part.step = min(max(part.end-start, first), length/evenLooks) / firstSteps
		part.step = part.interval(part.start, part.end).Step
	}
	return s
}

// between returns the times that lie strictly between start and end.
func between(times []float64, start, end float64) []float64 {
	return slices.DeleteFunc(slices.Clone(times), func(t float64) bool { return !(start < t && t < end) })
}

// cut returns the stretches from start through each of the ends, which it sorts.
func cut(start float64, ends []float64, step float64) schedule {
	slices.Sort(ends)
	var s schedule
	for _, end := range ends {
		if end > start {
			s = append(s, stretch{start: start, end: end, step: step})
			start = end
		}
	}
	return s
}

// refined returns the schedule with every step divided by factor.
func (s schedule) refined(factor float64) schedule {
	finer := slices.Clone(s)
	for i := range finer {
		finer[i].step /= factor
	}
	return finer
}

// interval cuts a part of the stretch into the fewest equal steps.
func (s stretch) interval(from, to float64) stepper.Interval {
	steps := max(1, int(math.Ceil((to-from)/s.step-1e-6)))
	return stepper.Interval{Start: from, Step: (to - from) / float64(steps), Steps: steps}
}

// steps counts the steps, if no output time cuts one short.
func (s schedule) steps() (steps float64) {
	for _, part := range s {
		steps += float64(part.interval(part.start, part.end).Steps)
	}
	return steps
}

// intervals yields the steps of a run in order, each time with the index of the output
// time that they lead to, or with 0 if they only finish a stretch.
func (s schedule) intervals(times []float64) iter.Seq2[stepper.Interval, int] {
	return func(yield func(stepper.Interval, int) bool) {
		next := 1
		for _, part := range s {
			for from := part.start; from < part.end; {
				to, output := part.end, 0
				if times[next] <= to {
					to, output = times[next], next
					next++
				}
				if !yield(part.interval(from, to), output) {
					return
				}
				from = to
			}
		}
	}
}

// span is one step.
type span struct{ start, length float64 }

func (s span) middle() float64 { return s.start + s.length/2 }

// inside returns the two ends of the step, moved in by a hair so that neither sees across a break.
func (s span) inside() (first, last float64) {
	const share, rounding = 1e-7, 1e-15
	hair := min(max(share*s.length, rounding*math.Abs(s.start)), s.length/2)
	return s.start + hair, s.start + s.length - hair
}

func (s span) halves() (first, second span) {
	return span{s.start, s.length / 2}, span{s.middle(), s.length / 2}
}
