package auto

import "fpflow/core/internal/simd"

// The Runge–Kutta pair of Dormand and Prince, of orders 5 and 4. The last stage is
// taken at the result, and serves as the first of the next step.
const stages = 7

var (
	nodes   = [stages]float64{0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1}
	tableau = [stages][stages]float64{
		{},
		{1.0 / 5},
		{3.0 / 40, 9.0 / 40},
		{44.0 / 45, -56.0 / 15, 32.0 / 9},
		{19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
		{9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
		{35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84},
	}
	errorWeights = [stages]float64{71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40}
	// quarticWeights raise Hermite's cubic through the ends of a step to order 4.
	quarticWeights = [stages]float64{
		-12715105075.0 / 11282082432, 0, 87487479700.0 / 32700410799, -10690763975.0 / 1880347072,
		701980252875.0 / 199316789632, -1453857185.0 / 822651844, 69997945.0 / 29380423,
	}
)

// dormandPrince steps from x to next, and returns the norm of the local error.
func (r *run) dormandPrince(h float64) (float64, error) {
	for s := 1; s < stages; s++ {
		r.combine(r.next, h, tableau[s])
		simd.AddScaledRows(r.next, 1, r.x)
		if err := r.slope(r.slopes[s], nodes[s]*h, r.next); err != nil {
			return 0, err
		}
	}
	r.combine(r.spare, h, errorWeights)
	return r.frame.norm(r.spare), nil
}

// stiffness estimates the largest rate in the flow, from the last two stages, which share a time.
func (r *run) stiffness(h float64) float64 {
	apart := tableau[stages-1]
	for s, weight := range tableau[stages-2] {
		apart[s] -= weight
	}
	r.combine(r.mode, h, apart)
	r.combine(r.spare, 1, [stages]float64{stages - 2: -1, stages - 1: 1})
	return r.frame.norm(r.spare) / r.frame.norm(r.mode)
}
