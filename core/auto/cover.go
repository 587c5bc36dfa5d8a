package auto

import (
	"math"
	"slices"

	"fpflow/core/internal/simd"
)

const (
	tie        = 1e-6 // the first of squared distances this close wins, so that rounding does not decide between mirror images
	coincident = 1e-8 // the squared distance at which two whitened points are one
)

// cover picks points that lie evenly over a whitened cloud, by farthest-point sampling. It reuses its memory.
type cover struct {
	points  simd.Matrix // a point a column
	scratch simd.Matrix
	chosen  []int
}

// pick starts from the point nearest the origin, and adds the one farthest from all before it.
// It returns up to count of them, and the radius within which every point has one.
func (c *cover) pick(count int) (chosen []int, radius float64) {
	c.scratch.Reshape(3, c.points.Cols)
	c.scratch.Zero()
	norms, gaps, squares := c.scratch.Row(0), c.scratch.Row(1), c.scratch.Band(2, 3)
	for a := range c.points.Rows {
		simd.Multiply(gaps, c.points.Row(a), c.points.Row(a))
		simd.AddScaled(norms, 1, gaps)
	}
	least := simd.Summarise(norms).Min
	next := slices.IndexFunc(norms, func(norm float64) bool { return norm <= least*(1+tie) })

	c.chosen, radius = c.chosen[:0], 1
	for len(c.chosen) < count {
		// ‖x − z‖² = ‖x‖² + ‖z‖² − 2 z·x
		simd.Affine(squares.Row(0), norms, -norms[next], 1)
		simd.AddProduct(squares, -2, c.points.Columns(next, next+1), c.points)
		if len(c.chosen) == 0 {
			copy(gaps, squares.Row(0))
		}
		c.chosen = append(c.chosen, next)
		simd.Minimum(gaps, gaps, squares.Row(0))
		widest := simd.Summarise(gaps).Max
		if widest < coincident {
			break
		}
		radius, next = math.Sqrt(widest), slices.IndexFunc(gaps, func(gap float64) bool { return gap >= widest*(1-tie) })
	}
	return c.chosen, radius
}
