package metric

const (
	runLength     = 8 // neighbouring points that are searched together
	arcsPerSource = 6 // improving arcs taken in one search
	roundingSlack = 8 // in units of cost, so that rounding never rules out an improving arc

	// From this dimension on, runs of points are too wide for the triangle inequality to rule much out.
	manyDimensions = 6
)

// A pricer searches all pairs for improving arcs: those with |xᵢ − yⱼ| < vⱼ − uᵢ,
// where u and v are the potentials of the sources and sinks.
type pricer interface {
	// refresh takes note of the present potentials.
	refresh()

	// appendBest appends the best improving arcs from each source of a run.
	// Different workers may call it at once.
	appendBest(arcs []arc, run, worker int) []arc
}

func newPricer(p problem, workers int) pricer {
	if len(p.x[0]) >= manyDimensions {
		return newProductPricer(p, workers)
	}
	return newBallPricer(p, workers)
}

// problem is what a pricer reads: the sources, the sinks and the basis between them.
type problem struct {
	basis *basis
	x, y  [][]float64
}

// potential counts from node 0, because pivots let the common level drift, even round the ends of int64.
func (p *problem) potential(node int) float64 {
	return float64(p.basis.potential[node] - p.basis.potential[0])
}

// bounds returns the range of a run among n points.
func bounds(run, n int) (first, end int) { return run * runLength, min(n, (run+1)*runLength) }

// shortlist keeps the best of the improving arcs that it is offered.
type shortlist struct {
	arcs    [arcsPerSource]arc
	reduced [arcsPerSource]int64 // their reduced costs: increasing, and 0 in empty places
}

// bar is the reduced cost that an arc must be under to get on the list.
func (s *shortlist) bar() int64 { return s.reduced[arcsPerSource-1] }

func (s *shortlist) offer(a arc, reduced int64) {
	if reduced >= s.bar() {
		return
	}
	k := arcsPerSource - 1
	for ; k > 0 && reduced < s.reduced[k-1]; k-- {
		s.arcs[k], s.reduced[k] = s.arcs[k-1], s.reduced[k-1]
	}
	s.arcs[k], s.reduced[k] = a, reduced
}

func (s *shortlist) appendTo(arcs []arc) []arc {
	for k := 0; k < arcsPerSource && s.reduced[k] < 0; k++ {
		arcs = append(arcs, s.arcs[k])
	}
	return arcs
}
