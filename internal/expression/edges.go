package expression

import (
	"cmp"
	"math"
	"slices"
)

const (
	// A signal is sampled until it can hide no more than this share of its scale between two samples.
	hiddenShare = 0.25
	// A rise or fall of this share of the scale is an edge. It is twice the above, so that none can hide.
	edgeShare = 2 * hiddenShare
	// Pulses are sought down to this share of the signal's whole range.
	faintestShare = 1e-3
	// An edge is sudden if the wait before or after it is this many times its own duration.
	// For a cosine the ratio is 3, and step control follows such a signal unaided.
	suddenRatio = 8
	// Breaks follow an edge's tail until one long step over the rest can err by only this share of the edge's area.
	tailShare = 1e-4
)

type sample struct{ t, y float64 }

// edge is a rise or a fall of a signal.
type edge struct {
	middle   float64 // when it is half done
	duration float64 // from a quarter to three quarters
	height   float64
}

// pulses returns breaks around and within the sudden edges of a signal, and whether those are all.
func (s signal) pulses(end float64) (times []float64, complete bool) {
	samples, span, complete := s.outline(end)
	if !complete || math.IsInf(span.width(), 0) { // what overflows is at most a part of a pulse
		return nil, complete
	}
	turns := turningPoints(samples, span)
	var edges []edge
	for i := 1; i < len(turns); i++ {
		if *s.work > maxWork {
			return nil, false
		}
		edges = append(edges, s.measure(samples[turns[i-1]:turns[i]+1], end))
	}
	for i, e := range edges {
		before, after := 0.0, end // how far the tails of e reach
		wait := 0.0
		if i > 0 {
			before, wait = (edges[i-1].middle+e.middle)/2, e.middle-edges[i-1].middle
		}
		if i+1 < len(edges) {
			after, wait = (e.middle+edges[i+1].middle)/2, max(wait, edges[i+1].middle-e.middle)
		}
		if max(wait, e.middle-before, after-e.middle) > suddenRatio*e.duration {
			times = append(times, e.middle)
			times = append(times, s.tail(e, before)...)
			times = append(times, s.tail(e, after)...)
		}
	}
	return times, true
}

// outline returns samples, in order of time, between which the signal hides no edge, and the span of their values.
func (s signal) outline(end float64) (samples []sample, span interval, complete bool) {
	span = point(math.NaN())
	take := func(t float64) {
		if y := s.at(t); !math.IsNaN(y) {
			samples, span = append(samples, sample{t, y}), span.hull(point(y))
		}
	}
	take(0)
	take(end)
	_, left := s.subdivide([]interval{{0, end}}, end, func(times interval) bool {
		values := s.over(times)
		if !(values.width() > 0) || values.width() <= hiddenShare*scale(values, span) || math.IsInf(span.width(), 0) {
			return false
		}
		middle, _ := times.middle(end)
		take(middle)
		return true
	})
	slices.SortFunc(samples, func(a, b sample) int { return cmp.Compare(a.t, b.t) })
	return samples, span, left == nil
}

// scale is the size against which a change among some values of a signal counts. It is the signal's
// span, but less near zero, where a faint pulse may follow a strong one, and more if the signal is all but constant.
func scale(values, span interval) float64 {
	whole := max(span.width(), faintestShare*span.abs().hi)
	return min(whole, max(values.abs().hi, faintestShare*whole))
}

// turningPoints returns the indices of the alternate highs and lows that have an edge between them.
func turningPoints(samples []sample, span interval) []int {
	var turns []int
	low, high := 0, 0 // the extremes since the last turn
	direction := 0    // of the edge under way
	for i, now := range samples {
		if now.y < samples[low].y {
			low = i
		}
		if now.y > samples[high].y {
			high = i
		}
		isEdgeFrom := func(turn int) bool {
			values := between(samples[turn].y, now.y)
			return values.width() > edgeShare*scale(values, span)
		}
		switch {
		case direction <= 0 && isEdgeFrom(low):
			turns, high, direction = append(turns, low), i, 1
		case direction >= 0 && isEdgeFrom(high):
			turns, low, direction = append(turns, high), i, -1
		}
	}
	switch direction {
	case 1:
		return append(turns, high)
	case -1:
		return append(turns, low)
	}
	return nil
}

// measure returns the edge that leads from the first of the samples to the last.
func (s signal) measure(samples []sample, end float64) edge {
	from, to := samples[0].y, samples[len(samples)-1].y
	when := func(share float64) float64 {
		done := func(y float64) bool { return (y-from)/(to-from) >= share }
		i := slices.IndexFunc(samples, func(p sample) bool { return done(p.y) })
		times := interval{samples[i-1].t, samples[i].t}
		for middle, ok := times.middle(end); ok; middle, ok = times.middle(end) {
			if done(s.at(middle)) {
				times.hi = middle
			} else {
				times.lo = middle
			}
		}
		return rounder(times.lo, times.hi)
	}
	return edge{middle: when(0.5), duration: when(0.75) - when(0.25), height: math.Abs(to - from)}
}

// tail returns times at doubling distances from an edge towards limit, until the signal has settled.
func (s signal) tail(e edge, limit float64) []float64 {
	var times []float64
	settled, room := s.at(limit), math.Abs(limit-e.middle)
	for distance := e.duration; distance > 0; distance *= 2 {
		if distance >= room {
			return append(times, limit)
		}
		t := e.middle + math.Copysign(distance, limit-e.middle)
		times = append(times, t)
		if math.Abs(s.at(t)-settled)*(room-distance) <= tailShare*e.height*e.duration {
			break
		}
	}
	return times
}
