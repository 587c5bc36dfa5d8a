package study

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"fpflow/core/exact"
	"fpflow/core/sde"
)

// CoupledOU has −4 on the diagonal of its drift matrix, coupling off it, and unit noise.
// It starts at 0.5 in every coordinate.
func CoupledOU(dim int, coupling, std float64) exact.OU {
	a := mat.NewDense(dim, dim, slices.Repeat([]float64{coupling}, dim*dim))
	for k := range dim {
		a.Set(k, k, -4)
	}
	unit := mat.NewDiagDense(dim, slices.Repeat([]float64{1}, dim))
	return exact.OU{A: a, G: unit, Start: sde.Isotropic(std, slices.Repeat([]float64{0.5}, dim)...)}
}

// DoubleWell is the potential U = x⁴ − 2x².
func DoubleWell(x float64) float64 { return x * x * (x*x - 2) }

// DoubleWellForce is −U′ = 4x − 4x³.
func DoubleWellForce(dst sde.Ensemble, _ float64, x sde.Ensemble) {
	force := dst[0][:len(x[0])]
	for i, v := range x[0] {
		force[i] = 4 * v * (1 - v*v)
	}
}

// SineNoise is G = sin x, so that D = sin²x.
var SineNoise = sde.Noise{{Func: func(dst []float64, _ float64, x sde.Ensemble) {
	for i, v := range x[0] {
		dst[i] = math.Sin(v)
	}
}}}

// Lorenz is the drift of Lorenz63 with the parameters 10, 28 and 8/3.
func Lorenz(dst sde.Ensemble, _ float64, state sde.Ensemble) {
	n := state.Len()
	xs, ys, zs, dx, dy, dz := state[0], state[1][:n], state[2][:n], dst[0][:n], dst[1][:n], dst[2][:n]
	for i, x := range xs[:n] {
		y, z := ys[i], zs[i]
		dx[i], dy[i], dz[i] = 10*(y-x), x*(28-z)-y, x*y-8.0/3*z
	}
}

// Ladder returns the multiples of step up to last.
func Ladder(step, last int) (rungs []int) {
	for n := step; n <= last; n += step {
		rungs = append(rungs, n)
	}
	return rungs
}

// Ends returns the first and the last of a list, or its only member.
func Ends(list []int) []int { return slices.Compact([]int{list[0], list[len(list)-1]}) }
