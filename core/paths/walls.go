package paths

import (
	"slices"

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
