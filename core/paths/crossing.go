package paths

import (
	"math"

	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

// outOfReach is the product of a step's two distances from a wall, over its variance,
// beyond which it touches the wall with a chance below e⁻²⁰.
const outOfReach = 10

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
func (w *walker) overshoot(a, b, v float64) float64 {
	w.tally.draws++
	return (math.Sqrt((a-b)*(a-b)+2*v*w.random.Exponential()) - a - b) / 2
}

// reflect pushes each path back by as much as it overshot, which is exact for constant
// coefficients (Lépingle). No probability flows through if the push is along the conormal D·n.
func (ws *walls) reflect(w *walker, wall wall, x sde.Ensemble, s span) {
	ws.findVariance(wall, ws.amplitudes, s.length)
	start, end, inward := x[wall.row], w.end[wall.row], wall.side.inward()
	for i, v := range ws.variance {
		ws.push[i] = 0
		if a, b := inward*(start[i]-wall.before), inward*(end[i]-wall.after); a*b <= outOfReach*v {
			ws.push[i] = inward * max(0, w.overshoot(a, b, v))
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

// addConormal completes a move of the wall's coordinate k, for the paths that are pushed:
// each other coordinate l moves Dₗₖ/Dₖₖ times as far.
func (ws *walls) addConormal(dst sde.Ensemble, noise sde.Noise, wall wall, amplitudes sde.Ensemble, move []float64) {
	ws.findVariance(wall, amplitudes, 1)
	for i, v := range ws.variance {
		if ws.push[i] == 0 || v == 0 {
			continue
		}
		for _, pair := range wall.shared {
			own, other := pair[0], pair[1]
			dst[noise[other].Row][i] += move[i] * amplitudes[own][i] * amplitudes[other][i] / v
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
				from*to < outOfReach*v && w.overshoot(from, to, v) >= 0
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
