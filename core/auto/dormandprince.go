package auto

import (
	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

// The Runge–Kutta pair of Dormand and Prince, of orders 5 and 4. The last stage is
// taken at the result, and serves as the first of the next step.
const stages = 7

var (
	nodes   = [stages]float64{0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1}
	tableau = [stages][]float64{
		{},
		{1.0 / 5},
		{3.0 / 40, 9.0 / 40},
		{44.0 / 45, -56.0 / 15, 32.0 / 9},
		{19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
		{9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
		{35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84},
	}
	errorWeights = []float64{71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40}
	// quarticWeights raise Hermite's cubic through the ends of a step to order 4.
	quarticWeights = [stages]float64{
		-12715105075.0 / 11282082432, 0, 87487479700.0 / 32700410799, -10690763975.0 / 1880347072,
		701980252875.0 / 199316789632, -1453857185.0 / 822651844, 69997945.0 / 29380423,
	}
)

// denseWeights returns the weights of the stages that reach the fraction θ of a step.
func denseWeights(theta float64) []float64 {
	rest := 1 - theta
	weights := make([]float64, stages)
	for s, b := range tableau[stages-1] {
		weights[s] = theta * theta * (3 - 2*theta) * b
	}
	for s, q := range quarticWeights {
		weights[s] += theta * theta * rest * rest * q
	}
	weights[0] += theta * rest * rest
	weights[stages-1] -= theta * theta * rest
	return weights
}

// combine sets dst = base + h Σₛ weights[s]·slopes[s]. A nil base is zero.
func combine(dst, base sde.Ensemble, h float64, weights []float64, slopes []sde.Ensemble) {
	const stretch = 2048 // values that stay in cache through the sum
	for k, column := range dst {
		for lo := 0; lo < len(column); lo += stretch {
			part := column[lo:min(lo+stretch, len(column))]
			clear(part)
			for s, weight := range weights {
				if weight != 0 {
					simd.AddScaled(part, h*weight, slopes[s][k][lo:])
				}
			}
			if base != nil {
				simd.AddScaled(part, 1, base[k][lo:])
			}
		}
	}
}
