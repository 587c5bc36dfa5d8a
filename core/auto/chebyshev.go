package auto

import (
	"math"

	"fpflow/core/internal/simd"
)

// mostStages bounds a Chebyshev step, whose rounding errors grow with their square.
const mostStages = 100

// longestChebyshev returns the longest stable step: s stages cover rates up to 0.65 s²/h.
func (r *run) longestChebyshev() float64 { return 0.64 * mostStages * mostStages / r.radius }

// chebyshev is the second-order Runge–Kutta–Chebyshev step of Sommeijer, Shampine and
// Verwer (1998). Diffusion makes the flow stiff, and here the cost grows only with
// the square root of that. It steps from x to next, and returns the norm of the local error.
func (r *run) chebyshev(h float64) (float64, error) {
	count := max(2, 1+int(math.Sqrt(1+1.54*h*r.radius)))
	// Chebyshev's polynomials and two of their derivatives, a little to the right of 1.
	var value, slope, curve, b [mostStages + 2]float64
	w0 := 1 + 2.0/13/float64(count*count)
	value[0], value[1], slope[1] = 1, w0, 1
	for j := 2; j <= count; j++ {
		value[j] = 2*w0*value[j-1] - value[j-2]
		slope[j] = 2*w0*slope[j-1] - slope[j-2] + 2*value[j-1]
		curve[j] = 2*w0*curve[j-1] - curve[j-2] + 4*slope[j-1]
		b[j] = curve[j] / (slope[j] * slope[j])
	}
	b[0], b[1] = b[2], b[2]
	w1 := slope[count] / curve[count]

	// Slopes 1 and 2 hold the displacements of the last two stages.
	const latest, earlier, last = 1, 2, stages - 1
	r.combine(r.slopes[latest], h, [stages]float64{b[1] * w1})
	r.combine(r.slopes[earlier], 0, [stages]float64{})
	for j := 1; ; j++ {
		r.next.CopyFrom(r.x)
		simd.AddScaledRows(r.next, 1, r.slopes[latest])
		if err := r.slope(r.slopes[last], b[j]*w1*slope[j]*h, r.next); err != nil {
			return 0, err
		}
		if j == count {
			break
		}
		gain := 2 * b[j+1] / b[j]
		r.combine(r.spare, 1, [stages]float64{
			0: -(1 - b[j]*value[j]) * gain * w1 * h, latest: gain * w0, earlier: -b[j+1] / b[j-1], last: gain * w1 * h,
		})
		r.slopes[latest], r.slopes[earlier], r.spare = r.spare, r.slopes[latest], r.slopes[earlier]
	}
	r.combine(r.spare, 1, [stages]float64{0: 0.4 * h, latest: -0.8, last: 0.4 * h})
	return r.frame.norm(r.spare), nil
}

// measureRadius finds the largest rate in the flow by power iteration, from the mode last found.
func (r *run) measureRadius() {
	const iterations, nudge, margin = 3, 1e-6, 1.2
	for range iterations {
		r.next.CopyFrom(r.x)
		simd.AddScaledRows(r.next, nudge/r.frame.norm(r.mode), r.mode)
		if r.slope(r.spare, 0, r.next) != nil {
			return
		}
		simd.AddScaledRows(r.spare, -1, r.slopes[0])
		rate := r.frame.norm(r.spare) / nudge
		if !(rate > 0 && rate <= math.MaxFloat64) {
			return
		}
		r.radius, r.mode, r.spare = margin*rate, r.spare, r.mode
	}
}
