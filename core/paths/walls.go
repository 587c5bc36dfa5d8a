package paths

import (
	"math"
	"slices"

	"fpflow/core/internal/simd"
	"fpflow/core/internal/wiener"
	"fpflow/core/sde"
)

// side is one end of a coordinate's range.
type side int

const lower, upper side = 0, 1

var sides = [...]side{lower, upper}

// inward returns the direction that leads away from the side.
func (s side) inward() float64 { return float64(1 - 2*s) }

// fate is alive, or where a path was absorbed.
type fate int32

const alive fate = 0

func exitAt(k int, s side) fate      { return fate(1 + 2*k + int(s)) }
func (f fate) exit() (k int, s side) { return int(f-1) / 2, side(f-1) % 2 }

// wall is a reflecting or absorbing side.
type wall struct {
	row           int
	side          side
	kind          sde.Boundary
	onEdge        bool     // whether the noise vanishes there, so that the kick deals with it
	own           []int    // the terms of its row
	shared        [][2]int // each of those with a term of another row and the same source
	before, after float64  // its position at the two ends of the step
}

// walls applies the boundaries to a step. It is a walker's scratch memory.
type walls struct {
	domain  sde.Domain
	list    []wall
	absorbs bool
	room    [][2]float64 // by coordinate, the widest range during the step

	amplitudes, atWall sde.Ensemble // by term
	variance           []float64    // of the step, across the wall in hand
	push, soonest      []float64
}

// outOfReach is the product of a step's two distances from a wall, over its variance,
// beyond which it touches the wall with a chance below e⁻²⁰.
const outOfReach = 10

func newWalls(sys *system) walls {
	w := walls{
		domain: sys.Domain, absorbs: sys.Domain.Has(sde.Absorbing), room: make([][2]float64, len(sys.Domain)),
		amplitudes: sde.NewEnsemble(len(sys.Noise), blockSize), atWall: sde.NewEnsemble(len(sys.Noise), blockSize),
		variance: make([]float64, blockSize), push: make([]float64, blockSize), soonest: make([]float64, blockSize),
	}
	for k, r := range sys.Domain {
		for s, bound := range [...]sde.Side{r.Lower, r.Upper} {
			if bound.Kind == sde.Reflecting || bound.Kind == sde.Absorbing {
				w.list = append(w.list, newWall(sys, k, side(s), bound))
			}
		}
	}
	return w
}

func newWall(sys *system, k int, s side, bound sde.Side) wall {
	w := wall{row: k, side: s, kind: bound.Kind}
	w.onEdge = bound.Moving == nil && slices.ContainsFunc(sys.edges, func(e edge) bool {
		return e.row == k && e.side == s && e.at == bound.At
	})
	for a, term := range sys.Noise {
		if term.Row != k {
			continue
		}
		w.own = append(w.own, a)
		for b, other := range sys.Noise {
			if other.Source == term.Source && other.Row != k {
				w.shared = append(w.shared, [2]int{a, b})
			}
		}
	}
	return w
}

// prepare places the walls for a step of n paths.
func (ws *walls) prepare(sys *system, n int, s span) {
	resize(ws.amplitudes, n)
	ws.variance, ws.push, ws.soonest = ws.variance[:n], ws.push[:n], ws.soonest[:n]
	first, last := s.inside()
	for k, r := range sys.Domain {
		var before, after [2]float64
		before[lower], before[upper] = r.At(first)
		after[lower], after[upper] = r.At(last)
		ws.room[k] = [2]float64{min(before[lower], after[lower]), max(before[upper], after[upper])}
		for i := range ws.list {
			if w := &ws.list[i]; w.row == k {
				w.before, w.after = before[w.side], after[w.side]
			}
		}
	}
}

// fold wraps or mirrors the values x of coordinate k into its range.
func (ws *walls) fold(k int, x []float64) {
	r := ws.domain.Range(k)
	if r.Lower.Kind == sde.Free && r.Upper.Kind == sde.Free {
		return
	}
	least, most := ws.room[k][lower], ws.room[k][upper]
	for i, value := range x {
		switch {
		case least <= value && value < most:
		case r.Lower.Kind == sde.Periodic:
			x[i] = r.Wrap(value)
		case value < least:
			x[i] = min(2*least-value, most)
		default:
			x[i] = max(2*most-value, least)
		}
	}
}

// apply turns w.end, where the paths of b would end without boundaries, into where they do.
func (ws *walls) apply(w *walker, b batch, s span) {
	if !ws.domain.Bounded() {
		return
	}
	if len(ws.list) > 0 {
		evaluate(ws.amplitudes, w.Noise, s.middle(), b.x)
	}
	for _, wall := range ws.list {
		if wall.kind == sde.Reflecting && !wall.onEdge {
			ws.reflect(w, wall, b.x, s)
		}
	}
	if ws.absorbs {
		ws.absorb(w, b, s)
	}
	for k := range ws.domain { // a push from one wall may have crossed another
		ws.fold(k, w.end[k])
	}
}

// evaluate writes every term of the noise, constant or not.
func evaluate(dst sde.Ensemble, noise sde.Noise, t float64, x sde.Ensemble) {
	resize(dst, x.Len())
	for j, term := range noise {
		term.Eval(dst[j], t, x)
	}
}

// findVariance sets ws.variance to h·Dₖₖ, for the wall's coordinate k.
func (ws *walls) findVariance(wall wall, amplitudes sde.Ensemble, h float64) {
	clear(ws.variance)
	for _, a := range wall.own {
		for i, g := range amplitudes[a] {
			ws.variance[i] += h * g * g
		}
	}
}

// overshoot draws how far a Brownian bridge of variance v, from the distance a to the distance b,
// goes beyond a wall. It is negative if the bridge stays clear. Its least distance m has
// (a − m)(b − m) = vE/2, with E exponential.
func overshoot(a, b, v float64, random *wiener.Stream) float64 {
	return (math.Sqrt((a-b)*(a-b)+2*v*random.Exponential()) - a - b) / 2
}

// reflect pushes each path back by as much as it overshot, which is exact for constant
// coefficients (Lépingle). No probability flows through if the push is along the conormal D·n.
func (ws *walls) reflect(w *walker, wall wall, x sde.Ensemble, s span) {
	ws.findVariance(wall, ws.amplitudes, s.length)
	start, end, inward := x[wall.row], w.end[wall.row], wall.side.inward()
	for i, v := range ws.variance {
		ws.push[i] = 0
		if a, b := inward*(start[i]-wall.before), inward*(end[i]-wall.after); a*b <= outOfReach*v {
			ws.push[i] = inward * max(0, overshoot(a, b, v, w.random))
		}
	}
	simd.AddScaled(end, 1, ws.push)
	if len(wall.shared) == 0 {
		return
	}
	amplitudes := ws.amplitudes
	if !w.Noise.Constant() {
		// The conormal is that of the wall, where the path meets it. That of the start would cost √h.
		w.point.CopyFrom(x)
		toWall := w.free[wall.row]
		simd.Affine(toWall, start, wall.before, -1)
		ws.addConormal(w.point, w.Noise, wall, amplitudes, toWall)
		simd.AddScaled(w.point[wall.row], 1, toWall)
		for k := range w.point {
			w.confine(k)
		}
		amplitudes = ws.atWall
		evaluate(amplitudes, w.Noise, s.middle(), w.point)
	}
	ws.addConormal(w.end, w.Noise, wall, amplitudes, ws.push)
}

// addConormal adds to each other coordinate l what goes with a move of the wall's own, k: Dₗₖ/Dₖₖ times it.
func (ws *walls) addConormal(dst sde.Ensemble, noise sde.Noise, wall wall, amplitudes sde.Ensemble, move []float64) {
	ws.findVariance(wall, amplitudes, 1)
	for _, pair := range wall.shared {
		own, other, column := amplitudes[pair[0]], amplitudes[pair[1]], dst[noise[pair[1]].Row]
		for i, v := range ws.variance {
			if move[i] != 0 && v > 0 {
				column[i] += move[i] * own[i] * other[i] / v
			}
		}
	}
}

// absorb ends the paths that touched an absorbing wall during the step. One that touched
// several leaves by the one that it is likely to have met first.
func (ws *walls) absorb(w *walker, b batch, s span) {
	const never, earlier = 2, -1 // as shares of the step
	for i, f := range b.fates {
		ws.soonest[i] = never
		if f != alive {
			ws.soonest[i] = earlier
		}
	}
	for _, wall := range ws.list {
		if wall.kind != sde.Absorbing {
			continue
		}
		ws.findVariance(wall, ws.amplitudes, s.length)
		start, end, inward := b.x[wall.row], w.end[wall.row], wall.side.inward()
		if wall.onEdge {
			clear(ws.variance)
		}
		for i, v := range ws.variance {
			from, to := inward*(start[i]-wall.before), inward*(end[i]-wall.after)
			touched := from < 0 || to <= 0 || wall.onEdge && w.landed(wall, i) ||
				from*to < outOfReach*v && overshoot(from, to, v, w.random) >= 0
			if !touched {
				continue
			}
			when := 0.0
			if from > 0 {
				when = from / (from + math.Abs(to))
			}
			if when < ws.soonest[i] {
				ws.soonest[i], b.fates[i] = when, exitAt(wall.row, wall.side)
			}
		}
	}
	for i, f := range b.fates {
		if f != alive {
			for k := range b.x {
				w.end[k][i] = b.x[k][i]
			}
		}
	}
}

// landed reports whether the kick left path i on the wall.
func (w *walker) landed(wall wall, i int) bool { return w.free[wall.row][i] == wall.after }
