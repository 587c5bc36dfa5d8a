package bistable

import (
	"gonum.org/v1/gonum/floats"

	"fpflow/core/sde"
	"fpflow/experiments/internal/study"
)

// What the article's moving picture keeps: enough to look smooth, in a table of modest size.
const (
	trackCount  = 32
	trackFrames = 200
	trackEnd    = 2.0 // by then the cloud has settled in the wells
)

// tracks records a few of a run's particles over time, evenly spaced in the order of their
// starts. D and S share their starts, so both follow the same ones.
func tracks(r study.Run) study.Probe {
	end := min(r.End, trackEnd)
	var times []float64
	for _, t := range r.Every(end / trackFrames) {
		if t <= end+r.Step/2 {
			times = append(times, t)
		}
	}
	order, count := make([]int, r.N), min(trackCount, r.N)
	return study.Probe{Times: times, Observe: func(frame int, x sde.Ensemble) error {
		if frame == 0 {
			floats.Argsort(x.Clone()[0], order)
		}
		if frame == 0 && r.Method == study.Deterministic {
			recordWell(r)
		}
		for track := range count {
			particle := order[(2*track+1)*r.N/(2*count)]
			r.Table("tracks", "method", "track", "t", "x").Add(r.Method, track+1, times[frame], x[0][particle])
		}
		return nil
	}}
}

// recordWell records the potential in which the picture shows the particles.
func recordWell(r study.Run) {
	const reach, points = 1.8, 73
	for _, x := range floats.Span(make([]float64, points), -reach, reach) {
		r.Table("well", "x", "potential").Add(x, study.DoubleWell(x))
	}
}
