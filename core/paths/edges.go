package paths

import (
	"math"
	"slices"

	"fpflow/core/sde"
)

// edge is a value that a coordinate can reach but not cross, such as 0 under the noise √x: its
// noise vanishes there like a power below 1, and its drift does not lead out. A Gaussian kick
// would cross it, and the error of that falls very slowly with the step.
type edge struct {
	row  int
	side side
	at   float64
	hair float64 // a short distance, in the coordinate's units
}

func (e edge) distance(x float64) float64 { return e.side.inward() * (x - e.at) }

func (e edge) clamp(x []float64) {
	at := e.at
	if e.side == lower {
		for i := range x {
			x[i] = max(x[i], at)
		}
		return
	}
	for i := range x {
		x[i] = min(x[i], at)
	}
}

// findEdges returns the edges as they appear from the start x. Later states may refute some.
func (s *system) findEdges(t float64, x sde.Ensemble) (edges []edge) {
	for k := range x {
		varies := slices.ContainsFunc(s.Noise, func(term sde.Term) bool { return term.Row == k && term.Func != nil })
		if !varies || s.Domain.Range(k).Has(sde.Periodic) {
			continue
		}
		for _, side := range sides {
			for _, at := range []float64{s.whereNoiseEnds(k, side, t, x.Slice(0, 1)), 0} {
				const share, blind = 1e-7, 1e-30 // blind is for a start that shows no scale
				e := edge{row: k, side: side, at: at, hair: max(share*math.Abs(at), share*math.Abs(x[k][0]-at), blind)}
				if finite(at) && s.holds(e, t, x) {
					edges = append(edges, e)
					break
				}
			}
		}
	}
	return edges
}

// whereNoiseEnds goes from one point along coordinate k, in doubling strides and then by
// bisection, to where that coordinate has no noise. It returns NaN if it finds no such place.
func (s *system) whereNoiseEnds(k int, side side, t float64, point sde.Ensemble) float64 {
	const shortest, longest, bisections = 1e-30, 1e30, 200
	least, most := s.Domain.Range(k).At(t)
	noisy := func(at float64) bool { return s.variance(k, t, moved(point, k, at))[0] > 0 }
	start := point[k][0]
	inside, outside := start, start
	for stride := shortest; outside == start || noisy(outside); stride *= 2 {
		if stride > longest {
			return math.NaN()
		}
		inside, outside = outside, min(max(start-side.inward()*stride, least), most)
	}
	for range bisections {
		if middle := (inside + outside) / 2; noisy(middle) {
			inside = middle
		} else {
			outside = middle
		}
	}
	if math.Abs(outside) < shortest*math.Abs(start) {
		return 0
	}
	return outside
}

// holds reports whether e is an edge for the points x, if they were moved to it.
func (s *system) holds(e edge, t float64, x sde.Ensemble) bool {
	// Twice as far from the edge the variance is 4^power times as large: 1 at a jump, 4 for linear noise.
	const leastGrowth, mostGrowth = 1.1, 3.8
	const faint = 1e-250 // a variance too near underflow to show its growth
	if least, most := s.Domain.Range(e.row).At(t); e.at < least || e.at > most {
		return false
	}
	varianceAt := func(distance float64) []float64 {
		return s.variance(e.row, t, moved(x, e.row, e.at+e.side.inward()*distance))
	}
	on, near, further := varianceAt(0), varianceAt(e.hair), varianceAt(2*e.hair)
	drift := sde.NewEnsemble(x.Dim(), x.Len())
	s.Drift(drift, t, moved(x, e.row, e.at))
	for i, value := range x[e.row] {
		likeRoot := further[i] < faint || leastGrowth*near[i] <= further[i] && further[i] <= mostGrowth*near[i]
		if on[i] != 0 || !likeRoot || e.distance(value) < 0 || !(e.side.inward()*drift[e.row][i] >= 0) {
			return false
		}
	}
	return true
}

// variance returns Dₖₖ at the points x.
func (s *system) variance(k int, t float64, x sde.Ensemble) []float64 {
	variance, amplitude := make([]float64, x.Len()), make([]float64, x.Len())
	for _, term := range s.Noise {
		if term.Row != k {
			continue
		}
		term.Eval(amplitude, t, x)
		for i, g := range amplitude {
			variance[i] += g * g
		}
	}
	return variance
}

// moved returns the points x with coordinate k set to one value.
func moved(x sde.Ensemble, k int, to float64) sde.Ensemble {
	y := slices.Clone(x)
	y[k] = slices.Repeat([]float64{to}, x.Len())
	return y
}
