package auto

import (
	"context"
	"math"
	"slices"

	"fpflow/core/internal/simd"
	"fpflow/core/montecarlo"
	"fpflow/core/sde"
)

const (
	// seedWidth is the share of its coming spread that a flat coordinate is given at once.
	// It adds 1e-8 to the variance, relatively.
	seedWidth = 1e-4
	// These are multiples of the spread under which a coordinate counts as flat.
	leastSeed   = 10  // the width given, so that the coordinate does not fall flat again
	leastComing = 100 // the coming spread that is worth it, and is surely no rounding
)

// pilotSteps is the number of steps in which random paths cross a horizon.
const pilotSteps = 8

// horizon is a time, and two lengths of time after it: to about the next output, and to the next break or the end.
type horizon struct{ now, soon, rest float64 }

// spread fits the frame to x. First it gives a sliver of width to the flat coordinates that noise will
// reach, as from a point start: particles that coincide have one velocity, and no flow could part them.
func (f *field) spread(ctx context.Context, x sde.Ensemble, ahead horizon) error {
	if err := f.renew(x); err != nil {
		return err
	}
	if len(f.eq.Noise) == 0 || f.frame.directions() == x.Dim() {
		return nil
	}
	var normal sde.Ensemble
	var widened []int
	for k, coming := range f.comingSpread(ctx, ahead) {
		floor := f.frame.floor(k)
		if !f.frame.flat(k) || coming <= leastComing*floor {
			continue
		}
		if normal == nil {
			normal = standardised(normalQuantiles(x.Len()), x.Dim(), 0)
		}
		f.widen(x, k, max(seedWidth*coming, leastSeed*floor), normal[k])
		widened = append(widened, k)
	}
	if err := f.renew(x); err != nil {
		return err
	}
	if slices.ContainsFunc(widened, f.frame.flat) { // there are fewer particles than dimensions
		return sde.ErrCollapsed
	}
	return nil
}

func (f *field) widen(x sde.Ensemble, k int, width float64, normal []float64) {
	w := f.chart.wallOf(k)
	if w == nil {
		simd.AddScaled(x[k], width, normal)
		return
	}
	for i, inside := range f.chart.inside[k] {
		x[k][i] = w.scatter(inside, width, normal[i])
	}
}

// comingSpread returns the std that each coordinate will soon have, or its first if that comes
// later. A few random paths find it, over horizons that double. A std that leaps is unstable,
// in the equation or in these steps, and is taken from before the leap.
func (f *field) comingSpread(ctx context.Context, ahead horizon) []float64 {
	const (
		doublings = 20 // from the first horizon to soon
		leap      = 16 // diffusion grows by √2 in a doubling, and by 2 more for each integration
	)
	pilot := f.sample()
	stds, settled := make([]float64, len(pilot)), make([]bool, len(pilot))
	from, to := 0.0, min(ahead.soon, ahead.rest)/(1<<doublings)
	for seed := uint64(0); from < ahead.rest && slices.Contains(settled, false); seed += pilotSteps {
		if f.wander(ctx, pilot, ahead.now+from, ahead.now+to, seed) != nil {
			break
		}
		for k, column := range pilot {
			std, floor := simd.Summarise(column).Std, f.frame.floor(k)
			switch {
			case settled[k]:
			case stds[k] > leastComing*floor && std > leap*stds[k]:
				settled[k] = true
			default:
				stds[k], settled[k] = std, to >= ahead.soon && seedWidth*std > leastSeed*floor
			}
		}
		from, to = to, math.Min(2*to, ahead.rest)
	}
	return stds
}

// wander moves random paths from one time to another. They are mirrored at
// walls, but not wrapped: across the seam, a std would be no measure of a width.
func (f *field) wander(ctx context.Context, x sde.Ensemble, from, to float64, seed uint64) error {
	free, step := sde.Equation{Drift: f.eq.Drift, Noise: f.eq.Noise}, (to-from)/pilotSteps
	for i := range uint64(pilotSteps) {
		times := []float64{from + float64(i)*step, from + float64(i+1)*step}
		if times[1] == times[0] { // by rounding
			continue
		}
		if err := (montecarlo.EulerMaruyama{Step: to - from, Seed: seed + i}).Integrate(ctx, free, x, times, nil); err != nil {
			return err
		}
		for _, w := range f.chart.walls {
			w.fold(x[w.coordinate], x[w.coordinate])
		}
	}
	return nil
}
