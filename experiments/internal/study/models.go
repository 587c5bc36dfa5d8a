package study

import (
	"slices"

	"fpflow/core/sde"
)

// DoubleWell is the potential U = x⁴ − 2x².
func DoubleWell(x float64) float64 { return x * x * (x*x - 2) }

// DoubleWellForce is −U′ = 4x − 4x³.
func DoubleWellForce(dst sde.Ensemble, _ float64, x sde.Ensemble) {
	force := dst[0][:len(x[0])]
	for i, v := range x[0] {
		force[i] = 4 * v * (1 - v*v)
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
