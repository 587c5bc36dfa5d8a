package auto

import (
	"math"
	"slices"

	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

// chart stands between the steps and the boundaries. The steps move a state that knows of none:
// it winds on round a circle, and a stage may overshoot a wall. The chart folds that state into
// the domain, and bends each periodic coordinate into a circle, on which the features are built.
type chart struct {
	walls   []*wall
	circles []circle

	state  sde.Ensemble
	inside sde.Ensemble // the state, folded
	points sde.Ensemble // the same, with two coordinates for each circle
}

// circle is a periodic coordinate x as the point R(sin, cos)(x/R). The sine
// takes the place of x, and the cosine comes after all the coordinates.
type circle struct {
	sde.Range
	sin, cos int
	radius   float64
}

func newChart(domain sde.Domain, dim, n int) *chart {
	c := &chart{inside: make(sde.Ensemble, dim), points: make(sde.Ensemble, dim)}
	for k := range dim {
		switch r := domain.Range(k); {
		case r.Has(sde.Reflecting):
			c.walls = append(c.walls, newWall(r, k, n))
			c.inside[k] = make([]float64, n)
		case r.Has(sde.Periodic):
			c.circles = append(c.circles, circle{Range: r, sin: k, cos: len(c.points), radius: (r.Upper.At - r.Lower.At) / (2 * math.Pi)})
			c.inside[k], c.points[k] = make([]float64, n), make([]float64, n)
			c.points = append(c.points, make([]float64, n))
		}
	}
	return c
}

// wallOf returns the walls of coordinate k, or nil.
func (c *chart) wallOf(k int) *wall {
	if i := slices.IndexFunc(c.walls, func(w *wall) bool { return w.coordinate == k }); i >= 0 {
		return c.walls[i]
	}
	return nil
}

func (c *chart) periodic(k int) bool {
	return slices.ContainsFunc(c.circles, func(o circle) bool { return o.sin == k })
}

// place sets inside and points from a state. Free coordinates share its memory.
func (c *chart) place(state sde.Ensemble) {
	c.state = state
	for k, column := range state {
		if c.wallOf(k) == nil && !c.periodic(k) {
			c.inside[k], c.points[k] = column, column
		}
	}
	c.fold(c.inside, state)
	for _, w := range c.walls {
		c.points[w.coordinate] = c.inside[w.coordinate]
	}
	for _, o := range c.circles {
		for i, x := range c.inside[o.sin] {
			sin, cos := math.Sincos(x / o.radius)
			c.points[o.sin][i], c.points[o.cos][i] = o.radius*sin, o.radius*cos
		}
	}
}

// fold writes the bounded coordinates of a state to dst, mirrored or wrapped into the domain.
func (c *chart) fold(dst, state sde.Ensemble) {
	for _, w := range c.walls {
		w.fold(dst[w.coordinate], state[w.coordinate])
	}
	for _, o := range c.circles {
		for i, x := range state[o.sin] {
			dst[o.sin][i] = o.Wrap(x)
		}
	}
}

// unfold turns the velocities of the particles inside into those of the state.
func (c *chart) unfold(v sde.Ensemble) {
	for _, w := range c.walls {
		w.unfold(v[w.coordinate], c.state[w.coordinate])
	}
}

// lift turns vectors at the particles from index first on into vectors at their points.
// The rows of the coordinates are given, and those of the cosines are overwritten.
func (c *chart) lift(vectors simd.Matrix, first int) {
	for _, o := range c.circles {
		sin, cos := vectors.Row(o.sin), vectors.Row(o.cos)
		simd.Affine(cos, sin, 0, -1/o.radius)
		simd.Multiply(cos, cos, c.points[o.sin][first:])
		simd.Affine(sin, sin, 0, 1/o.radius)
		simd.Multiply(sin, sin, c.points[o.cos][first:])
	}
}
