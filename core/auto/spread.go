package auto

import (
	"context"
	"math"
	"slices"

	"fpflow/core/internal/simd"
	"fpflow/core/montecarlo"
	"fpflow/core/sde"
)

// seedWidth is the share of its coming spread that a flat coordinate is given at once.
// It adds 1e-8 to the variance, relatively.
const seedWidth = 1e-4

// spread gives a sliver of width to the flat coordinates that noise will reach, as from
// a point start: particles that coincide have one velocity, and no flow could part them.
func (r *run) spread(ctx context.Context) error {
	if err := r.renew(r.x); err != nil || len(r.Noise) == 0 || r.frame.rank == r.x.Dim() {
		return err
	}
	var normal sde.Ensemble
	widened := make([]bool, r.x.Dim())
	for k, coming := range r.comingSpread(ctx) {
		if floor := r.frame.floor(k); !r.frame.used[k] && coming > 100*floor {
			if normal == nil {
				normal = Start(sde.Isotropic(1, make([]float64, r.x.Dim())...), r.x.Len(), 0)
			}
			simd.AddScaled(r.x[k], max(seedWidth*coming, 10*floor), normal[k])
			widened[k] = true
		}
	}
	if err := r.renew(r.x); err != nil {
		return err
	}
	for k, used := range r.frame.used {
		if widened[k] && !used { // there are fewer particles than dimensions
			return sde.ErrCollapsed
		}
	}
	return nil
}

// comingSpread returns each coordinate's std about one output interval from now, or when
// it first has one. A few random paths find it, over horizons that double. A std that
// leaps is unstable, in the equation or in these steps, and is taken from before the leap.
func (r *run) comingSpread(ctx context.Context) []float64 {
	const paths, steps, leap = 64, 8, 16
	pilot := sde.NewEnsemble(r.x.Dim(), paths)
	for j, i := range slices.Repeat(scattered(r.x.Len(), paths), paths)[:paths] {
		for k := range pilot {
			pilot[k][j] = r.x[k][i]
		}
	}
	stds, settled := make([]float64, len(pilot)), make([]bool, len(pilot))
	now, rest := r.origin+r.now, r.span-r.now
	for from, to := 0.0, min(r.interval, rest)/(1<<20); from < rest && slices.Contains(settled, false); from, to = to, min(2*to, rest) {
		scheme := montecarlo.EulerMaruyama{Step: (to - from) / steps, Seed: uint64(math.Round(64 + math.Log2(to/r.interval)))}
		if now+to > now+from && scheme.Integrate(ctx, r.Equation, pilot, []float64{now + from, now + to}, nil) != nil {
			break
		}
		for k, column := range pilot {
			std, floor := simd.Summarise(column).Std, r.frame.floor(k)
			if settled[k] = settled[k] || stds[k] > 100*floor && std > leap*stds[k]; !settled[k] {
				stds[k], settled[k] = std, to >= r.interval && seedWidth*std > 10*floor
			}
		}
	}
	return stds
}
