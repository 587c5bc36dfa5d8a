package density

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Joint is the law of two variables, as counts on an even grid.
type Joint struct {
	x, y   []float64
	counts *mat.Dense
}

// Surface is a density of two variables: Density[i·len(Y)+j] lies at X[i], Y[j].
type Surface struct{ X, Y, Density []float64 }

const (
	nodes   = 65   // along each axis
	outlier = 3e-4 // the probability on each side that may fall off the grid
	margin  = 0.1  // of the range, is added on a free side
)

// Pair returns the law of the points (x[i], y[i]), whose marginals are ofX and ofY.
func Pair(x, y []float64, ofX, ofY Marginal) Joint {
	j := Joint{x: ofX.axis(), y: ofY.axis(), counts: mat.NewDense(nodes, nodes, nil)}
	counts := j.counts.RawMatrix().Data
	perX, perY := (nodes-1)/(j.x[nodes-1]-j.x[0]), (nodes-1)/(j.y[nodes-1]-j.y[0])
	for i := range x {
		row, column := (x[i]-j.x[0])*perX+0.5, (y[i]-j.y[0])*perY+0.5
		if 0 <= row && row < nodes && 0 <= column && column < nodes {
			counts[int(row)*nodes+int(column)]++
		}
	}
	return j
}

func (m Marginal) axis() []float64 {
	from, to := m.span(m.Quantile(outlier), m.Quantile(1-outlier))
	room := margin * (to - from)
	from, to = max(m.lower, from-room), min(m.upper, to+room)
	axis := floats.Span(make([]float64, nodes), from, to)
	axis[nodes-1] = to
	return axis
}

// Surface returns the density, which the trapezoid rule integrates to 1. The counts are blurred by
// a Gaussian that is mirrored at the edges, with the width that least-squares cross-validation picks.
func (j Joint) Surface() Surface {
	var best *mat.Dense
	leastScore := math.Inf(1)
	for _, width := range []float64{0.4, 0.6, 0.8, 1, 1.3, 1.7, 2.2, 3, 4, 6} { // in grid steps
		if blurred, score := j.blur(width); score < leastScore || best == nil {
			best, leastScore = blurred, score
		}
	}
	cell := (j.x[nodes-1] - j.x[0]) / (nodes - 1) * (j.y[nodes-1] - j.y[0]) / (nodes - 1)
	best.Scale(1/(mat.Sum(j.counts)*cell), best)
	return Surface{X: j.x, Y: j.y, Density: best.RawMatrix().Data}
}

// blur returns the blurred counts per cell, and their squared error up to a constant:
// ∫p² − 2 × the mean of p at each point, with that point left out.
func (j Joint) blur(width float64) (blurred *mat.Dense, score float64) {
	kernel := mirroredGaussian(width)
	blurred = new(mat.Dense)
	blurred.Product(kernel, j.counts, kernel.T())
	for row := range nodes {
		for column, value := range blurred.RawRowView(row) {
			others := value - kernel.At(row, row)*kernel.At(column, column)
			score += trapezoid(row)*trapezoid(column)*value*value - 2*j.counts.At(row, column)*others
		}
	}
	return blurred, score
}

// mirroredGaussian returns the matrix whose column k is the density that a point at node k spreads into.
func mirroredGaussian(width float64) *mat.Dense {
	bump := func(distance int) float64 {
		const reach = 6 // widths; beyond, products of the values would be subnormal, and slow
		z := float64(distance) / width
		if math.Abs(z) > reach {
			return 0
		}
		return math.Exp(-z * z / 2)
	}
	kernel, column := mat.NewDense(nodes, nodes, nil), make([]float64, nodes)
	for k := range nodes {
		total := 0.0
		for i := range column {
			column[i] = bump(i-k) + bump(i+k) + bump(2*(nodes-1)-i-k)
			total += trapezoid(i) * column[i]
		}
		floats.Scale(1/total, column)
		kernel.SetCol(k, column)
	}
	return kernel
}

// trapezoid returns the weight of a node.
func trapezoid(node int) float64 {
	if node == 0 || node == nodes-1 {
		return 0.5
	}
	return 1
}
