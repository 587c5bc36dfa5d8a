package grid

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/metric"
	"fpflow/core/sde"
)

// snapshot is a State with what the comparison of two passes needs besides.
type snapshot struct {
	State
	observed []observed
}

// within returns the state at time t, a fraction θ into the step that was just found.
func (p *pass) within(t, theta float64) snapshot {
	s, n := &p.step, len(p.x)
	value, slope := denseWeights(theta)
	x, mass := s.shiftK.combine(nil, n, value), s.massK.combine(nil, n, value)
	floats.Add(x, p.x)
	floats.Add(mass, p.mass)
	if theta == 1 { // free of the sum's rounding, which would swamp the tails
		copy(x, s.x)
		copy(mass, s.mass)
	}
	separate(x)
	for _, i := range s.chain.invalid {
		mass[i] = 0
	}
	survivors, exits := p.split(mass)
	shot := p.nothingLeft(t)
	if p.survival*survivors >= extinct {
		shot = p.describe(t, x, mass)
		shot.Survival = p.survival * survivors
		gain := s.massK.combine(nil, n, slope)
		if p.ends[0] == absorbing {
			shot.FluxLower = max(0, p.survival*gain[0]/s.dt)
		}
		if p.ends[1] == absorbing {
			shot.FluxUpper = max(0, p.survival*gain[n-1]/s.dt)
		}
		floats.Scale(1/survivors, gain)
		shot.EntropyRate = p.entropyChange(x, mass, s.shiftK.combine(nil, n, slope), gain) / s.dt
	}
	shot.ExitLower, shot.ExitUpper = p.exit[0]+p.survival*exits[0], p.exit[1]+p.survival*exits[1]
	return shot
}

// nothingLeft returns the state once everything is absorbed.
func (p *pass) nothingLeft(t float64) snapshot {
	nan := math.NaN()
	return snapshot{State: State{
		Time: t, ExitLower: p.exit[0], ExitUpper: p.exit[1],
		Cumulants:   metric.Cumulants{Mean: nan, Std: nan, Skew: nan, Kurt: nan},
		Means:       slices.Repeat([]float64{nan}, len(p.observables)),
		EntropyRate: nan,
	}}
}

// firstState returns the state at the first time, with exact values where the start has them.
func (p *pass) firstState() snapshot {
	in, t := p.initial, p.clock.t
	if p.survival == 0 {
		return p.nothingLeft(t)
	}
	shot := p.describe(t, p.x, slices.Clone(p.mass))
	shot.Survival, shot.ExitLower, shot.ExitUpper = p.survival, p.exit[0], p.exit[1]
	if p.survival < 1 {
		return shot
	}
	if in.cumulants != nil {
		shot.Cumulants = *in.cumulants
	}
	if in.points != nil {
		values := make([]float64, len(in.points))
		for k, observable := range p.observables {
			observable(values, t, sde.Ensemble{in.points})
			shot.Means[k] = floats.Sum(values) / float64(len(values))
		}
	}
	if in.gaussian {
		shot.EntropyRate = p.gaussianEntropyRate(in.cumulants.Std)
	}
	return shot
}

// describe returns the state of the survivors, with the masses at the nodes x.
func (p *pass) describe(t float64, x, mass []float64) snapshot {
	law := cells{edgesAround(x), mass}
	for side, node := range [2]int{0, len(x) - 1} { // an atom is no wider than it must be
		if p.trapped(node) && !unresolved(x, node) {
			law.edges[node+1-side] = x[node] + float64(1-2*side)*resolution(x[node])
		}
	}
	shot := snapshot{State: State{Time: t, Cumulants: cumulants(x, mass), EntropyRate: math.NaN()}}
	var shapes []shape
	if len(p.observables) > 0 {
		shapes = make([]shape, len(mass))
	}
	for i := range shapes {
		shapes[i] = law.shape(i)
	}
	for _, observable := range p.observables {
		o := p.observe(observable, t, x, law, shapes)
		shot.observed, shot.Means = append(shot.observed, o), append(shot.Means, o.mean)
	}
	law = p.tidy(law)
	if p.ends[0] == periodic && shot.Cumulants.Std > 0 {
		shot.Cumulants = cumulants(law.gaussPoints())
	} else if p.ends[0] == periodic {
		shot.Cumulants.Mean = p.bounds.Wrap(shot.Cumulants.Mean)
	}
	shot.Edges, shot.Mass = law.edges, law.mass
	return shot
}

// tidy returns the cells as a user should see them: a ring cut open at its bounds,
// no empty half cell at an absorbing wall, and no empty margins.
func (p *pass) tidy(law cells) cells {
	if p.ends[0] == periodic {
		law = unroll(law, p.bounds)
	}
	first, last := span(law.mass, math.SmallestNonzeroFloat64)
	tidied := cells{slices.Clone(law.edges[first : last+2]), law.mass[first : last+1]}
	if p.ends[0] == absorbing && first == 1 {
		tidied.edges[0] = law.edges[0]
	}
	if p.ends[1] == absorbing && last == len(law.mass)-2 {
		tidied.edges[len(tidied.mass)] = law.edges[len(law.mass)]
	}
	return tidied
}

// unroll moves cells that cover one turn of a ring, from anywhere, to between its bounds.
func unroll(law cells, ring sde.Range) cells {
	lower, upper := ring.Lower.At, ring.Upper.At
	edges := []float64{lower, upper}
	for _, edge := range law.edges[:len(law.mass)] {
		edges = append(edges, ring.Wrap(edge))
	}
	slices.Sort(edges)
	edges = slices.Compact(edges)
	mass, period := make([]float64, len(edges)-1), upper-lower
	for turn := math.Floor((law.edges[0] - lower) / period); lower+turn*period < law.edges[len(law.mass)]; turn++ {
		shifted := slices.Clone(edges)
		floats.AddConst(turn*period, shifted)
		part, _, _ := law.rebin(shifted)
		floats.Add(mass, part)
	}
	floats.Scale(1/floats.Sum(mass), mass)
	return cells{edges, mass}
}

// cumulants describes the masses at the points x. A law too narrow to resolve is a point.
func cumulants(x, mass []float64) metric.Cumulants {
	centre := x[quantileIndex(mass, 0.5)]
	var offset, reach float64
	for i, m := range mass {
		offset += m * (x[i] - centre)
	}
	for i, m := range mass { // a unit in which no power overflows
		reach = max(reach, math.Sqrt(m)*math.Abs(x[i]-centre-offset))
	}
	var second, third, fourth float64
	for i, m := range mass {
		if m > 0 {
			z := (x[i] - centre - offset) / reach
			second += m * z * z
			third += m * z * z * z
			fourth += m * z * z * z * z
		}
	}
	std := reach * math.Sqrt(second)
	if !(std > 4*resolution(centre)) {
		return metric.Cumulants{Mean: centre + offset}
	}
	return metric.Cumulants{Mean: centre + offset, Std: std, Skew: third / math.Pow(second, 1.5), Kurt: fourth/second/second - 3}
}
