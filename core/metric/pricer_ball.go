package metric

import "math"

// ballPricer serves in few dimensions. By the triangle inequality, a run of sinks with centre c
// offers no improving arc to xᵢ unless |xᵢ − c| < reach − uᵢ, where reach = maxⱼ (vⱼ + |yⱼ − c|).
// Runs of sources have a like bound, so most pairs are never visited.
type ballPricer struct {
	problem
	centresX, centresY [][]float64
	reach              []float64 // of each run of sinks
	near               [][]int   // scratch for each worker
}

func newBallPricer(p problem, workers int) *ballPricer {
	centresY := centroids(p.y, runLength)
	return &ballPricer{p, centroids(p.x, runLength), centresY, make([]float64, len(centresY)), make([][]int, workers)}
}

func (p *ballPricer) refresh() {
	for run, centre := range p.centresY {
		reach := math.Inf(-1)
		for j, end := bounds(run, len(p.y)); j < end; j++ {
			reach = max(reach, p.potential(len(p.x)+j)+distance(p.y[j], centre))
		}
		p.reach[run] = reach + roundingSlack
	}
}

// appendBest takes at most one arc from a source to each run of sinks.
func (p *ballPricer) appendBest(arcs []arc, run, worker int) []arc {
	near := p.appendNear(p.near[worker][:0], run)
	p.near[worker] = near
	for i, end := bounds(run, len(p.x)); i < end; i++ {
		var best shortlist
		point, u := p.x[i], p.potential(i)
		for _, sinks := range near {
			if within(point, p.centresY[sinks], p.reach[sinks]-u) {
				best.offer(p.bestInto(sinks, i))
			}
		}
		arcs = best.appendTo(arcs)
	}
	return arcs
}

// appendNear appends the runs of sinks that a run of sources may use.
func (p *ballPricer) appendNear(near []int, sources int) []int {
	centre, lowest := p.centresX[sources], math.Inf(1)
	for i, end := bounds(sources, len(p.x)); i < end; i++ {
		lowest = min(lowest, p.potential(i)-distance(p.x[i], centre))
	}
	for run, other := range p.centresY {
		if within(centre, other, p.reach[run]-lowest) {
			near = append(near, run)
		}
	}
	return near
}

// bestInto returns the arc of least reduced cost from source i into a run of sinks, and that cost.
func (p *ballPricer) bestInto(run, i int) (arc, int64) {
	first, end := bounds(run, len(p.y))
	point, v := p.x[i], p.basis.potential[len(p.x)+first:]
	u, best, least := p.basis.potential[i], 0, int64(math.MaxInt64)
	for k, sink := range p.y[first:end] {
		if reduced := cost(point, sink) + u - v[k]; reduced < least {
			best, least = k, reduced
		}
	}
	return arc{int32(i), int32(len(p.x) + first + best), least - u + v[best]}, least
}

// within reports whether |a − b| < radius.
func within(a, b []float64, radius float64) bool {
	return squaredDistance(a, b) < radius*math.Abs(radius)
}
