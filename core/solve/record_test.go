package solve

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"fpflow/core/auto"
	"fpflow/core/density"
	"fpflow/core/grid"
	"fpflow/core/metric"
	"fpflow/core/paths"
	"fpflow/core/sde"
)

func recorderOf(p Problem, o Options, stage string) *recorder {
	task := newTask(p, o)
	return task.newRecorder(new(attempt), job{stage: stage, times: p.Times})
}

// measured returns the frame of the points x.
func measured(p Problem, x sde.Ensemble) Frame {
	return recorderOf(p, Options{}, solving).measure(0, x)
}

func TestAFrameDescribesEachVariable(t *testing.T) {
	const n = 101
	x := skewed(n)
	p := resting(x, 0, 1)
	p.Equation.Domain = sde.Domain{{}, {Lower: sde.Side{Kind: sde.Reflecting}}}
	p.Observables = []Observable{ofLast("one", func(float64) float64 { return 1 }), ofLast("twice", func(z float64) float64 { return 2 * z })}
	f := measured(p, x)
	for k, column := range x {
		require.Equal(t, metric.CumulantsOf(column), f.Cumulants[k])
		require.Equal(t, slices.Sorted(slices.Values(column))[n/2], f.Quantiles[k][3])
	}
	require.Equal(t, density.FromPoints(x[1], 0, math.Inf(1)), f.Marginals[1])
	covariance := func(j, k int) float64 { return stat.Covariance(x[j], x[k], nil) * (n - 1) / n }
	require.InDeltaSlice(t, []float64{covariance(0, 1), covariance(0, 2), covariance(1, 2)}, f.Covariances, 1e-12)
	require.InDeltaSlice(t, []float64{1, 2 * stat.Mean(x[2], nil)}, f.Means, 1e-12)
	require.InEpsilon(t, 2*f.Cumulants[2].Std, f.observables[1].spread, 1e-12)
	require.Equal(t, density.Pair(x[0], x[1], f.Marginals[0], f.Marginals[1]), *f.Joint)
	require.Equal(t, make([]metric.Cumulants, 3), f.Errors)
	require.Equal(t, 1.0, f.Survival)
	require.Nil(t, f.Exits)
	require.NotNil(t, measured(resting(x[:2], 0, 1), x[:2]).Joint)
	require.Nil(t, measured(resting(x[:1], 0, 1), x[:1]).Joint)
	require.Equal(t, []float64{1, 5, 25, 50, 75, 95, 99}, quantiles(uniform(0, 100)))
}

func TestOfManyTimesAHundredAndOneAreFrames(t *testing.T) {
	x := sde.Ensemble{{0, 1}}
	for last, stride := range map[int]int{1: 1, 100: 1, 300: 3} {
		p := resting(x, sde.Times(float64(last), 1)...)
		p.Observables = []Observable{ofLast("x", math.Abs)}
		r := recorderOf(p, Options{}, solving)
		for _, time := range p.Times {
			r.add(r.measure(time, x))
		}
		require.Len(t, r.result.Rows, last+1)
		require.Equal(t, sde.Times(float64(last), float64(stride)), r.frameTimes())
		require.Len(t, r.result.Frames, last/stride+1)
		for i, f := range r.result.Frames {
			require.Equal(t, float64(i*stride), f.Time)
			require.Equal(t, 2, f.points)
			require.Len(t, f.observables, 1)
		}
	}
}

func TestARowOfPathsCountsTheirExits(t *testing.T) {
	x := skewed(30)
	p := resting(x, 0, 1)
	p.Equation.Domain = sde.Domain{{}, sde.Between(sde.Absorbing, -99, 99)}
	p.Observables = []Observable{ofLast("z", math.Abs)}
	r := recorderOf(p, Options{}, checking)
	require.NoError(t, r.paths(paths.State{X: x, Paths: 40, Exits: [][2]int{{}, {2, 8}, {}}}))
	require.NoError(t, r.paths(paths.State{Time: 1, X: x.Slice(0, 0), Paths: 40, Exits: [][2]int{{}, {10, 30}, {}}}))
	some, none := r.result.Frames[0], r.result.Frames[1]
	require.Equal(t, 0.75, some.Survival)
	require.Equal(t, [][2]float64{{}, {0.05, 0.2}, {}}, some.Exits)
	require.InEpsilon(t, some.Cumulants[2].Std/math.Sqrt(30), some.Errors[2].Mean, 1e-12)
	require.True(t, math.IsNaN(some.EntropyRate))
	require.Empty(t, r.result.clouds)

	const four, seven = "{NaN NaN NaN NaN}", "[NaN NaN NaN NaN NaN NaN NaN]"
	want := fmt.Sprintf("{1 [%[1]s %[1]s %[1]s] [%[2]s %[2]s %[2]s] [NaN NaN NaN] [NaN] NaN 0 [[0 0] [0.25 0.75] [0 0]]}", four, seven)
	require.Equal(t, want, fmt.Sprint(none.Row))
	require.Nil(t, none.Marginals)
}

func TestAnEntropyRateIsFoundOnlyForAnAnswer(t *testing.T) {
	p, _ := linear([]float64{-3}, []float64{1}, sde.Isotropic(0.5, 0), 1, 1)
	x := auto.Start(sde.Isotropic(0.5, 0), 7, 1)
	const want = -3 + 2 // ∇·f + D/2σ²
	record := func(method Method, stage string) *attempt {
		r := recorderOf(p, Options{Method: method}, stage)
		require.NoError(t, r.paths(paths.State{X: x, Paths: 7}))
		return r.result
	}
	require.InDelta(t, want, record(Best, solving).Rows[0].EntropyRate, 1e-6)
	require.Empty(t, record(Auto, checking).clouds)

	// A check that may have to answer keeps its points until then.
	check := record(Best, checking)
	require.True(t, math.IsNaN(check.Rows[0].EntropyRate))
	answer, err := newTask(p, Options{}).complete(t.Context(), check)
	require.NoError(t, err)
	require.InDelta(t, want, answer.Frames[0].EntropyRate, 1e-6)

	r := recorderOf(p, Options{}, solving)
	require.NoError(t, r.particles(0, x))
	require.NoError(t, r.particles(1, sde.Ensemble{{1, 1}}))
	require.InDelta(t, want, r.result.Rows[0].EntropyRate, 1e-6)
	require.True(t, math.IsNaN(r.result.Rows[1].EntropyRate))

	for dim, n := range map[int]int{1: 32768, 2: 32768, 4: 16384, 20: 4096} {
		require.Equal(t, n, (&task{dim: dim}).entropyPaths())
	}
}

func TestARowOfTheGridKeepsItsOwnNumbers(t *testing.T) {
	p := resting(sde.Isotropic(1, 0), 0, 1)
	p.Equation.Domain = sde.Domain{sde.Between(sde.Absorbing, 0, 100)}
	p.Observables = []Observable{ofLast("x", math.Abs)}
	r := recorderOf(p, Options{}, solving)
	s := grid.State{
		Edges: []float64{0, 100}, Mass: []float64{1}, Survival: 0.5, ExitLower: 0.2, ExitUpper: 0.3,
		Cumulants: metric.Cumulants{Mean: 1, Std: 2, Skew: 3, Kurt: 4}, Means: []float64{5}, EntropyRate: 6,
	}
	require.NoError(t, r.grid(s))
	require.NoError(t, r.grid(grid.State{Time: 1}))
	s.Means[0] = 0 // as the solver may
	f := r.result.Frames[0]
	require.Equal(t, Row{
		Cumulants: []metric.Cumulants{s.Cumulants}, Quantiles: [][]float64{{1, 5, 25, 50, 75, 95, 99}}, Covariances: []float64{},
		Means: []float64{5}, EntropyRate: 6, Survival: 0.5, Exits: [][2]float64{{0.2, 0.3}},
	}, f.Row)
	require.Equal(t, []density.Marginal{density.FromCells(s.Edges, s.Mass, 0, 100)}, f.Marginals)
	require.Equal(t, 2048, f.points)
	require.InEpsilon(t, 100/math.Sqrt(12), f.observables[0].spread, 1e-6)
	require.Nil(t, r.result.Frames[1].Marginals)
	require.Equal(t, sde.Ensemble{{1, 3, 5, 7}}, quantilePoints(uniform(0, 8), 4))
}
