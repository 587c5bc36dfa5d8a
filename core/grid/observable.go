package grid

import (
	"math"

	"fpflow/core/sde"
)

// observed is the mean of an observable, with the size of its values.
type observed struct {
	mean, meanAbs float64
	bounded       bool // by 1, as a probability is
}

// piece is the part of a cell from one fraction of its width to another.
type piece struct {
	cell     int
	from, to float64
}

// observe integrates an observable over the cells around the nodes x. It halves the pieces
// on which the observable is far from straight, and so finds the threshold of an indicator.
func (p *pass) observe(observable sde.Scalar, t float64, x []float64, law cells, shapes []shape) observed {
	const (
		pieceError = 1e-7 // allowed in each, relative to the observable's size
		maxRounds  = 20
		maxPieces  = 1 << 14
		inset      = 1e-6 // keeps the outer samples off the edges, and so inside the domain
		// Where less mass than this has no finite value, the mean is taken without it.
		mostUndefined = 1e-6
	)
	pieces := p.firstPieces(law)
	result := observed{bounded: true}
	points, values := make([]float64, 0, 3*len(pieces)), []float64(nil)
	var size, undefined, total float64
	for round := 0; len(pieces) > 0; round++ {
		points = points[:0]
		for _, piece := range pieces {
			for _, u := range [3]float64{inset, 0.5, 1 - inset} {
				points = append(points, p.samplePoint(x, law, piece.cell, piece.from+u*(piece.to-piece.from)))
			}
		}
		values = resize(values, len(points))
		observable(values, t, sde.Ensemble{points})
		for k := 0; round == 0 && k < len(pieces); k++ {
			if v := values[3*k+1]; finite(v) {
				size += law.mass[pieces[k].cell] * math.Abs(v)
			}
		}

		var halves []piece
		for k, whole := range pieces {
			a, b, c := values[3*k], values[3*k+1], values[3*k+2]
			shape, middle := shapes[whole.cell], (whole.from+whole.to)/2
			left := law.mass[whole.cell] * (shape.below(middle) - shape.below(whole.from))
			right := law.mass[whole.cell] * (shape.below(whole.to) - shape.below(middle))
			m, bend := left+right, a-2*b+c
			switch {
			case !finite(bend):
				undefined += m
			case m*math.Abs(bend) > pieceError*size && round < maxRounds && len(halves) < maxPieces:
				halves = append(halves, piece{whole.cell, whole.from, middle}, piece{whole.cell, middle, whole.to})
			default: // Simpson's rule, and the tilt of the density times that of the observable
				result.mean += m*(b+bend/6) + (right-left)*(c-a)/3
				result.meanAbs += m * math.Abs(b)
				result.bounded = result.bounded && math.Abs(b) <= 1
				total += m
			}
		}
		pieces = halves
	}
	result.mean /= total
	if undefined > mostUndefined {
		result.mean = math.NaN()
	}
	return result
}

// firstPieces cuts the cells finely enough to find a narrow window, unless the outputs are too many for that.
func (p *pass) firstPieces(law cells) []piece {
	const piecesInAll = 2e5
	largest := float64(max(p.outputs, 100)) / piecesInAll
	pieces := make([]piece, 0, len(law.mass)+int(1/largest))
	for i, m := range law.mass {
		for k, count := 0.0, math.Ceil(m/largest); k < count; k++ {
			pieces = append(pieces, piece{i, k / count, (k + 1) / count})
		}
	}
	return pieces
}

// samplePoint returns the point a fraction u into cell i. An atom is at its node, so that
// x ≤ 0 counts what has died out; but not at an end that the drift leaves again.
func (p *pass) samplePoint(x []float64, law cells, i int, u float64) float64 {
	if p.trapped(i) || 0 < i && i < len(x)-1 && unresolved(x, i) {
		return p.bounds.Wrap(x[i])
	}
	return p.bounds.Wrap(law.edges[i] + u*law.width(i))
}

// trapped reports whether node i is an end that was a trap after the last step.
func (p *pass) trapped(i int) bool {
	last := len(p.x) - 1
	return (i == 0 || i == last) && len(p.step.g) == len(p.x) && p.step.traps(i/last, p.ends[i/last])
}
