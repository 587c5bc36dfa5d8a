package paths

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/core/montecarlo"
	"fpflow/core/sde"
)

// oscillator has varying noise that does not commute, and a cubic drift.
var oscillator = sde.Equation{
	Drift: field(func(_, _, y float64) float64 { return y }, func(t, x, y float64) float64 { return t - x*x*x - y }),
	Noise: sde.Noise{term(0, 0, func(_, _, y float64) float64 { return y / 4 }), {Row: 1, Source: 1, Value: 1}},
}

func TestEulerIsThatOfMonteCarlo(t *testing.T) {
	times := sde.Times(1, 0.3)
	got := sde.Isotropic(1, 0, 0).Sample(1300, rand.NewPCG(1, 1))
	want := got.Clone()
	require.NoError(t, montecarlo.EulerMaruyama{Step: 0.007, Seed: 5}.Integrate(t.Context(), oscillator, want, times, nil))
	require.NoError(t, Solver{Seed: 5, Workers: 2}.Euler(oscillator, 2, 0.007, times).Run(t.Context(), got, nil))
	require.Equal(t, want, got)
}

func TestWeakOrderIsTwo(t *testing.T) {
	// dX = Y dW₁, dY = X dW₂: the noise does not commute. From (1, 1), E[X²] = eᵗ.
	crossed := sde.Equation{Drift: field(constant(0), constant(0)), Noise: sde.Noise{
		term(0, 0, func(_, _, y float64) float64 { return y }), term(1, 1, func(_, x, _ float64) float64 { return x }),
	}}
	// dX = dW, dY = X⁴ dt: the drift is curved across the kick. From (0, 0), E[Y] = t³.
	curved := sde.Equation{Drift: field(constant(0), func(_, x, _ float64) float64 { return x * x * x * x }), Noise: sde.Additive(1)}
	for name, errorAt := range map[string]func(step float64) float64{
		"crossed": func(step float64) float64 {
			got, _ := meanOf(finish(t, atStep(crossed, 2, step, 1), point(1, 1), 1<<20), func(_, x, y float64) float64 { return (x*x + y*y) / 2 })
			return got - math.E
		},
		"curved": func(step float64) float64 {
			got, _ := meanOf(finish(t, atStep(curved, 2, step, 1), point(0, 0), 1<<20), func(_, _, y float64) float64 { return y })
			return got - 1
		},
	} {
		require.InDelta(t, 2, math.Log2(errorAt(0.5)/errorAt(0.25)), 0.5, name)
	}
}

func TestWorkersChangeNothing(t *testing.T) {
	eq := within(oscillator, sde.Range{Lower: sde.Side{Kind: sde.Reflecting, At: -1}, Upper: sde.Side{Kind: sde.Absorbing, At: 1.5}})
	var states []State
	for _, workers := range []int{1, 3} {
		plan, err := Solver{Workers: workers, Budget: 4e3}.Plan(t.Context(), eq, point(0, 3), sde.Times(3, 1))
		require.NoError(t, err)
		states = append(states, finish(t, plan, point(0, 3), 3000))
	}
	require.Equal(t, states[0], states[1])
}

func TestEveryTimeIsObserved(t *testing.T) {
	eq := additive(constant(1), 0)
	eq.Breaks = []float64{-1, 0.25, math.Nextafter(0.25, 1), 1, 2}
	for _, times := range [][]float64{{0}, {0, 1}, sde.Times(1, 1e-4)} {
		plan, err := Solver{}.Plan(t.Context(), eq, point(0), times)
		require.NoError(t, err)
		var seen []float64
		require.NoError(t, plan.Run(t.Context(), sde.Ensemble{{0}}, func(s State) error {
			require.InDelta(t, s.Time, s.X[0][0], 1e-12)
			seen = append(seen, s.Time)
			return nil
		}))
		require.Equal(t, times, seen)
	}
}

func TestBlowUpHasItsTime(t *testing.T) {
	eq := additive(func(_, x, _ float64) float64 { return x * x }, 1e-3)
	_, err := Solver{Budget: 1e4}.Plan(t.Context(), eq, point(1), []float64{0, 2})
	require.ErrorIs(t, err, sde.ErrNonFinite)
	failure, _ := errors.AsType[*sde.Error](err)
	require.InDelta(t, 1, failure.Time, 0.01)
}

func TestHopelessStiffness(t *testing.T) {
	eq := additive(func(_, x, _ float64) float64 { return -1e9 * x }, 1)
	_, err := Solver{Budget: 1e4}.Plan(t.Context(), eq, point(0), []float64{0, 1})
	require.ErrorIs(t, err, ErrStiff)
}

func TestUnsettledPlanSaysWhere(t *testing.T) {
	// The noise stops at a threshold, so the error falls only like √dt.
	eq := scalar(constant(0), func(_, x, _ float64) float64 { return indicator(x < 0.1) })
	overshot := formula(func(_, x, _ float64) float64 { return indicator(x > 0.1001) })
	solver := Solver{Budget: 1e4, Observables: []sde.Scalar{overshot.scalar}, Names: []string{"x", "overshot"}}
	plan, err := solver.Plan(t.Context(), eq, point(0), []float64{0, 1})
	require.NoError(t, err)
	require.False(t, plan.Settled)
	require.Regexp(t, `^at t = \S+, halving the step moves the .* of (x|overshot) by`, plan.Where)
}

func TestObservableTightensTheStep(t *testing.T) {
	// Noise that turns a point around a circle. Its law settles long before its radius stops drifting.
	eq := sde.Equation{
		Drift: field(func(_, x, _ float64) float64 { return -x / 2 }, func(_, _, y float64) float64 { return -y / 2 }),
		Noise: sde.Noise{term(0, 0, func(_, _, y float64) float64 { return -y }), term(1, 0, func(_, x, _ float64) float64 { return x })},
	}
	onCircle := formula(func(_, x, y float64) float64 { return indicator(math.Abs(x*x+y*y-1) < 0.001) })
	plan, err := Solver{Budget: testBudget, Observables: []sde.Scalar{onCircle.scalar}}.Plan(t.Context(), eq, point(1, 0), []float64{0, 0.5})
	require.NoError(t, err)
	share, _ := meanOf(finish(t, plan, point(1, 0), 1024), onCircle)
	require.Greater(t, share, 0.99)
}

func TestStopsWhenAsked(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := Solver{}.Plan(ctx, oscillator, point(0, 0), []float64{0, 1})
	require.ErrorIs(t, err, context.Canceled)

	plan, enough := atStep(oscillator, 2, 0.1, 1), errors.New("enough")
	require.ErrorIs(t, plan.Run(ctx, sde.NewEnsemble(2, 1), nil), context.Canceled)
	require.Equal(t, enough, plan.Run(t.Context(), sde.NewEnsemble(2, 1), func(State) error { return enough }))
}

// BenchmarkRun times a step of a path beside one of montecarlo.Weak2, and reports the work counted for it.
func BenchmarkRun(b *testing.B) {
	const dim, steps = 20, 100
	eq := sde.Equation{Drift: func(dst sde.Ensemble, _ float64, x sde.Ensemble) { dst.CopyFrom(x) }}
	for k := range dim {
		eq.Noise = append(eq.Noise, sde.Term{Row: k, Source: k, Func: func(dst []float64, _ float64, x sde.Ensemble) {
			copy(dst, x[(k+1)%dim])
		}})
	}
	plan := atStep(eq, dim, 0.1/steps, 0.1)
	start := sde.Isotropic(1, make([]float64, dim)...).Sample(blockSize, rand.NewPCG(1, 1))
	b.Run("paths", func(b *testing.B) {
		for b.Loop() {
			require.NoError(b, plan.Run(b.Context(), start.Clone(), nil))
		}
		b.ReportMetric(float64(b.Elapsed())/float64(b.N*steps*blockSize), "ns/step")
		b.ReportMetric(Solver{}.stepWork(&plan.system), "work/step")
	})
	b.Run("Weak2", func(b *testing.B) {
		for b.Loop() {
			require.NoError(b, montecarlo.Weak2{Step: plan.Step}.Integrate(b.Context(), eq, start.Clone(), plan.times, nil))
		}
		b.ReportMetric(float64(b.Elapsed())/float64(b.N*steps*blockSize), "ns/step")
	})
}
