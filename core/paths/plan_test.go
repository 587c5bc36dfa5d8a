package paths

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/core/sde"
)

// ladderOf returns a ladder in one variable, whose first rung is a single step to the time 1.
// Without noise, that step has the work 6.
func ladderOf(eq sde.Equation, start sde.Start, budget float64) *ladder {
	l := &ladder{
		Solver: Solver{Budget: budget}, system: newSystem(eq, 1), start: start, times: []float64{0, 1},
		rng: rand.New(rand.NewPCG(1, 1)), coarse: schedule{{0, 1, 1, closeLook}}, order: usualOrder,
	}
	l.last.stepWork = l.stepWork(&l.system)
	return l
}

// rung is the paths and the coarse steps of a pilot.
type rung struct{ paths, steps int }

// climbed returns the pilots that are flown if, in each, an observable differs on so many paths.
func climbed(t *testing.T, budget float64, differing ...int) (rungs []rung) {
	t.Helper()
	l, coarse := ladderOf(sde.Equation{Drift: still}, point(0), budget), false
	l.Observables = []sde.Scalar{func(dst []float64, _ float64, _ sde.Ensemble) {
		clear(dst)
		if coarse = !coarse; !coarse {
			return
		}
		for i := range dst {
			dst[i] = indicator(len(rungs) < len(differing) && i < differing[len(rungs)])
		}
		rungs = append(rungs, rung{len(dst), int(l.coarse.steps())})
	}}
	_, err := l.climb(t.Context())
	require.NoError(t, err)
	return rungs
}

// k of n paths differ by (k ± √k)/n, or a little less, against a tolerance of 0.003.
func TestTheLadderHalvesForASureGapAndGrowsForANoisyOne(t *testing.T) {
	require.Equal(t, []rung{{512, 1}, {4096, 1}}, climbed(t, 1e6, 18, 20))
	require.Equal(t, []rung{{512, 1}, {512, 2}, {4096, 2}}, climbed(t, 1e6, 19))
	require.Equal(t, []rung{{512, 1}, {4096, 1}, {16384, 1}}, climbed(t, 1e6, 0, 21, 50))
	require.Equal(t, []rung{{512, 1}, {4096, 1}, {4096, 2}}, climbed(t, 1e6, 0, 40))
}

// The pilots have 25,000 budgets in all, a pair costs 18, and one pilot may take 70% of what is left.
func TestALargerPilotIsFlownOnlyIfItIsTwiceAsLarge(t *testing.T) {
	budgetFor := func(spentOn int, next float64) float64 { return 18 * (float64(spentOn) + next/0.7) / 25000 }
	require.Equal(t, []rung{{128, 1}}, climbed(t, budgetFor(128, 255.5)))
	require.Equal(t, []rung{{128, 1}, {256, 1}}, climbed(t, budgetFor(128, 256.5)))
	require.Equal(t, []rung{{512, 1}, {4096, 1}}, climbed(t, budgetFor(4608, 8191.5), 0, 21))
	require.Equal(t, []rung{{512, 1}, {4096, 1}, {8192, 1}}, climbed(t, budgetFor(4608, 8192.5), 0, 21))
	require.Equal(t, []rung{{128, 1}}, climbed(t, budgetFor(128, 255.5), 100), "nor are the steps halved")
}

func TestWhatAPilotCanAfford(t *testing.T) {
	l := ladderOf(sde.Equation{Drift: still}, point(0), 100)
	l.coarse, l.last.stepWork = l.coarse.refined(5), 20 // a pair costs 300
	for _, c := range []struct {
		left         float64 // in pairs
		wanted, want int
	}{{8000, 4096, 4096}, {1001, 4096, 700}, {20000, 512, 512}, {4010, 512, 200}, {1001, 512, 128}, {101, 512, 70}} {
		l.spent = 25000*100 - 300*c.left
		require.Equal(t, c.want, l.affordablePaths(c.wanted), "%v", c)
	}
}

func TestStepsAreHalvedBeyondTheBudgetOnlyForALargeError(t *testing.T) {
	l := ladderOf(sde.Equation{Drift: still}, point(0), 24) // the halved steps cost 24
	require.True(t, l.canHalve())
	l.Budget = 23.9
	require.False(t, l.canHalve())

	l.Budget = 24.0 / 20 // pays for 2500 paths, which tell a probability to 0.02
	for certain, want := range map[float64]bool{6.6: false, 6.7: true} {
		l.last.gap.certain = certain
		require.Equal(t, want, l.canHalve())
	}
	l.last.gap.certain = 100
	for affordable, want := range map[float64]bool{255.5: false, 256.5: true} {
		l.spent = 25000*l.Budget - 18*affordable/0.7
		require.Equal(t, want, l.canHalve())
	}
}

func TestTheOrderIsFittedToTheLastTwoGaps(t *testing.T) {
	sure := func(size float64) gap { return gap{bound: size, estimate: size, certain: size} }
	for name, c := range map[string]struct {
		before, now gap
		jumps       bool
		want        float64
	}{
		"both clear":            {sure(9), sure(3), false, math.Log2(3)},
		"falling slowly":        {sure(9), sure(8), false, 0.5},
		"falling fast":          {sure(9), sure(1), false, 2},
		"at a jump":             {sure(9), sure(1), true, 0.5},
		"now lost in the noise": {gap{bound: 11, estimate: 10, certain: 8}, gap{bound: 3}, false, math.Log2(3)},
		"in much noise":         {sure(9), gap{bound: 8}, false, 1},
		"noise before":          {gap{bound: 9, estimate: 4}, sure(1), false, 1},
	} {
		l := ladderOf(sde.Equation{}, nil, 1)
		l.previous, l.last = c.before, pilot{gap: c.now, jumps: c.jumps}
		l.updateOrder()
		require.InDelta(t, c.want, l.order, 1e-12, name)
	}
}

// An error Chᵖ leaves a gap of C(2ᵖ − 1)hᵖ between the steps 2h and h.
func TestTheLastStepsAreShortenedUntilTheirErrorIsSmall(t *testing.T) {
	steep := 2*math.Sqrt2 - 1 // the gap that leaves one tolerance at the order 1.5
	for name, c := range map[string]struct {
		order, bound, budget float64 // the fine steps cost 12
		steps                int
		bias                 float64 // in tolerances
		settled              bool
	}{
		"short enough":          {1, 0.5, 1e6, 2, 0.5, true},
		"at the order 1":        {1, 5, 1e6, 10, 1, true},
		"at the order ½":        {0.5, 3 * (math.Sqrt2 - 1), 1e6, 18, 1, true},
		"1.5 is relied on":      {2, 8 * steep, 1e6, 8, 1, true},
		"and reported":          {2, 0.5 * steep, 1e6, 2, 0.5, true},
		"2 if it must be":       {2, 24, 24, 4, 2, true},
		"but not for under one": {2, 9, 24, 4, 1, true},
		"just acceptable":       {1, 6, 24, 4, 3, true},
		"just not":              {1, 6.01, 24, 4, 3.005, false},
		"a quarter of the work": {1, 6, 3, 2, 6, true},
		"and just not":          {1, 6.01, 3, 2, 6.01, false},
		"hopeless":              {1, 1e4, 12, 2, 1 / 0.003, false},
	} {
		l := ladderOf(sde.Equation{}, nil, c.budget)
		l.order, l.last.gap.bound = c.order, c.bound
		plan := l.conclude()
		require.Equal(t, c.steps, plan.Steps, name)
		require.InEpsilon(t, 0.003*c.bias, plan.Bias, 1e-9, name)
		require.Equal(t, c.settled, plan.Settled, name)
		require.Equal(t, c.settled, plan.Where == "", name)
	}
}

func TestFailuresAreBlamedOnTheEquationAfterThreeThatCostEnough(t *testing.T) {
	failures := func(budget float64) (count, spent float64) {
		l := ladderOf(sde.Equation{Drift: field(constant(math.NaN()))}, point(0), budget)
		require.ErrorIs(t, l.fly(t.Context(), 128), sde.ErrNonFinite)
		return math.Log2(l.coarse.steps()), l.spent
	}
	count, spent := failures(50)
	require.Equal(t, 3.0, count)
	for share, want := range map[float64]float64{0.99: 3, 1.01: 4} { // 2000 budgets may be wasted
		count, _ = failures(share * spent / 2000)
		require.Equal(t, want, count)
	}
	count, _ = failures(spent / 3 / 25000)
	require.Equal(t, 1.0, count, "nothing is left for a second")
}

func TestAStiffPilotIsFlownAgainWithShorterSteps(t *testing.T) {
	const rate = 100
	l := ladderOf(sde.Equation{Drift: field(func(_, x, _ float64) float64 { return -rate * x })}, sde.Ensemble{{-1, 1}}, 10*rate)
	l.system.extents, l.previous.bound = []extent{{0, 2}}, 7
	require.NoError(t, l.fly(t.Context(), 128))
	require.InDelta(t, math.Log2(rate/2.78/2), math.Log2(l.coarse.steps()), 1, "near the limit of stability")
	require.Equal(t, gap{}, l.previous)
	require.Equal(t, 128, l.last.paths)
}

func TestARefutedEdgeIsDroppedUntilTheStepsAreHalved(t *testing.T) {
	eq := scalar(func(t, _, _ float64) float64 { return 0.5 - t }, func(_, x, _ float64) float64 { return root(x*(9-x)) / 100 })
	l := ladderOf(eq, point(1), 1e6)
	l.edges = []edge{{side: lower, at: 0, hair: 1e-7}, {side: upper, at: 9, hair: 1e-7}}
	l.halve(gap{bound: 7})
	require.Equal(t, gap{bound: 7}, l.previous)
	require.NoError(t, l.fly(t.Context(), 128))
	require.Equal(t, l.edges[1:], l.system.edges)
	require.Empty(t, l.last.refuted)
	require.Equal(t, l.last.extents, l.system.extents)
	l.halve(gap{})
	require.Equal(t, l.edges, l.system.edges)
}

func TestAPlanKnowsItsEdgesAndItsWork(t *testing.T) {
	eq := scalar(constant(0), func(_, x, _ float64) float64 { return root(x) / 100 })
	plan, err := Solver{Budget: 100}.Plan(t.Context(), eq, point(1), []float64{2, 3})
	require.NoError(t, err)
	require.Len(t, plan.system.edges, 1)
	require.InEpsilon(t, float64(plan.Steps)*plan.solver.stepWork(&plan.system), plan.Work, 1e-9)

	plan, err = Solver{}.Plan(t.Context(), eq, point(1), []float64{2})
	require.NoError(t, err)
	require.True(t, plan.Settled)
	require.Equal(t, 1e6, plan.solver.Budget)

	_, err = Solver{}.Plan(t.Context(), within(eq, sde.Between(sde.Reflecting, 2, 3)), point(1), []float64{0, 1})
	require.ErrorIs(t, err, sde.ErrOutside)
}
