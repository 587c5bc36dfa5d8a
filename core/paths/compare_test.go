package paths

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"fpflow/core/sde"
)

func TestAGapKeepsTheLargestAndTheSurestDifference(t *testing.T) {
	noisy, sure := difference{statistic{"mean", "x"}, 1, 2, 6}, difference{statistic{"spread", "y"}, 0.5, 5, 0.25}
	var g gap
	g.add(difference{noisy.statistic, 1, -2, 6}, 0.5)
	require.Equal(t, gap{bound: 16, largest: noisy}, g)
	g.add(sure, 2)
	g.add(difference{size: math.NaN()}, 1)
	g.add(difference{size: 2}, 1)                     // as sure, but later
	g.add(difference{size: 0, standardError: 8}, 0.5) // as large, but later
	require.Equal(t, gap{bound: 16, certain: 2, estimate: 2.5, largest: noisy, surest: sure}, g)

	g.bound = 5
	require.Equal(t, "at t = 1, halving the step moves the mean of x by 2 ± 6", g.String())
	g.bound = 4.99 // so that the sure one is over half
	require.Equal(t, "at t = 0.5, halving the step moves the spread of y by 5 ± 0.2", g.String())
}

// tolerance returns that of the largest difference.
func (g gap) tolerance() float64 { return (g.largest.size + g.largest.standardError) / g.bound }

// comparing returns a comparison of n living paths in the variables x and y, which started at 0.
func comparing(n int, edges ...edge) *comparison {
	laws := newBatch(sde.NewEnsemble(2, n))
	c := Solver{Names: []string{"x", "y"}}.newComparison(&system{dim: 2, edges: edges}, laws.x)
	c.look = closeLook
	c.compareFates([2]batch{laws, laws})
	return c
}

// alternating returns n values, centre ± half.
func alternating(n int, centre, half float64) []float64 {
	return slices.Repeat([]float64{centre - half, centre + half}, n/2)
}

func TestWhatHasNoNameIsNumbered(t *testing.T) {
	solver := Solver{Observables: make([]sde.Scalar, 2)}
	names := func(given ...string) []string {
		solver.Names = given
		return solver.newComparison(&system{dim: 2}, sde.NewEnsemble(2, 1)).names
	}
	require.Equal(t, []string{"x", "variable 2", "observable 1", "observable 2"}, names("x"))
	require.Equal(t, []string{"x", "y", "energy", "observable 2"}, names("x", "y", "energy"))
}

func TestSurvivalAndEachExitAreCompared(t *testing.T) {
	const n = 100
	a, b, c, d := exitAt(0, lower), exitAt(0, upper), exitAt(1, lower), exitAt(1, upper)
	for want, fates := range map[statistic][2][]fate{
		{"chance", "survival"}:            {{alive, alive}, {a, d}},
		{"chance of the lower exit", "y"}: {{c, c}, {a, b}},
		{"chance of the upper exit", "y"}: {{a, b}, {d, d}},
	} {
		var laws [2]batch
		for m := range laws {
			laws[m] = newBatch(sde.NewEnsemble(2, n))
			copy(laws[m].fates, fates[m])
		}
		c := comparing(n)
		c.Domain = sde.Domain{{}, sde.Between(sde.Absorbing, -1, 1)}
		c.compare(3, glance, laws)
		require.Equal(t, want, c.gap.largest.statistic)
		require.Equal(t, 3.0, c.gap.largest.time)
		require.InEpsilon(t, 0.02, c.gap.largest.size, 1e-12)
		require.InEpsilon(t, math.Sqrt(0.02*0.98/n), c.gap.largest.standardError, 1e-12)
		require.InEpsilon(t, 0.003*20, c.gap.tolerance(), 1e-12, "a glance has a twentieth of the weight")
		require.InEpsilon(t, 0.98, c.survival, 1e-12)
	}
}

func TestTheToleranceOfAMoment(t *testing.T) {
	for _, c := range []struct{ survival, coarse, fine, want float64 }{{1, 2, 2, 0.01}, {0.25, 1, 1, 0.005}, {1, 10, 0, 0.04}, {1, 0, 10, 0.04}} {
		in := comparing(4)
		in.survival, in.values = c.survival, [2][]float64{alternating(4, 1, c.coarse), alternating(4, 0, c.fine)}
		in.noteMoment(statistic{})
		require.InEpsilon(t, c.want, in.gap.tolerance(), 1e-12, "%v", c)
	}
}

func TestMeansAndSpreadsAreComparedInPooledStds(t *testing.T) {
	const n = 100
	elsewhere := []float64{100, 101} // so that no part of the distribution function is near
	c := comparing(n)
	c.compareCoordinate(1, [2][]float64{alternating(n, 11, 4), alternating(n, 5, 4)}, elsewhere)
	require.Equal(t, statistic{"standardised mean", "y"}, c.gap.largest.statistic)
	require.InEpsilon(t, 6.0/5/0.01, c.gap.bound, 1e-6)

	c = comparing(n)
	c.compareCoordinate(1, [2][]float64{alternating(n, 5, 7), alternating(n, 5, 1)}, elsewhere)
	require.Equal(t, statistic{"relative spread", "y"}, c.gap.surest.statistic)
	require.InEpsilon(t, (49.0-1)/25/2/0.01, c.gap.estimate, 1e-6)
}

func TestAbsorbedPathsAddNothing(t *testing.T) {
	c := comparing(3)
	c.living = [2][]float64{{1, 0, 1}, {0, 1, 1}}
	x := [2][]float64{{1, 999, 5}, {-999, 5, 1}}
	for floor, want := range map[float64]sde.Ensemble{1: {{-1, 0, 1}, {0, 1, -1}}, 4: {{-0.5, 0, 0.5}, {0, 0.5, -0.5}}} {
		c.standardise(c.values, x, floor)
		require.Equal(t, want, sde.Ensemble(c.values[:]))
	}
	c.ramp(x, 4, 4)
	require.Equal(t, [2][]float64{{0, 0, 0.75}, {0, 0.75, 0}}, c.values)
	c.ramp(x, 4, -4)
	require.Equal(t, [2][]float64{{1, 0, 0.25}, {0, 0.25, 1}}, c.values)

	// Fewer survivors of the same law have the same spread.
	c = comparing(100)
	c.survival = 1e-4 // for the tightest tolerance
	clear(c.living[0][:50])
	c.compareCoordinate(1, [2][]float64{alternating(100, 0, 1), alternating(100, 0, 1)}, []float64{-101, -100})
	require.Equal(t, "distribution function", c.gap.surest.measure)
}

// nudged returns the gap when one of the sorted values of y is a little larger in the coarse law,
// and the width of the ramp that noticed.
func nudged(t *testing.T, sorted []float64, i int, edges ...edge) (width, tolerance float64) {
	t.Helper()
	const nudge = 1.0 / 1024
	coarse, c := slices.Clone(sorted), comparing(len(sorted), edges...)
	coarse[i] += nudge
	c.compareCoordinate(1, [2][]float64{coarse, sorted}, sorted)
	require.Equal(t, statistic{"distribution function", "y"}, c.gap.largest.statistic)
	return nudge / float64(len(sorted)) / c.gap.largest.size, c.gap.tolerance()
}

func TestEachBandOfTheDistributionFunctionIsCompared(t *testing.T) {
	const narrowest = 0.1 * 980 / 4.65 // a tenth of the spread, as the quantiles 1% and 99% show it
	sorted := floats.Span(make([]float64, 1000), -500, 499)
	ranks := []int{2, 10, 40, 120, 250, 420, 580, 750, 880, 960, 990, 998}
	for i, to := range ranks[1:] {
		middle := (ranks[i] + to) / 2
		width, tolerance := nudged(t, sorted, middle)
		require.InEpsilon(t, max(narrowest, float64(to-ranks[i])), width, 1e-6, "rank %d", middle)
		tail := float64(min(middle, 1000-middle)) / 1000
		require.InEpsilon(t, min(max(0.01*math.Sqrt(tail), 0.001), 0.003), tolerance, 0.011, "rank %d", middle)
	}
}

func TestALawOfOneSignIsComparedAtEachOrderOfMagnitude(t *testing.T) {
	const ofSpread, ofPlace = 0.1 * 465 / 4.65, 0.1 * 0.5
	two := func(low, high float64) []float64 {
		return slices.Concat(slices.Repeat([]float64{low}, 50), slices.Repeat([]float64{high}, 50))
	}
	for name, c := range map[string]struct {
		sorted []float64
		moved  int
		edges  []edge
		want   float64
	}{
		"positive":              {two(0.5, 465.5), 9, nil, ofPlace},
		"negative":              {two(-465.5, -0.5), 90, nil, ofPlace},
		"from zero":             {two(0, 465), 9, nil, ofSpread},
		"up to zero":            {two(-465, 0), 90, nil, ofSpread},
		"far from zero":         {two(1000, 1465), 9, nil, ofSpread},
		"beside an edge":        {two(0.5, 465.5), 9, []edge{{row: 1}}, ofSpread},
		"beside another's edge": {two(0.5, 465.5), 9, []edge{{row: 0}}, ofPlace},
	} {
		width, _ := nudged(t, c.sorted, c.moved, c.edges...)
		require.InEpsilon(t, c.want, width, 1e-6, name)
	}
}

// A point must be placed to 1e-4 of the range that it has covered, or to 1e-11 of its place.
func TestAPointIsComparedByItsPlaceAlone(t *testing.T) {
	for name, c := range map[string]struct{ least, place, spread, unit float64 }{
		"that has travelled": {-200, 4, 1e-8*204 + 4e-12, 2.04},
		"at rest":            {-1e6, -1e6, 1e-6, 1e-3},
	} {
		for share, isPoint := range map[float64]bool{0.98: true, 1.02: false} {
			in, half := comparing(100), share*c.spread*4.65/2
			in.least[1], in.most[1] = c.least, c.least
			fine := slices.Sorted(slices.Values(alternating(100, c.place, half)))
			coarse := slices.Clone(fine)
			floats.AddConst(c.unit/100, coarse)
			in.compareCoordinate(1, [2][]float64{coarse, fine}, fine)
			require.Equal(t, isPoint, math.Abs(in.gap.bound-1) < 1e-4, "%s: %g", name, in.gap.bound)
		}
	}
}

func TestCorrelationsAndExtentsOfLaterVariables(t *testing.T) {
	const n = 2048
	fine := sde.Ensemble{slices.Repeat([]float64{0, 0, 1, 1}, n/4), alternating(n, 7, 3), alternating(n, 0, 1)}
	coarse := sde.Ensemble{fine[0], fine[1], alternating(n, 0, -1)}
	c := Solver{}.newComparison(&system{dim: 3}, sde.Ensemble{alternating(n, 0, 5), alternating(n, 7, 1), alternating(n, 4, 1)})
	c.compare(1, closeLook, [2]batch{newBatch(coarse), newBatch(fine)})
	require.Equal(t, statistic{"correlation", "variable 2 and variable 3"}, c.gap.surest.statistic)
	require.InEpsilon(t, 2/0.01, c.gap.certain, 1e-6)
	require.Equal(t, []extent{{0, 10}, {7, 6}, {2, 6}}, c.extents())
}

func TestObservablesAreCompared(t *testing.T) {
	const n = 100
	for name, c := range map[string]struct {
		observable formula
		measure    string
		want       float64 // in tolerances
	}{
		"a probability":         {ofY(func(y float64) float64 { return indicator(math.Abs(y+3.5) == 4.5) }), "mean", 0.5 / 0.003},
		"in pooled stds":        {ofY(func(y float64) float64 { return y }), "standardised mean", 6.0 / 5 / 0.01},
		"0 or 1 in one only":    {ofY(func(y float64) float64 { return 2 * indicator(y == 7 || y == 15) }), "standardised mean", 2 / 0.01},
		"one that is conserved": {func(_, x, y float64) float64 { return 1000 + y - x }, "standardised mean", 6 / (0.03 * 1008) / 0.01},
	} {
		x := alternating(n, 5, 4)
		laws := [2]batch{newBatch(sde.Ensemble{x, alternating(n, 11, 4)}), newBatch(sde.Ensemble{x, x})}
		in := comparing(n)
		in.compareObservable("it", c.observable.scalar, laws, laws[1].x)
		require.Equal(t, statistic{c.measure, "it"}, in.gap.surest.statistic, name)
		require.InEpsilon(t, c.want, in.gap.estimate, 1e-6, name)
	}
}

func TestAnObservableCountsForSurvivorsOnly(t *testing.T) {
	laws := [2]batch{newBatch(sde.NewEnsemble(2, 100)), newBatch(sde.NewEnsemble(2, 100))}
	laws[0].fates[0] = exitAt(0, lower)
	c := Solver{Observables: []sde.Scalar{constant(0).scalar, constant(1).scalar}}.newComparison(&system{dim: 2}, laws[0].x)
	c.compare(1, closeLook, laws)
	require.Equal(t, statistic{"mean", "observable 2"}, c.gap.largest.statistic)
	require.InEpsilon(t, 0.01, c.gap.largest.size, 1e-12)
}

func TestTheSizeOfAnObservableIsItsMedianOnMixedPaths(t *testing.T) {
	x := sde.Ensemble{{1, 2, 4, 8, 16}, {1, 2, 4, 8, 16}}
	require.Equal(t, 4.0, size(formula(func(_, x, y float64) float64 { return x - y }).scalar, 0, x)) // of 1, 2, 4, 8, 15
	require.Zero(t, size(constant(math.NaN()).scalar, 0, x))
	require.Equal(t, 3.0, size(constant(-3).scalar, 0, sde.NewEnsemble(3, 1)))
}
