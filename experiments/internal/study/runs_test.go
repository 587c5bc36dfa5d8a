package study_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fpflow/core/score"
	"fpflow/core/sde"
	"fpflow/experiments/internal/labtest"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// The claims pair D with S by repetition, and take different N for independent.
func TestRunsShareAStartOnlyWithinOneNAndRepetition(t *testing.T) {
	var spy labtest.Spy
	starts := map[float64][]study.Trial{}
	labtest.Run(t, func(p *lab.Plan) {
		system := spy.On(study.New(p, study.System{Variables: []string{"x"}, Start: sde.Isotropic(1, 0), End: 1, Step: 0.1}))
		system.Compare("sweep", []int{10, 20}, []int{3, 4}, 2, func(r study.Run) []study.Probe {
			return []study.Probe{{Times: []float64{0}, Observe: func(_ int, x sde.Ensemble) error {
				assert.Equal(t, r.N, x.Len())
				starts[x[0][0]] = append(starts[x[0][0]], r.Trial)
				return nil
			}}}
		})
	})
	require.Len(t, starts, 2*2)
	for _, trials := range starts {
		n, rep := trials[0].N, trials[0].Rep
		assert.Contains(t, []int{1, 2}, rep)
		assert.ElementsMatch(t, []study.Trial{
			{Method: study.Stochastic, N: n, Rep: rep},
			{Method: study.Deterministic, N: n, M: 3, Rep: rep},
			{Method: study.Deterministic, N: n, M: 4, Rep: rep},
		}, trials)
	}
	seeds := map[uint64]bool{}
	for _, r := range spy.Runs {
		seeds[r.Seed()] = true
	}
	assert.Len(t, seeds, len(spy.Runs), "no two runs have the same noise")
}

func TestTheEstimatorHasTheSystemsSettings(t *testing.T) {
	x := sde.Ensemble{{-1, -1, 1, 1, 0, 0, 0, 0}, {0, 0, 0, 0, -3, 3, -3, 3}}
	fit := func(e score.Estimator) sde.Ensemble {
		estimate := x.Clone()
		require.NoError(t, e.Fit(estimate, x))
		return estimate
	}
	r := scripted(t, nil)
	r.Grid, r.M, r.Lambda = true, 9, 0.3
	expected := func(l ...float64) sde.Ensemble {
		return fit(&score.Sparse{Inducing: score.Grid(9), Lambda: 0.3, LengthScale: l})
	}
	const std = 0.7071067811865476 // that of the second coordinate is three times as large
	assert.InDeltaSlice(t, expected(2*std, 6*std)[1], fit(r.Estimator(""))[1], 1e-9)
	r.LengthScale = 0.8
	assert.InDeltaSlice(t, expected(0.8)[1], fit(r.Estimator(""))[1], 1e-9)
	r.Stds = 3
	assert.InDeltaSlice(t, expected(3*std, 9*std)[1], fit(r.Estimator(""))[1], 1e-9)
}

func TestTimesFallOnSteps(t *testing.T) {
	s := scripted(t, nil).System
	assert.InDeltaSlice(t, []float64{0, 0.3, 0.6, 0.9, 1}, s.Every(0.26), 1e-12)
	assert.Len(t, s.Every(0.001), 11)
	assert.Equal(t, 2.3, s.Until(2.26).End)
	assert.Equal(t, []float64{0.1, 0.3, 1}, s.SetSnapshots([]float64{0.001, 0.26, 4, 5}))
}

func TestTheLimitsOnStepsAndSnapshots(t *testing.T) {
	steps := func(end float64) error {
		return labtest.Refusal(func(p *lab.Plan) { study.RequireSteps(p, end, 1) })
	}
	assert.NoError(t, steps(10))
	assert.NoError(t, steps(1e6))
	assert.ErrorContains(t, steps(9), "there must be 10 to 1000000")
	assert.ErrorContains(t, steps(1e6+1), "there must be 10 to 1000000")

	plan := func(p *lab.Plan) { study.New(p, study.System{End: 1, Step: 0.1}).SetSnapshots([]float64{0.5, 0.6}) }
	assert.NoError(t, labtest.Refusal(plan, "snapshots=0.1,0.2,1.04"))
	assert.ErrorContains(t, labtest.Refusal(plan, "snapshots=0.1,1.06"), "after the end")
	assert.ErrorContains(t, labtest.Refusal(plan, "snapshots=0.1,0.2,0.3,0.4"), "room for 3")
}

func TestListsOfSizes(t *testing.T) {
	assert.Equal(t, []int{50, 100, 150}, study.Ladder(50, 150))
	assert.Equal(t, []int{50, 150}, study.Ends([]int{50, 100, 150}))
	assert.Equal(t, []int{50}, study.Ends([]int{50}))
	assert.True(t, study.Trial{Method: study.Stochastic, N: 5}.Has(5, 9))
	assert.False(t, study.Trial{Method: study.Stochastic, N: 6}.Has(5, 9))
	assert.False(t, study.Trial{Method: study.Deterministic, N: 5, M: 8}.Has(5, 9))
}

func TestProbesThatShareATimeAllSeeItUntilOneFails(t *testing.T) {
	var seen []string
	full := errors.New("full")
	probe := func(name string, err error, times ...float64) study.Probe {
		return study.Probe{Times: times, Observe: func(i int, _ sde.Ensemble) error {
			seen = append(seen, fmt.Sprint(name, i))
			return err
		}}
	}
	err := scripted(t, nil).Simulate(probe("a", nil, 0, 0.5, 1), probe("b", nil, 0.5), probe("c", full, 0.5))
	require.ErrorIs(t, err, full)
	assert.Equal(t, []string{"a0", "a1", "b0", "c0"}, seen)
}
