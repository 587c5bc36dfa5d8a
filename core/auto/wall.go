package auto

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"fpflow/core/sde"
)

// fadeLength is how far a wall is felt, in stds. The bumps would not
// resolve a shorter reach, and a longer one hides the corners from the fit.
const fadeLength = 1.5

// wall is the one or two reflecting sides of a coordinate.
type wall struct {
	coordinate   int
	lower, upper float64 // a free side is infinite

	// The distances over which ω and τ rise from 0 on a side to 1. Those of τ are for the lower and the upper.
	fadeReach float64
	testReach [2]float64
	// At every particle: ω, which stops the velocity, τ, by which test functions vanish, and τ′.
	fade, test, slope []float64
}

func newWall(r sde.Range, coordinate, n int) *wall {
	w := &wall{coordinate: coordinate, fade: make([]float64, n), test: make([]float64, n), slope: make([]float64, n)}
	w.lower, w.upper = r.At(0)
	return w
}

// fold sets dst to the images of x between the walls.
func (w *wall) fold(dst, x []float64) {
	copy(dst, x)
	for i, value := range x {
		if w.beyond(value) {
			dst[i], _ = w.mirror(value)
		}
	}
}

// unfold turns the velocities v of the images of x into those of x.
func (w *wall) unfold(v, x []float64) {
	for i, value := range x {
		if !w.beyond(value) {
			continue
		}
		if _, reversed := w.mirror(value); reversed {
			v[i] = -v[i]
		}
	}
}

func (w *wall) beyond(x float64) bool { return x < w.lower || x > w.upper }

// mirror returns the image of a point beyond the walls, and whether that is reversed.
func (w *wall) mirror(x float64) (image float64, reversed bool) {
	width, near, inward, beyond := w.upper-w.lower, w.lower, 1.0, w.lower-x
	if x > w.upper {
		near, inward, beyond = w.upper, -1, x-w.upper
	}
	beyond = math.Mod(beyond, 2*width)
	reversed = beyond <= width
	if !reversed { // it has met the far wall too
		beyond = 2*width - beyond
	}
	return min(max(near+inward*beyond, w.lower), w.upper), reversed
}

// adapt sets the reaches for a cloud of the given std. It overwrites sample, which has a few of the particles.
//
// Where the noise dies away towards a side, so does the term that τ is there to remove. Then τ must rise
// sooner, or particles on the wall would be lost to the fit, with neither τ nor D τ′ to show them.
func (w *wall) adapt(std float64, noise sde.Noise, t float64, sample sde.Ensemble) {
	const (
		quiet      = 0.5  // D on a side, over its mean in the cloud, under which the reach shrinks in proportion
		leastShare = 1e-9 // of the reach, which keeps τ′ finite
	)

	w.fadeReach = fadeLength * std
	typical := meanVariance(noise, w.coordinate, t, sample)
	for side, at := range [...]float64{w.lower, w.upper} {
		w.testReach[side] = w.fadeReach
		if math.IsInf(at, 0) {
			continue
		}
		for i := range sample[w.coordinate] {
			sample[w.coordinate][i] = at
		}
		if share := meanVariance(noise, w.coordinate, t, sample) / (quiet * typical); share < 1 {
			w.testReach[side] *= max(share, leastShare)
		}
	}
}

// measure sets ω, τ and τ′ for the particles x from index first on. Each side gives a factor.
func (w *wall) measure(x []float64, first int) {
	perFade, perLower, perUpper := 1/w.fadeReach, 1/w.testReach[0], 1/w.testReach[1]
	for i, value := range x {
		below, _ := ramp((value - w.lower) * perFade)
		above, _ := ramp((w.upper - value) * perFade)
		w.fade[first+i] = below * above

		below, belowSlope := ramp((value - w.lower) * perLower)
		above, aboveSlope := ramp((w.upper - value) * perUpper)
		w.test[first+i] = below * above
		w.slope[first+i] = belowSlope*perLower*above - below*aboveSlope*perUpper
	}
}

// ramp is 1 − (1 − u)⁴, which rises smoothly to 1 and stays there. So a far wall changes nothing.
func ramp(u float64) (value, slope float64) {
	if u >= 1 {
		return 1, 0
	}
	cube := (1 - u) * (1 - u) * (1 - u)
	return 1 - cube*(1-u), 4 * cube
}

// scatter returns the point that the normal law around x, cut off by the walls, has at the rank of the standard normal z.
func (w *wall) scatter(x, std, z float64) float64 {
	law := distuv.Normal{Mu: x, Sigma: std}
	below, above := law.CDF(w.lower), law.CDF(w.upper)
	return law.Quantile(below + distuv.UnitNormal.CDF(z)*(above-below))
}
