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

	// At every particle: ω, which is 0 on a wall and 1 far from it, and its derivative.
	fade, slope []float64
}

func newWall(r sde.Range, coordinate, n int) *wall {
	lower, upper := r.At(0)
	return &wall{coordinate: coordinate, lower: lower, upper: upper, fade: make([]float64, n), slope: make([]float64, n)}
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

// measure sets ω for the particles x from index first on, in a cloud of the given std. Each side gives a factor.
func (w *wall) measure(x []float64, first int, std float64) {
	perLength := 1 / (fadeLength * std)
	for i, value := range x {
		below, belowSlope := ramp((value - w.lower) * perLength)
		above, aboveSlope := ramp((w.upper - value) * perLength)
		w.fade[first+i] = below * above
		w.slope[first+i] = (belowSlope*above - below*aboveSlope) * perLength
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
