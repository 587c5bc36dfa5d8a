package solve

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/core/sde"
)

// narrowed has z's quartiles range over (−30, 70) at the start, and lie in a tiny cell around 7 at the time 1.
// Places within 0.01 of each other then count as one.
func narrowed() trial {
	tr := newTrial(ByParticles, ByGrid)
	tr.reference.Frames[0].Marginals[2] = uniform(-80, 120)
	tr.got.Marginals[2], tr.want.Marginals[2] = uniform(7, 7+1e-9), uniform(7, 7+1e-9)
	return tr
}

func TestANarrowLawMayBeOffByTheResolution(t *testing.T) {
	requireLimit(t, "P(z ≤ 7)", 0.01, func(by float64) trial {
		tr := narrowed()
		tr.got.Marginals[2] = uniform(7+by, 7+by+1e-9)
		return tr
	})
}

func TestTheResolutionFollowsTheRangeSoFarAndTheRounding(t *testing.T) {
	blur := func(quartiles ...[2]float64) (float64, scale) {
		tr := newTrial(ByParticles, ByGrid)
		for i, q := range quartiles {
			tr.reference.Frames[i].Marginals[1] = cells([]float64{q[0] - 1, q[0], q[1], q[1] + 1}, 1, 2, 1)
		}
		c := tr.compare(tr.answer, tr.reference)
		return c.blur(1), c.scales[1]
	}
	got, s := blur([2]float64{2, 3}, [2]float64{4, 8}, [2]float64{5, 6})
	require.Equal(t, scale{lowest: 2, highest: 8, widest: 4}, s)
	require.InEpsilon(t, 6e-4+8e-10, got, 1e-12)
	far := [2]float64{-1e9, -1e9}
	got, _ = blur(far, far, far)
	require.InEpsilon(t, 0.1, got, 1e-12)
	got, _ = blur([2]float64{}, [2]float64{}, [2]float64{})
	require.Positive(t, got)
}

func TestRoundingIsForgivenFarFromZero(t *testing.T) {
	for name, limit := range map[string]float64{"std_y": 0.04 + 1e-4 + 0.01, "energy": 0.06 + 0.002 + 0.01} {
		requireLimit(t, name, limit, func(by float64) trial {
			tr := newTrial(ByParticles, ByGrid)
			for _, f := range []*Frame{tr.got, tr.want} {
				f.Cumulants[1].Mean, f.Means[1] = -1e8, -1e8
			}
			*moments[name].place(tr.got) += by
			return tr
		})
	}
}

func TestALawUnderTheResolutionHasNoShapeAndNoCorrelation(t *testing.T) {
	for name, k := range map[string]int{"skew_z": 2, "kurt_x": 0, "the correlation of y and z": 1, "the correlation of x and z": 2} {
		tr := newTrial(ByParticles, ByGrid)
		blur := tr.compare(tr.answer, tr.reference).blur(k)
		*moments[name].place(tr.got) += 9
		for std, want := range map[float64]Outcome{blur: Agrees, 1.001 * blur: Disagrees} {
			tr.got.Cumulants[k].Std, tr.want.Cumulants[k].Std = std, std
			require.Equal(t, want, tr.verdict().Outcome, name)
		}
	}
	tr := newTrial(ByParticles, ByGrid)
	tr.want.Cumulants[1].Std = 0
	require.Contains(t, tr.verdict().fault, "std_y", "but it has a width")
}

// A moment is tested if the tail index is over 1.5 times its order.
func TestMomentsOfHeavyTailsAreNamedAndNotTested(t *testing.T) {
	all := []string{"mean_y", "std_y", "skew_y", "kurt_y"}
	for tested, index := range []float64{1.5, 3, 4.5, 6} {
		for more, share := range []float64{0.999, 1.001} {
			tr := newTrial(ByParticles, ByPaths)
			for i := range tr.Times {
				tr.answer.Frames[i].Marginals[1], tr.reference.Frames[i].Marginals[1] = tailed(share*index, 1), tailed(share*index, 1)
			}
			tr.got.Cumulants[1].Kurt += 9
			check := tr.verdict()
			require.ElementsMatch(t, all[tested+more:], check.Unchecked)
			require.ElementsMatch(t, all[tested+more:], tr.heavyMoments(tr.reference))
			require.Equal(t, len(check.Unchecked) > 0, check.Outcome == Agrees)
		}
	}
	require.False(t, measurable(2, 3))
}

func TestTailsCountWhileHalfOfThePathsAreLeft(t *testing.T) {
	tr := newTrial(ByParticles, ByPaths)
	tr.want.Marginals[2], tr.want.points = tailed(5, 5), trialPoints/2
	require.Equal(t, []string{"kurt_z"}, tr.heavyMoments(tr.reference))
	tr.want.points--
	require.Empty(t, tr.heavyMoments(tr.reference))
}

func TestWhatTheGridDidNotSettleIsNotTested(t *testing.T) {
	for by, want := range map[Solver]Outcome{ByGrid: Agrees, ByPaths: Disagrees} {
		tr := newTrial(ByParticles, by)
		tr.reference.own.Unchecked = []string{"skew_z"}
		tr.got.Cumulants[2].Skew += 9
		require.Equal(t, want, tr.verdict().Outcome)
	}
}

func TestAnObservableWithoutAMeanIsNamedAndNotTested(t *testing.T) {
	for _, c := range []struct {
		mean, tail float64
		unchecked  []string
	}{{math.NaN(), 9, []string{"energy"}}, {math.Inf(-1), 9, []string{"energy"}}, {0, 1.5, []string{"energy"}}, {0, 1.51, nil}} {
		tr := newTrial(ByParticles, ByGrid)
		tr.want.Means[1], tr.want.observables[1].tail = c.mean, c.tail
		check := tr.verdict()
		require.Equal(t, c.unchecked, check.Unchecked)
		require.Equal(t, c.unchecked == nil, check.Outcome == Disagrees)
	}
}

func TestAnObservableIsAProbabilityOnlyIfBothSidesSaySo(t *testing.T) {
	requireLimit(t, "energy", 0.06+0.002, func(by float64) trial {
		tr := newTrial(ByParticles, ByGrid)
		tr.want.observables[1].indicator = true
		tr.got.Means[1] += by
		return tr
	})
}

// Each variable may be off by its resolution: 1e-4, 1e-4 and 0.01.
func TestAnObservableMayBeOffByWhatTheResolutionMakesOfIt(t *testing.T) {
	sloped := func(dst []float64, t float64, x sde.Ensemble) {
		for i := range dst { // the slope in z has the median −3, and nothing can be said of y
			dst[i] = 100*t*x[0][i] - x[2][i]*x[2][i]/2 + math.Sqrt(-x[1][i])
		}
	}
	const slack = 100*1e-4 + 3.005*0.01
	for i, limit := range []float64{0.004 + 0.012*0.4, 0.06 + 0.002} {
		requireLimit(t, []string{"hit", "energy"}[i], limit+slack, func(by float64) trial {
			tr := narrowed()
			tr.Observables[i].Func, tr.want.few = sloped, sde.Ensemble{{1, 2, 3, 4, 5}, {0, 0, 0, 0, 0}, {-50, 1, 9, 3, -2}}
			tr.got.Means[i] += by
			return tr
		})
	}
}

func TestAStdMayBeOffByAShareOfTheWidestLawSoFar(t *testing.T) {
	requireLimit(t, "std_z", 0.04+1e-4*100, func(by float64) trial {
		tr := narrowed()
		tr.got.Cumulants[2].Std += by
		return tr
	})
}

func TestTheVeryEndsOfALawAreNotCompared(t *testing.T) {
	tr := newTrial(ByParticles, ByGrid)
	tr.got.Marginals[1] = cells([]float64{-3, -0.995, 0.995, 3}, 0.0025, 0.995, 0.0025)
	require.InDelta(t, 0, tr.verdict().LargestDifference, 1e-9)
}
