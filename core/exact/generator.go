package exact

import (
	"gonum.org/v1/gonum/floats"

	"fpflow/core/sde"
)

// generator is the Fokker–Planck operator L on a grid. It moves mass between
// neighbouring cells by the flux J = fp − ½∂ₓ(Dp), and none through the walls.
type generator struct {
	eq             sde.Equation
	faces, centres sde.Ensemble // the faces are the inner edges
	perWidth       []float64    // 1 / the width of each cell
	perGap         []float64    // 1 / the distance between the centres beside each face

	// The flux through face i is right[i]·mass[i] − left[i]·mass[i+1].
	right, left []float64

	drift                                sde.Ensemble
	diffusion, amplitude, term, fraction []float64
}

func newGenerator(eq sde.Equation, edges []float64) *generator {
	n := len(edges) - 1
	cells := func() []float64 { return make([]float64, n) }
	g := &generator{
		eq: eq, faces: sde.Ensemble{edges[1:n]}, centres: sde.NewEnsemble(1, n), drift: sde.NewEnsemble(1, n-1),
		perWidth: cells(), perGap: cells(), right: cells(), left: cells(),
		diffusion: cells(), amplitude: cells(), term: cells(), fraction: cells(),
	}
	for i := range n {
		g.centres[0][i] = (edges[i] + edges[i+1]) / 2
		g.perWidth[i] = 1 / (edges[i+1] - edges[i])
	}
	for i := range n - 1 {
		g.perGap[i] = 2 / (edges[i+2] - edges[i])
	}
	return g
}

// setTime evaluates the rates at time t.
func (g *generator) setTime(t float64) {
	g.eq.Drift(g.drift, t, g.faces)
	g.setDiffusion(t)
	for i, f := range g.drift[0] {
		// Central differences, with p interpolated linearly to the face.
		share := (g.faces[0][i] - g.centres[0][i]) * g.perGap[i]
		right := 0.5*g.diffusion[i]*g.perGap[i] + f*(1-share)
		left := 0.5*g.diffusion[i+1]*g.perGap[i] - f*share
		// Where drift swamps diffusion, upwinding keeps the rates, and so the masses, positive.
		if right < 0 {
			right, left = 0, left-right
		} else if left < 0 {
			right, left = right-left, 0
		}
		g.right[i], g.left[i] = right*g.perWidth[i], left*g.perWidth[i+1]
	}
}

// setDiffusion evaluates D = Σⱼ Gⱼ² at the centres.
func (g *generator) setDiffusion(t float64) {
	clear(g.diffusion)
	for source := range g.eq.Noise.Sources() {
		clear(g.amplitude)
		for _, term := range g.eq.Noise {
			if term.Source == source {
				term.Eval(g.term, t, g.centres)
				floats.Add(g.amplitude, g.term)
			}
		}
		floats.Mul(g.amplitude, g.amplitude)
		floats.Add(g.diffusion, g.amplitude)
	}
}

// solve overwrites mass with (I − dt·L)⁻¹ mass, by tridiagonal elimination. The columns of
// that matrix sum to 1, which gives the pivots without a subtraction, however stiff L is.
func (g *generator) solve(mass []float64, dt float64) {
	const floor = 1e-200 // keeps the tails clear of slow subnormal arithmetic
	columnSum, inflow := 1.0, 0.0
	for i := range mass {
		right := dt * g.right[i]
		perPivot := 1 / (columnSum + right)
		mass[i] = (mass[i] + floor + inflow) * perPivot
		g.fraction[i] = dt * g.left[i] * perPivot
		columnSum, inflow = 1+columnSum*g.fraction[i], right*mass[i]
	}
	above := 0.0
	for i := len(mass) - 1; i >= 0; i-- {
		above = mass[i] + g.fraction[i]*above
		mass[i] = above
	}
}
