package paths

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/internal/simd"
	"fpflow/core/internal/wiener"
	"fpflow/core/sde"
)

// Both schemes write to w.end where the step would end if there were no boundaries.

// eulerMaruyama steps X + f h + G √h ξ.
func (w *walker) eulerMaruyama(x, xi sde.Ensemble, s span) {
	t := s.start
	if len(w.Breaks) > 0 {
		t, _ = s.inside()
	}
	w.Drift(w.slopes[0], t, x)
	wiener.Amplitudes(w.walls.amplitudes, w.Noise, t, x)
	for k := range x {
		sum(w.end[k], x[k], s.length, w.slopes[0][k])
	}
	wiener.Add(w.end, w.Noise, w.walls.amplitudes, math.Sqrt(s.length), xi)
}

// rungeKutta is the classical method for the drift, with the noise as a kick K at its middle:
//
//	k₁ = f(X),  k₂ = f(X + ½h k₁),  k₃ = f(X + ½h k₂ + K),  k₄ = f(X + h k₃ + K),
//	X + K + h (k₁ + 2k₂ + 2k₃ + k₄)/6.
//
// Its weak order is 2, and 4 where the noise is weak.
func (w *walker) rungeKutta(x, xi sde.Ensemble, s span, depth int) {
	h, k1, k2, k3, k4 := s.length, w.slopes[0], w.slopes[1], w.slopes[2], w.slopes[3]
	first, last := s.inside()
	w.Drift(k1, first, x)
	w.Drift(k2, s.middle(), w.stage(x, h/2, k1))
	for k := range x {
		sum(w.free[k], x[k], h/2, k2[k])
	}
	w.Drift(k3, s.middle(), w.kick(xi, s, depth))
	for k := range x {
		sum(w.end[k], w.free[k], -h/2, k2[k])
	}
	w.Drift(k4, last, w.stage(w.end, h, k3))
	for k := range x {
		if w.noisy[k] {
			w.flagSteep(k, x[k], h, depth)
		}
		outer, inner := k1[k], k2[k]
		simd.AddScaled(outer, 1, k4[k])
		simd.AddScaled(inner, 1, k3[k])
		simd.AddScaled(w.end[k], h/6, outer)
		simd.AddScaled(w.end[k], h/3, inner)
		simd.AddScaled(outer, -1, inner)
		w.flagUnstable(k, x[k], outer, h)
	}
	for _, e := range w.edges {
		e.clamp(w.end[e.row])
	}
}

// stage returns x + h·slope, brought inside the boundaries.
func (w *walker) stage(x sde.Ensemble, h float64, slope sde.Ensemble) sde.Ensemble {
	for k := range x {
		sum(w.point[k], x[k], h, slope[k])
		w.confine(k)
	}
	return w.point
}

// confine brings coordinate k of w.point to where the coefficients may be evaluated.
func (w *walker) confine(k int) {
	for _, e := range w.edges {
		if e.row == k {
			e.clamp(w.point[k])
		}
	}
	w.walls.fold(k, w.point[k])
}

// A path is on a steep slope if the kick changes its drift by this share of a kick in each
// step, and by so many times as much as it does for the average path.
const steepShare, steepRarity = 0.5, 8

// flagSteep looks at k₃ − k₂ of coordinate k, to find the few paths that meet a hard wall or a pole.
func (w *walker) flagSteep(k int, x []float64, h float64, depth int) {
	change := w.point[k]
	if depth == 0 {
		sum(change, w.end[k], -1, x)
		w.steepest[k] = steepShare * simd.Summarise(change).Std
	}
	sum(change, w.slopes[2][k], -1, w.slopes[1][k])
	// The limit on the move h·change is in proportion to the kick, which halving divides by √2.
	scale := float64(w.leniency) / h / math.Sqrt(float64(int(1)<<depth))
	if all := simd.Summarise(change); max(all.Max, -all.Min) <= scale*w.steepest[k] {
		return
	}
	if depth == 0 {
		w.steepest[k] = max(w.steepest[k], steepRarity*h*floats.Norm(change, 1)/float64(len(x)))
	}
	for i, value := range change {
		if math.Abs(value) > scale*w.steepest[k] {
			w.flag(i, steep)
		}
	}
}

// stageTolerance is the share of a coordinate's extent by which the stages may disagree.
// It is only a net for the rare path that meets a steep wall: accuracy is the pilot's concern.
const stageTolerance = 0.2

// flagUnstable looks at the bend k₁ − k₂ − k₃ + k₄ of coordinate k. Times h it is of order h³
// while the step is stable, and grows without limit once it is not.
func (w *walker) flagUnstable(k int, x, bend []float64, h float64) {
	e := extent{width: math.MaxFloat64}
	if w.extents != nil && w.extents[k].width > 0 {
		e = w.extents[k]
	}
	tolerance := stageTolerance * float64(w.leniency*w.leniency)
	end := w.end[k]
	if all := simd.Summarise(bend); h*max(all.Max, -all.Min) <= tolerance*e.width && finite(all.Mean) && w.end[k:k+1].Finite() {
		return
	}
	for i := range bend {
		if !finite(end[i] * end[i]) {
			w.flag(i, overflows)
		} else if h*math.Abs(bend[i]) > tolerance*(e.width+math.Abs(x[i]-e.centre)) {
			w.flag(i, unstable)
		}
	}
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
