package solve

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"fpflow/core/metric"
	"fpflow/core/sde"
)

// skewed returns n random points of three skewed and correlated variables.
func skewed(n int) sde.Ensemble {
	rng, x := rand.New(rand.NewPCG(1, 2)), sde.NewEnsemble(3, n)
	for i := range n {
		u, v, w := rng.Float64(), rng.ExpFloat64(), rng.NormFloat64()
		x[0][i], x[1][i], x[2][i] = u, 3*v+u, 5+w*u-v
	}
	return x
}

// spreadOf returns the root mean square of a statistic's influence function, which is
// how fast it changes as each of the points x is given more weight.
func spreadOf(x []float64, statistic func(weights []float64) float64) float64 {
	const h = 1e-6
	n, squares := len(x), 0.0
	for i := range n {
		with := func(extra float64) float64 {
			weights := slices.Repeat([]float64{(1 - extra) / float64(n)}, n)
			weights[i] += extra
			return statistic(weights)
		}
		squares += square((with(h) - with(-h)) / (2 * h))
	}
	return math.Sqrt(squares / float64(n))
}

func TestSpreadsAreThoseOfTheInfluenceFunctions(t *testing.T) {
	const n = 40
	x := skewed(n)
	y := x[1]
	shape := func(order float64) float64 {
		return spreadOf(y, func(w []float64) float64 { return stat.Moment(order, y, w) / math.Pow(stat.Moment(2, y, w), order/2) })
	}
	f := measured(resting(x, 0, 1), x)
	got := f.spreads[1]
	require.InEpsilonSlice(t, []float64{
		spreadOf(y, func(w []float64) float64 { return stat.Mean(y, w) }),
		spreadOf(y, func(w []float64) float64 { return stat.PopStdDev(y, w) }),
		shape(3), shape(4),
	}, []float64{got.Mean, got.Std, got.Skew, got.Kurt}, 1e-6)

	errors := f.standardErrors(1)
	require.InEpsilonSlice(t, []float64{got.Mean, got.Std, got.Skew, got.Kurt},
		floats.ScaleTo(make([]float64, 4), math.Sqrt(n), []float64{errors.Mean, errors.Std, errors.Skew, errors.Kurt}), 1e-12)

	for i, pair := range [][2]int{{0, 1}, {0, 2}, {1, 2}} {
		correlation := func(w []float64) float64 { return stat.Correlation(x[pair[0]], x[pair[1]], w) }
		require.InDelta(t, correlation(nil), f.correlations[i].value, 1e-12)
		require.InEpsilon(t, spreadOf(y, correlation), f.correlations[i].spread, 1e-6)
	}
}

func TestACorrelationClipsHalfAPercentAtEachEnd(t *testing.T) {
	line := floats.Span(make([]float64, 1000), 0, 999)
	for outliers, ignored := range map[int]bool{4: true, 6: false} {
		for _, end := range [][2]int{{0, -1e6}, {1000 - outliers, 1e6}} {
			x := sde.Ensemble{line, slices.Clone(line)}
			floats.AddConst(float64(end[1]), x[1][end[0]:][:outliers])
			require.Equal(t, ignored, measured(resting(x, 0, 1), x).correlations[0].value > 0.9999)
		}
	}
}

func TestASpreadUnderRoundingIsNone(t *testing.T) {
	require.False(t, spreadOut(metric.Cumulants{}))
	for half, spread := range map[float64]bool{0.99e-4: false, 1.01e-4: true} {
		x := sde.Ensemble{{-1, 1}, {-1e6 - half, -1e6 + half}}
		f := measured(resting(x, 0, 1), x)
		require.Equal(t, spread, f.spreads[1] != metric.Cumulants{})
		require.Equal(t, spread, f.correlations[0].value != 0)
	}
}

func TestTheTailIndexIsTheLighterOfTwoDecades(t *testing.T) {
	require.InEpsilon(t, 3, tailIndex(tailed(3, 2)), 1e-6)
	require.InEpsilon(t, 4, tailIndex(tailed(1, 4)), 1e-6)
	// The same on the lower side of a median of 7.
	require.InEpsilon(t, 1, tailIndex(cells([]float64{-999, -93, -3, 6, 7, 7.5}, 1e-4, 9e-4, 9e-3, 0.49, 0.5)), 1e-6)
	require.InEpsilon(t, 1, tailIndex(cells([]float64{6.5, 7, 8, 17, 107, 999}, 0.5, 0.49, 9e-3, 9e-4, 1e-4)), 1e-6)
	require.InEpsilon(t, 1, tailIndex(cells([]float64{7, 7, 8, 17, 107, 999}, 0.6, 0.39, 9e-3, 9e-4, 1e-4)), 1e-6)
	require.Equal(t, math.Inf(1), tailIndex(cells([]float64{2, 2, 99}, 0.995, 0.005)))
}

func TestTheValuesOfAnObservable(t *testing.T) {
	require.Equal(t, values{spread: 0.5, width: 1, tail: math.Inf(1), indicator: true}, describeValues([]float64{0, 1, 1, 0}))
	for _, x := range [][]float64{{0, 2}, {1, 3}, {1, -1}} {
		got := describeValues(x)
		require.Equal(t, values{spread: 1, width: 2, tail: got.tail}, got)
	}
	pareto := make([]float64, 20000)
	for i := range pareto {
		pareto[i] = float64(len(pareto)) / (float64(i) + 0.5)
	}
	require.InEpsilon(t, 1, describeValues(pareto).tail, 0.05)
}

func TestThinningTakesOnePointOfEachRun(t *testing.T) {
	x := sde.Ensemble{floats.Span(make([]float64, 1024), 0, 1023), floats.Span(make([]float64, 1024), 0, -1023)}
	few, places := measured(resting(x, 0, 1), x).few, map[int]bool{}
	require.Equal(t, 256, few.Len())
	for i, value := range few[0] {
		require.Equal(t, i, int(value)/4)
		require.Equal(t, -value, few[1][i])
		places[int(value)%4] = true
	}
	require.Len(t, places, 4)
	require.Equal(t, x, thin(x, 2000))
}

// The check of real points gives the same numbers in any order of the points and of the variables, and in any units.
func TestTheCheckIsInvariant(t *testing.T) {
	const n = 2000
	excesses := func(change func(x sde.Ensemble)) []float64 {
		all := skewed(2 * n)
		floats.Scale(1.1, all[1][:n])
		task := newTask(resting(all, 0, 1), Options{})
		recorded := func(by Solver, x sde.Ensemble) *attempt {
			change(x)
			a := &attempt{Law: Law{By: by, Size: n}}
			a.Frames = slices.Repeat([]Frame{measured(task.Problem, x)}, 2)
			return a
		}
		c := task.compare(recorded(ByParticles, all.Slice(0, n)), recorded(ByPaths, all.Slice(n, 2*n)))
		return []float64{c.worstMoment.excess(), c.worstProbability.excess(), c.largest.size()}
	}
	want := excesses(func(sde.Ensemble) {})
	for name, change := range map[string]func(x sde.Ensemble){
		"points reversed":    func(x sde.Ensemble) { slices.Reverse(x[0]); slices.Reverse(x[1]); slices.Reverse(x[2]) },
		"variables reversed": func(x sde.Ensemble) { slices.Reverse(x) },
		"other units":        func(x sde.Ensemble) { floats.Scale(1e-12, x[1]); floats.Scale(1e9, x[2]) },
		"another origin":     func(x sde.Ensemble) { floats.AddConst(-273, x[1]) },
	} {
		require.InEpsilonSlice(t, want, excesses(change), 1e-5, name)
	}
}
