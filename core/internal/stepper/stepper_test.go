package stepper

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/core/sde"
)

func TestMarchTakesTheFewestStepsThatAreShortEnough(t *testing.T) {
	for length, steps := range map[float64]int{1: 4, 1.00001: 5, 1 + 1e-9: 4, 0.9: 4, 0.25: 1, 1e-9: 1} {
		var got Interval
		require.NoError(t, March(t.Context(), sde.Ensemble{{0}}, []float64{2, 2 + length}, 0.25, nil, func(v Interval) error {
			got = v
			return nil
		}))
		require.Equal(t, steps, got.Steps, "length %g", length)
		require.Equal(t, 2.0, got.Time(0))
		require.InDelta(t, 2+length, got.Time(steps), 1e-15)
	}
}

func TestMarchObservesEachTimeUntilSomethingFails(t *testing.T) {
	stop := errors.New("stop")
	for name, c := range map[string]struct {
		secondInterval func(x sde.Ensemble, cancel func()) error
		stopAt         float64
		seen           []float64
		err            error
	}{
		"nothing":      {seen: []float64{1, 2, 4}},
		"the observer": {stopAt: 2, seen: []float64{1, 2}, err: stop},
		"a step":       {secondInterval: func(sde.Ensemble, func()) error { return stop }, seen: []float64{1, 2}, err: stop},
		"the context": {
			secondInterval: func(_ sde.Ensemble, cancel func()) error { cancel(); return nil },
			seen:           []float64{1, 2}, err: context.Canceled,
		},
		"the second variable": {
			secondInterval: func(x sde.Ensemble, _ func()) error { x[1][0] = math.NaN(); return nil },
			seen:           []float64{1, 2}, err: &sde.Error{Time: 4, Cause: sde.ErrNonFinite},
		},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		x := sde.Ensemble{{0}, {0}}
		var seen []float64
		observe := func(now float64, _ sde.Ensemble) error {
			seen = append(seen, now)
			if now == c.stopAt {
				return stop
			}
			return nil
		}
		err := March(ctx, x, []float64{1, 2, 4}, 0.5, observe, func(v Interval) error {
			if v.Start == 2 && c.secondInterval != nil {
				return c.secondInterval(x, cancel)
			}
			return nil
		})
		cancel()
		require.Equal(t, c.err, err, name)
		require.Equal(t, c.seen, seen, name)
	}
}

func TestMisusePanics(t *testing.T) {
	x, times := sde.Ensemble{{0}, {0}}, []float64{0, 1}
	require.NotPanics(t, func() { Check(sde.Noise{{Row: 0}, {Row: 1, Source: 5}}, x, times) })
	require.Equal(t, 2, Positions(sde.NewEnsemble(4, 1)))
	for name, misuse := range map[string]func(){
		"ragged columns":     func() { Check(nil, sde.Ensemble{{0}, {0, 1}}, times) },
		"no particles":       func() { Check(nil, sde.Ensemble{{}}, times) },
		"no times":           func() { Check(nil, x, nil) },
		"a row too far":      func() { Check(sde.Noise{{}, {Row: 2}}, x, times) },
		"a negative row":     func() { Check(sde.Noise{{Row: -1}}, x, times) },
		"a negative source":  func() { Check(sde.Noise{{Source: -1}}, x, times) },
		"a repeated time":    func() { Check(nil, x, []float64{0, 0}) },
		"a last time of NaN": func() { Check(nil, x, []float64{0, 1, math.NaN()}) },
		"a step of zero":     func() { _ = March(t.Context(), x, times[:1], 0, nil, nil) },
		"a velocity missing": func() { Positions(sde.NewEnsemble(3, 1)) },
	} {
		require.Panics(t, misuse, name)
	}
}
