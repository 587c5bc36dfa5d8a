package score

import (
	"math/rand/v2"

	"fpflow/core/sde"
)

// Placement chooses the inducing points of one fit.
type Placement interface {
	// Points gets the corners of the particles' bounding box. Its result is read
	// only until the next call.
	Points(lo, hi []float64) sde.Ensemble
}

// Uniform draws m points anew for each fit, uniformly in the box.
func Uniform(m int, src rand.Source) Placement { return &uniform{m: positive(m), rng: rand.New(src)} }

// Grid spans the box with a tensor grid of at most m points, as even in its sides as m allows.
func Grid(m int) Placement { return &grid{m: positive(m)} }

// Given uses the points z, wherever the particles are.
func Given(z sde.Ensemble) Placement {
	positive(z.Len())
	return given(z)
}

func positive(m int) int {
	if m < 1 {
		panic("score: no inducing points")
	}
	return m
}

type given sde.Ensemble

func (g given) Points(lo, _ []float64) sde.Ensemble {
	if len(g) != len(lo) {
		panic("score: inducing points and particles differ in dimension")
	}
	return sde.Ensemble(g)
}

type uniform struct {
	m   int
	rng *rand.Rand
	z   sde.Ensemble
}

func (u *uniform) Points(lo, hi []float64) sde.Ensemble {
	if u.z.Dim() != len(lo) {
		u.z = sde.NewEnsemble(len(lo), u.m)
	}
	for k, column := range u.z {
		for j := range column {
			column[j] = lo[k] + (hi[k]-lo[k])*u.rng.Float64()
		}
	}
	return u.z
}

type grid struct {
	m     int
	sides []int
	z     sde.Ensemble
}

func (g *grid) Points(lo, hi []float64) sde.Ensemble {
	if g.z.Dim() != len(lo) {
		g.layOut(len(lo))
	}
	stride := 1
	for k, side := range g.sides {
		first, spacing := (lo[k]+hi[k])/2, 0.0
		if side > 1 {
			first, spacing = lo[k], (hi[k]-lo[k])/float64(side-1)
		}
		for j := range g.z[k] {
			g.z[k][j] = first + spacing*float64(j/stride%side)
		}
		stride *= side
	}
	return g.z
}

// layOut lengthens the sides in turn while the grid fits in m points.
func (g *grid) layOut(dim int) {
	g.sides = make([]int, dim)
	for k := range g.sides {
		g.sides[k] = 1
	}
	total := 1
	for k := 0; total+total/g.sides[k] <= g.m; k = (k + 1) % dim {
		total += total / g.sides[k]
		g.sides[k]++
	}
	g.z = sde.NewEnsemble(dim, total)
}
