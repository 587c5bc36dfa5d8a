package solve

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"fpflow/core/flow"
	"fpflow/core/score"
	"fpflow/core/sde"
)

// sharesHeard solves an Ornstein–Uhlenbeck process with a single output interval, and returns the shares that each stage reported.
func sharesHeard(t *testing.T, std float64, o Options) map[string][]float64 {
	heard := map[string][]float64{}
	o.NoCheck, o.Workers = true, 2
	o.Progress = func(stage string, done, total int) { heard[stage] = append(heard[stage], float64(done)/float64(total)) }
	p := Problem{
		Equation: sde.Equation{Drift: sde.Linear(mat.NewDense(1, 1, []float64{-1})), Noise: sde.Additive(1)},
		Start:    sde.Gaussian{Mean: []float64{1}, Cov: mat.NewSymDense(1, []float64{std * std})}, Times: []float64{0, 1},
	}
	_, err := Solve(t.Context(), p, o)
	require.NoError(t, err)
	return heard
}

func requireSteady(t *testing.T, shares []float64, widestGap float64) {
	t.Helper()
	require.Zero(t, shares[0])
	require.InDelta(t, 1, shares[len(shares)-1], 0.01)
	for i, share := range shares[1:] {
		require.Greater(t, share, shares[i])
		require.LessOrEqual(t, share-shares[i], widestGap)
	}
}

func TestProgressMovesWithinAnOutputInterval(t *testing.T) {
	paper := flow.Euler{Step: 0.005, Estimator: &score.Sparse{Inducing: score.Grid(8), Lambda: score.PaperLambda}}
	for name, o := range map[string]Options{
		"paths in several blocks": {Method: MonteCarlo, Step: 0.005, Particles: 2000},
		"few of the paper's":      {Method: Paper, Flow: paper, Particles: 40},
		"auto":                    {Method: Auto, Particles: 300},
	} {
		t.Run(name, func(t *testing.T) { requireSteady(t, sharesHeard(t, 0.5, o)[solving], 0.06) })
	}
}

func TestProgressIgnoresTheScoutsOfAPointStart(t *testing.T) {
	shares := sharesHeard(t, 0, Options{Method: Auto, Particles: 300})[solving]
	requireSteady(t, shares, 0.06)
	late := slices.DeleteFunc(shares, func(share float64) bool { return share < 0.5 })
	require.GreaterOrEqual(t, len(late), 20, "the particles take ten steps or more in the second half, of several stages; the scouts take eight")
}

func TestProgressCoversTheTrialsOfTheStep(t *testing.T) {
	heard := sharesHeard(t, 0.5, Options{Method: MonteCarlo})
	first := heard[trying][:1+slices.Index(heard[trying], 1)]
	requireSteady(t, first, 0.5)
	require.Zero(t, heard[trying][len(first)], "the next trial starts again")
	requireSteady(t, heard[solving], 0.1)
}

func TestProgressIsTheShareOfTheTimeThatAllParticlesHaveCovered(t *testing.T) {
	var heard []int
	m := &meter{report: func(_ string, done, _ int) { heard = append(heard, done) }}
	watched := m.watch(resting(nil).Equation, []float64{2, 3, 6}, 10)
	for _, call := range []struct {
		time   float64
		points int
	}{{3, 65}, {2, 65}, {2.5, 65}, {5, 64}, {4, 10}, {7, 65}} { // only the first and the last two go further
		x := sde.NewEnsemble(1, call.points)
		watched.Drift(x, call.time, x)
	}
	require.Equal(t, []int{25000, 50000, 100000}, heard)
}
