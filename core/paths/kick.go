package paths

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/internal/simd"
	"fpflow/core/internal/wiener"
	"fpflow/core/sde"
)

const (
	// reach is how far the probes go, in standard deviations of the kick: far enough to find
	// any jump or edge that the path is likely to meet.
	reach = 3
	// jumpTolerance is the second difference of an amplitude, as a share of it, that counts as a jump.
	jumpTolerance = 0.25
)

// probes is the scratch memory of a kick. Row j of an ensemble is for term j of one source.
type probes struct {
	here, up, down sde.Ensemble
	typical        [][]float64 // each term's root mean square in the whole batch, by source
	near           []nearEdge
	nearest        []int // for each path, 1 + its place in near, or 0
}

func newProbes(sys *system) probes {
	p, terms := probes{nearest: make([]int, blockSize)}, 0
	for _, column := range sys.columns {
		terms = max(terms, len(column))
		p.typical = append(p.typical, make([]float64, len(column)))
	}
	p.here, p.up, p.down = sde.NewEnsemble(terms, blockSize), sde.NewEnsemble(terms, blockSize), sde.NewEnsemble(terms, blockSize)
	return p
}

// kick moves w.free as dX = G dW would in one step, and returns it brought inside the boundaries.
// The sources act one after another, so the work is linear in the entries of G. Their order is
// drawn for each step, forwards or backwards, which stands for the Lévy areas and keeps the order 2.
func (w *walker) kick(xi sde.Ensemble, s span, depth int) sde.Ensemble {
	if w.Noise.Constant() {
		wiener.Add(w.free, w.Noise, nil, math.Sqrt(s.length), xi)
		if !w.Domain.Bounded() {
			return w.free
		}
	}
	for k := range w.free {
		w.show(k)
	}
	if w.Noise.Constant() {
		return w.point
	}
	backwards := w.random.Exponential() > math.Ln2
	for j := range w.columns {
		if backwards {
			j = len(w.columns) - 1 - j
		}
		w.kickBy(j, xi[j], s, depth)
	}
	return w.point
}

// show sets coordinate k of w.point to that of w.free, brought inside the boundaries.
func (w *walker) show(k int) {
	copy(w.point[k], w.free[k])
	w.confine(k)
}

// kickBy is Platen's step of weak order 2 for one source. With g its column of G, and
// g± the same at X ± c√h g, the path moves by
//
//	√h [(g + (g₊ − 2g + g₋)/4c²) ξ + (g₊ − g₋)/4c · (ξ² − 1)].
func (w *walker) kickBy(source int, xi []float64, s span, depth int) {
	p, column, root := &w.probes, w.columns[source], math.Sqrt(s.length)
	for _, e := range [...]sde.Ensemble{p.here, p.up, p.down} {
		resize(e[:len(column)], len(xi))
	}
	for j, term := range column {
		term.Eval(p.here[j], s.middle(), w.point)
	}
	w.findNearEdges(column, xi, root)
	if !column.Constant() {
		w.probe(p.up, column, reach*root, s.middle())
		w.probe(p.down, column, -reach*root, s.middle())
	}
	for j, term := range column {
		if term.Func == nil {
			simd.AddScaled(w.free[term.Row], root*term.Value, xi)
			continue
		}
		if depth == 0 {
			p.typical[source][j] = math.Sqrt(floats.Dot(p.here[j], p.here[j]) / float64(len(xi)))
		}
		w.addTerm(w.free[term.Row], j, xi, root, p.typical[source][j])
	}
	w.landOnEdges()
	for _, term := range column {
		w.show(term.Row)
	}
}

// probe evaluates a column of G a distance along itself.
func (w *walker) probe(dst sde.Ensemble, column sde.Noise, distance, t float64) {
	for _, term := range column {
		copy(w.point[term.Row], w.free[term.Row])
	}
	for j, term := range column {
		simd.AddScaled(w.point[term.Row], distance, w.probes.here[j])
		w.confine(term.Row)
	}
	wiener.Amplitudes(dst, column, t, w.point)
}

// addTerm adds to x the move that term j causes.
func (w *walker) addTerm(x []float64, j int, xi []float64, root, typical float64) {
	p, n := &w.probes, len(x)
	here, up, down, nearest, xi := p.here[j][:n], p.up[j][:n], p.down[j][:n], p.nearest[:n], xi[:n]
	tolerance := jumpTolerance * float64(w.leniency)
	for i, g := range here {
		if nearest[i] > 0 && (up[i] == 0 || down[i] == 0) { // the term vanishes at that edge
			x[i] += root * g * p.near[nearest[i]-1].xi
			continue
		}
		slope, bend := up[i]-down[i], up[i]+down[i]-2*g
		x[i] += root * ((g+bend*(0.25/reach/reach))*xi[i] + slope*(0.25/reach)*(xi[i]*xi[i]-1))
		if size := math.Abs(bend); size > tolerance*typical && size > tolerance*math.Abs(g) {
			w.flag(i, noiseJumps)
		}
	}
}
