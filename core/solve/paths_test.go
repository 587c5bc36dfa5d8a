package solve

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"fpflow/core/auto"
	"fpflow/core/metric"
	"fpflow/core/paths"
	"fpflow/core/sde"
)

// leaving is a problem whose paths are all absorbed in their first step, so that they take no time.
func leaving() Problem {
	p := resting(sde.Isotropic(0, 0), 0, 1)
	p.Equation.Domain = sde.Domain{{Upper: sde.Side{Kind: sde.Absorbing, Moving: func(t float64) float64 { return -t }}}}
	return p
}

func pathsOf(t *testing.T, p Problem, o Options) *attempt {
	t.Helper()
	task := newTask(p, o)
	a, err := task.runPaths(t.Context(), job{checking, p.Start, p.Times})
	require.NoError(t, err)
	return a
}

func TestHowManyPathsAReferenceTakes(t *testing.T) {
	p := resting(sde.Isotropic(0, 0, 0, 0, 0), 0, 1, 2)
	const measuring = 30 * 4 * 3 // for each variable and time
	for work, want := range map[float64]int{
		1:                        100000,
		25e9/90000.5 - measuring: 90000, // what 25e9 pays for
		45e9 / 85000:             80000, // up to 45e9 for the sake of these
		45e9 / 2000.5:            2000,
		45e9 / 100:               512,
	} {
		require.Equal(t, want, newTask(p, Options{}).firstPaths(paths.Plan{Work: work}, p.Times))
	}
	require.Equal(t, 700, newTask(p, Options{Particles: 700}).firstPaths(paths.Plan{Work: 1e9}, p.Times))
	require.Equal(t, 1<<21, newTask(p, Options{}).affordable(1e15, paths.Plan{}, p.Times), "for memory's sake")
	require.Equal(t, 10, newTask(p, Options{}).affordable(10*(60+measuring), paths.Plan{Work: 60}, p.Times))
}

func TestPathsAreNeededUntilEachStdIsKnownToHalfAPercent(t *testing.T) {
	tr := newTrial(ByParticles, ByPaths)
	tr.want.spreads[2].Std = 4.00001 // of a std of 2
	require.Equal(t, 160000, tr.reference.pathsNeeded())
	tr.want.Marginals[2] = tailed(3.1, 1)
	require.Equal(t, 160000, tr.reference.pathsNeeded())
	tr.want.Marginals[2] = tailed(2.9, 1)
	require.InDelta(t, 90000, tr.reference.pathsNeeded(), 1, "a std that may not exist is not waited for")
	tr.want.Cumulants[1].Std = 0
	require.InDelta(t, 90000, tr.reference.pathsNeeded(), 1)
}

// A share p of ones has a std that is known to (1 − 2p)/2√(p(1−p)N) of itself.
func TestPathsAreRunAgainIfTwiceAsManyAreNeeded(t *testing.T) {
	for zeros, want := range map[int]float64{19: 100000, 24: 1e4 * 23 * 23 / 24} {
		p := leaving()
		p.Start = sde.Ensemble{append(slices.Repeat([]float64{-1e-12}, zeros), 0)}
		require.InDelta(t, want, pathsOf(t, p, Options{}).Size, 1)
	}
}

func TestPathsReportTheirOwnCheck(t *testing.T) {
	p, _ := linear([]float64{-1}, []float64{1}, sde.Isotropic(1, 0), 1, 1)
	a := pathsOf(t, dear(p), Options{})
	require.True(t, a.sound())
	require.Positive(t, a.own.LeastVisible)
	require.Equal(t, &Check{
		Outcome: Agrees, Reference: ByPaths, Paths: a.Size, Step: a.Step, Unchecked: a.own.Unchecked,
		LargestDifference: a.own.LeastVisible, LeastVisible: a.own.LeastVisible, Where: "a bound over all times, against shorter steps",
	}, a.own)

	p.Observables = []Observable{fickle()}
	a = pathsOf(t, dear(p), Options{})
	require.False(t, a.sound())
	require.Regexp(t, "^the Monte Carlo check is inconclusive: at its smallest step, .* the mean of fickle", a.own.Warning)
}

func TestTheFirstFewPointsOfAnEvenStartAreAFairSample(t *testing.T) {
	const n = 1000
	p := resting(sde.Isotropic(1, 0, 0), 0, 1)
	x, err := newTask(p, Options{}).evenStart(p.Start, n)
	require.NoError(t, err)
	require.InDelta(t, 0, stat.Mean(x[0][:100], nil), 0.4)
	sums := func(x sde.Ensemble) []float64 {
		return slices.Sorted(slices.Values(floats.AddTo(make([]float64, n), x[0], x[1])))
	}
	require.Equal(t, sums(auto.Start(sde.Isotropic(1, 0, 0), n, 0)), sums(x), "the points stay whole")

	given := sde.Ensemble{{3, 1, 2}, {4, 5, 6}}
	x, err = newTask(p, Options{}).evenStart(given, 3)
	require.NoError(t, err)
	require.Equal(t, given, x)
}

func TestMorePathsStandInForAFew(t *testing.T) {
	standIn := func(p Problem, by Solver, size int) int {
		a, err := newTask(p, Options{Method: MonteCarlo, Step: 1}).repeatWithMorePaths(t.Context(), &attempt{Law: Law{By: by, Size: size}})
		require.NoError(t, err)
		return a.Size
	}
	p := resting(sde.Isotropic(0, 0), 0, 1)
	require.Equal(t, 200000, standIn(p, ByPaths, 100000))
	require.Equal(t, 100001, standIn(p, ByPaths, 100001))
	require.Equal(t, 10, standIn(p, ByParticles, 10))
	p.DriftCost = 12.5e9/1000.5 - 60
	require.Equal(t, 1000, standIn(p, ByPaths, 10))
	p.Equation.Drift = each(func(float64) float64 { return math.NaN() })
	require.Equal(t, 10, standIn(p, ByPaths, 10), "unless they fail")
}

func TestANamedStepIsEulersAndKeepsTheLastPoints(t *testing.T) {
	p, _ := linear([]float64{-1}, []float64{0}, sde.Isotropic(0, 8), 1.5, 0.5)
	s := trusted(t, p, Options{Method: MonteCarlo, Step: 0.5, Particles: 3, NoCheck: true}, ByPaths)
	require.Equal(t, sde.Ensemble{{1, 1, 1}}, s.Particles)
	require.Equal(t, metric.CumulantsOf(s.Particles[0]).Mean, s.last().Cumulants[0].Mean)
	require.Equal(t, 0.5, s.Step)
	require.Equal(t, "the method montecarlo was asked for", s.Why)
}

// The start is cut by the walls as they stand at the first time.
func TestARunMayStartAtAnyTime(t *testing.T) {
	p := dear(resting(sde.Uniform{Lower: []float64{0}, Upper: []float64{8}}, 2, 6))
	p.Equation.Domain = sde.Domain{{Upper: sde.Side{Kind: sde.Absorbing, Moving: math.Abs}}}
	for _, o := range []Options{{Method: Paper, Flow: idle, Particles: 50}, {Method: MonteCarlo, Step: 1, Particles: 50}} {
		o.NoCheck = true
		s, err := Solve(t.Context(), p, o)
		require.NoError(t, err)
		require.InDelta(t, 1.9, floats.Max(s.Particles[0]), 0.1)
	}
}
