package auto

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/core/sde"
)

func TestLegsEndAtBreaksAndKeepClearOfThem(t *testing.T) {
	breaks := []float64{-8, 2, 2, 6, 20}
	for name, want := range map[string]leg{
		"from no break":          {start: -2, end: 2, earliest: -2, latest: 2 - 4e-13},
		"from a break, twice in": {start: 2, end: 6, earliest: 2 + 4e-13, latest: 6 - 6e-13},
		"to the end":             {start: 6, end: 10, earliest: 6 + 6e-13, latest: 10},
	} {
		require.Equal(t, want, legFrom(want.start, 10, breaks), name)
	}
	l := legFrom(2, 6, breaks)
	require.Equal(t, []float64{2 + 4e-13, 3, 6 - 6e-13}, []float64{l.time(0), l.time(1), l.time(4)})
	require.Equal(t, 31.0, legFrom(20, 40, breaks).time(11))

	brief := legFrom(1, 2, []float64{1, 1 + 0x1p-48})
	require.Equal(t, []float64{1 + 0x1p-49, 1 + 0x1p-49}, []float64{brief.earliest, brief.latest})
}

// A run of length 5000 that needs a million attempts gains 1 in a window of 200.
func TestAStallIsShortStepsThatDoNotDouble(t *testing.T) {
	for name, c := range map[string]struct {
		gains []float64 // in each window
		want  int       // the attempt that is refused
	}{
		"just too slow":    {[]float64{9, 0.99}, 400},
		"just fast enough": {[]float64{9, 1, 1}, 0},
		"merely doubling":  {[]float64{0.125, 0.25}, 400},
		"more than that":   {[]float64{0.125, 0.26, 0.53, 0.5}, 800},
		"standing still":   {[]float64{0, 0}, 400},
	} {
		p, elapsed, refused := newPace(5000, 0), 0.0, 0
		for i := 0; i < 200*len(c.gains) && refused == 0; i++ {
			if i%200 == 0 {
				elapsed += c.gains[i/200]
			}
			p.work++
			if err := p.judge(elapsed); err != nil {
				require.Equal(t, ErrStalled, err)
				refused = i + 1
			}
		}
		require.Equal(t, c.want, refused, name)
	}
}

// spent returns the work at which a run is ended, on a budget of 128.
func spent(t *testing.T, span float64, elapsed func(work float64) float64) float64 {
	t.Helper()
	p := newPace(span, 128)
	for p.work < 150 {
		p.work++
		if err := p.judge(elapsed(p.work)); err != nil {
			require.Equal(t, ErrBudget, err)
			break
		}
	}
	return p.work
}

// At the work w, a steady pace of 1 forecasts 128 − w, and is given 2(128 − w)/w times that.
func TestAHopelessRunEndsEarly(t *testing.T) {
	steady := func(work float64) float64 { return work }
	require.Equal(t, 8.0, spent(t, 1e9, steady), "no sooner than at a sixteenth")
	for _, work := range []float64{8, 16, 32, 64} {
		reach := work + 2*(128-work)*(128-work)/work
		require.Equal(t, work, spent(t, reach+0.01, steady))
		require.Greater(t, spent(t, reach, steady), work)
	}
	require.Equal(t, 129.0, spent(t, 150, steady))
	require.Equal(t, 129.0, spent(t, 1e9, func(float64) float64 { return 0 }), "no pace, no forecast")
}

func TestARisingPaceIsTakenToGoOnRising(t *testing.T) {
	// The pace is 1 up to the work 4, and then rises once. What is left at 8 is 30 times the work since.
	for rise, growth := range map[float64]float64{1.5: 1, 1.51: math.Pow(1.51, 30)} {
		elapsed := func(work float64) float64 { return min(work, 4) + rise*max(0, work-4) }
		reach := elapsed(8) + 30*120*rise*growth
		require.Equal(t, 8.0, spent(t, 1.0001*reach, elapsed))
		require.Equal(t, 16.0, spent(t, 0.9999*reach, elapsed))
	}
}

// The budget must mean the same on every machine and in every release.
func TestTheCostOfAnEvaluation(t *testing.T) {
	const n, size = 100, 13 // 1, two coordinates and ten bumps
	const call, formula, features, fit, weights = 3000, 4 * n, 0.3 * n * size, 0.03 * (n + size) * size * size / 2, 0.8 * n * size
	for want, noise := range map[float64]sde.Noise{
		call + 2*formula:                              nil,
		call + 5*formula + features + fit:             mixing,
		call + 4*formula + features + 2*fit + weights: {{Value: 1}, varying(1, func(_, x, _ float64) float64 { return x })},
	} {
		require.InEpsilon(t, want, fitted(t, sde.Equation{Noise: noise}, cloud(n)).cost(), 1e-12)
	}
}
