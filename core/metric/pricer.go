package metric

import (
	"context"
	"math"
)

const (
	runLength     = 8 // neighbouring points that one test can rule out together
	arcsPerSource = 6 // improving arcs taken in one search
	roundingSlack = 8 // in units of cost, so that rounding never rules out an improving arc
)

// pricer searches all pairs for improving arcs: those with |xᵢ − yⱼ| < vⱼ − uᵢ, where u and v
// are the potentials. By the triangle inequality, a run of sinks with centre c offers none
// to xᵢ unless |xᵢ − c| < reach − uᵢ, where reach = maxⱼ (vⱼ + |yⱼ − c|). Runs of sources
// have a like bound, so most pairs are never visited.
type pricer struct {
	basis              *basis
	x, y               [][]float64
	centresX, centresY [][]float64
	reach              []float64 // of each run of sinks
	near               []int     // the runs of sinks that the current run of sources may use
}

func newPricer(x, y cloud, b *basis) *pricer {
	centresY := y.merged(runLength).points
	return &pricer{
		basis: b, x: x.points, y: y.points,
		centresX: x.merged(runLength).points, centresY: centresY, reach: make([]float64, len(centresY)),
	}
}

// appendImproving appends each source's best arcs. If there is none, the basis is optimal.
func (p *pricer) appendImproving(ctx context.Context, arcs []arc) ([]arc, error) {
	p.measureReach()
	for run := range p.centresX {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		p.findNear(run)
		for i, end := bounds(run, len(p.x)); i < end; i++ {
			arcs = p.appendBestFrom(arcs, i)
		}
	}
	return arcs, nil
}

func (p *pricer) measureReach() {
	for run, centre := range p.centresY {
		reach := math.Inf(-1)
		for j, end := bounds(run, len(p.y)); j < end; j++ {
			reach = max(reach, p.potential(len(p.x)+j)+distance(p.y[j], centre))
		}
		p.reach[run] = reach + roundingSlack
	}
}

func (p *pricer) findNear(sourceRun int) {
	centre, lowest := p.centresX[sourceRun], math.Inf(1)
	for i, end := bounds(sourceRun, len(p.x)); i < end; i++ {
		lowest = min(lowest, p.potential(i)-distance(p.x[i], centre))
	}
	p.near = p.near[:0]
	for run, other := range p.centresY {
		if within(centre, other, p.reach[run]-lowest) {
			p.near = append(p.near, run)
		}
	}
}

// appendBestFrom appends the best improving arcs from source i, at most one to each run.
func (p *pricer) appendBestFrom(arcs []arc, i int) []arc {
	var best [arcsPerSource]arc
	var reduced [arcsPerSource]int64 // increasing, and 0 where best is empty
	point, u := p.x[i], p.potential(i)
	for _, run := range p.near {
		if !within(point, p.centresY[run], p.reach[run]-u) {
			continue
		}
		a, least := p.bestInto(run, i)
		k := arcsPerSource - 1
		if least >= reduced[k] {
			continue
		}
		for ; k > 0 && least < reduced[k-1]; k-- {
			best[k], reduced[k] = best[k-1], reduced[k-1]
		}
		best[k], reduced[k] = a, least
	}
	for k := 0; k < arcsPerSource && reduced[k] < 0; k++ {
		arcs = append(arcs, best[k])
	}
	return arcs
}

// bestInto returns the arc of least reduced cost from source i into a run of sinks, and that cost.
func (p *pricer) bestInto(run, i int) (arc, int64) {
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

// potential counts from node 0, because pivots let the common level drift, even round the ends of int64.
func (p *pricer) potential(node int) float64 {
	return float64(p.basis.potential[node] - p.basis.potential[0])
}

// bounds returns the range of a run among n points.
func bounds(run, n int) (first, end int) { return run * runLength, min(n, (run+1)*runLength) }

// within reports whether |a − b| < radius.
func within(a, b []float64, radius float64) bool {
	return squaredDistance(a, b) < radius*math.Abs(radius)
}
