package solve

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"

	"fpflow/core/density"
	"fpflow/core/metric"
	"fpflow/core/sde"
)

// trial is an answer and a reference that are made up, and are the same until a test changes one.
// They have three variables and two observables, at the times 0, 1 and 2.
type trial struct {
	*task
	answer, reference *attempt
	got, want         *Frame // at the time 1
}

const trialPoints = 10000

// trialZ is the standard errors that sampling stays within, 998 times in 1000, over all chances of an alarm:
// in each frame 30 levels and 4 cumulants of each variable, 3 correlations and 2 observables.
var trialZ = distuv.UnitNormal.Quantile(1 - 0.001/(3*(3*34+3+2)))

func newTrial(answer, reference Solver) trial {
	p := resting(sde.NewEnsemble(3, 1), 0, 1, 2)
	p.Variables = []string{"x", "y", "z"}
	p.Observables = []Observable{ofLast("hit", func(float64) float64 { return 0 }), ofLast("energy", func(float64) float64 { return 0 })}
	made := func(by Solver) *attempt {
		a := &attempt{Law: Law{By: by, Size: trialPoints}, own: &Check{Outcome: Agrees, Reference: by, Where: "its own"}}
		for _, time := range p.Times {
			a.Frames = append(a.Frames, madeFrame(time))
		}
		return a
	}
	tr := trial{task: newTask(p, Options{}), answer: made(answer), reference: made(reference)}
	tr.got, tr.want = &tr.answer.Frames[1], &tr.reference.Frames[1]
	return tr
}

// madeFrame has quartiles 1 apart, so that places within 1e-4 count as one. Its numbers need not fit each other.
func madeFrame(time float64) Frame {
	return Frame{
		Row: Row{
			Time: time, Survival: 0.8, Exits: [][2]float64{{}, {}, {0.1, 0.1}}, Means: []float64{0.2, 5},
			Cumulants: slices.Repeat([]metric.Cumulants{{Mean: 0, Std: 2, Skew: -2, Kurt: -4}}, 3),
		},
		Marginals: slices.Repeat([]density.Marginal{uniform(-1, 1)}, 3),
		sample: sample{
			points: trialPoints, few: sde.NewEnsemble(3, 1),
			spreads:      slices.Repeat([]metric.Cumulants{{Mean: 2, Std: 3, Skew: 10, Kurt: 30}}, 3),
			correlations: slices.Repeat([]statistic{{0.5, 0.75}}, 3),
			observables:  []values{{indicator: true, tail: math.Inf(1)}, {spread: 3, width: 20, tail: 9}},
		},
	}
}

func (tr trial) verdict() *Check { return tr.check(tr.answer, tr.reference) }

// requireLimit requires that a change just under the limit passes, and that one just over is named, in either direction.
func requireLimit(t *testing.T, name string, limit float64, changed func(by float64) trial) {
	t.Helper()
	for _, sign := range []float64{1, -1} {
		within := changed(sign * limit * 0.9999).verdict()
		require.Equal(t, Agrees, within.Outcome, within.Warning)
		require.Empty(t, within.Warning)
		beyond := changed(sign * limit * 1.0001).verdict()
		require.Equal(t, Disagrees, beyond.Outcome, name)
		require.Contains(t, beyond.fault, "at t = 1, "+name)
	}
}

// moments lists what is too small to matter in each, what is forgiven besides, and its spread.
var moments = map[string]struct {
	place                func(*Frame) *float64
	minor, slack, spread float64
}{
	"mean_z":                     {func(f *Frame) *float64 { return &f.Cumulants[2].Mean }, 0.02 * 2, 1e-4, 2},
	"std_y":                      {func(f *Frame) *float64 { return &f.Cumulants[1].Std }, 0.02 * 2, 1e-4, 3},
	"skew_z":                     {func(f *Frame) *float64 { return &f.Cumulants[2].Skew }, 0.1 + 0.15*2, 0, 10},
	"kurt_x":                     {func(f *Frame) *float64 { return &f.Cumulants[0].Kurt }, 0.3 + 0.15*4, 0, 30},
	"the correlation of x and z": {func(f *Frame) *float64 { return &f.correlations[1].value }, 0.02, 0, 0.75},
	"the correlation of y and z": {func(f *Frame) *float64 { return &f.correlations[2].value }, 0.02, 0, 0.75},
	"energy":                     {func(f *Frame) *float64 { return &f.Means[1] }, 0.02 * 3, 20.0 / trialPoints, 3},
}

func TestEachMomentHasItsLimit(t *testing.T) {
	for name, m := range moments {
		for sides, limit := range map[[2]Solver]float64{
			{ByParticles, ByGrid}:  m.minor,
			{ByParticles, ByPaths}: trialZ*m.spread/100 + 0.2*m.minor,
			{ByPaths, ByGrid}:      trialZ*m.spread/100 + 0.2*m.minor,
			{ByPaths, ByPaths}:     trialZ*m.spread/100*math.Sqrt2 + 0.2*m.minor,
		} {
			requireLimit(t, name, limit+m.slack, func(by float64) trial {
				tr := newTrial(sides[0], sides[1])
				*m.place(tr.got) += by
				return tr
			})
		}
	}
}

func TestAMomentThatIsNotANumberIsAFault(t *testing.T) {
	for name, m := range moments {
		tr := newTrial(ByParticles, ByGrid)
		*m.place(tr.got) = math.NaN()
		require.Contains(t, tr.verdict().fault, name+" is NaN")
	}
}

func TestEachProbabilityHasItsLimit(t *testing.T) {
	for name, c := range map[string]struct {
		place func(*Frame) *float64
		root  float64 // √(p(1−p))
	}{
		"survival":     {func(f *Frame) *float64 { return &f.Survival }, 0.4},
		"exit_lower_z": {func(f *Frame) *float64 { return &f.Exits[2][0] }, 0.3},
		"exit_upper_y": {func(f *Frame) *float64 { return &f.Exits[1][1] }, 0},
		"hit":          {func(f *Frame) *float64 { return &f.Means[0] }, 0.4},
	} {
		requireLimit(t, name, 0.004+0.012*c.root, func(by float64) trial {
			tr := newTrial(ByParticles, ByGrid)
			*c.place(tr.got) += by
			return tr
		})
	}
}

// dented is uniform on (−1, 1), but for an excess of probability below its quantile p.
// A negative excess gives the mirror image, which lacks as much below the quantile 1 − p.
func dented(p, excess float64) density.Marginal {
	x, size := 2*p-1, math.Abs(excess)
	edges, mass := []float64{-1, x - 0.004, x - 0.002, x + 2*size, 1}, []float64{p - 0.002, 0.002 + size, 0, 1 - p - size}
	if excess < 0 {
		slices.Reverse(edges)
		slices.Reverse(mass)
		for i := range edges {
			edges[i] *= -1
		}
	}
	return cells(edges, mass...)
}

func TestTheDistributionOfEachVariableHasItsLimitAtEachLevel(t *testing.T) {
	for k, variable := range []string{"x", "y", "z"} {
		for _, p := range []float64{0.0025, 0.0125, 0.5} {
			requireLimit(t, "P("+variable+" ≤", 0.004+0.012*math.Sqrt(p*(1-p)), func(by float64) trial {
				tr := newTrial(ByParticles, ByGrid)
				tr.got.Marginals[k] = dented(p, by)
				return tr
			})
		}
	}
}

// The standard error is that of the side nearer to ½, from the points that are left and from the answer's grain.
func TestSamplingErrorWidensTheLimitOfAProbability(t *testing.T) {
	for name, c := range map[string]struct {
		answerSize, answerPoints int
		grain                    float64
		ofSurvival, ofHit        float64 // variances over p(1−p)
	}{
		"two sets of paths": {2500, 2000, 0, 5e-4, 6e-4},
		"a grain":           {2500, 2000, 3e-4, 8e-4, 9e-4},
	} {
		for _, got := range []float64{0.1, 0.5} {
			spread := math.Sqrt(max(got*(1-got), 0.16))
			for variance, change := range map[float64]func(*Frame){
				c.ofSurvival: func(f *Frame) { f.Survival = got },
				c.ofHit:      func(f *Frame) { f.Means[0] = got },
			} {
				tr := newTrial(ByPaths, ByPaths)
				tr.answer.Size, tr.got.points, tr.answer.grain = c.answerSize, c.answerPoints, c.grain
				change(tr.got)
				d := tr.compare(tr.answer, tr.reference).worstProbability
				require.InEpsilon(t, spread*math.Sqrt(variance), d.standardError, 1e-12, name)
				require.InEpsilon(t, trialZ*d.standardError+0.2*(0.004+0.012*0.4), d.limit, 1e-9, name)
			}
		}
	}
}

func TestTheGrainWidensTheLimitOfAnObservableButNotOfAMean(t *testing.T) {
	for name, limit := range map[string]float64{"energy": trialZ*6*0.02 + 0.2*0.06 + 0.002, "mean_z": 0.04 + 1e-4} {
		requireLimit(t, name, limit, func(by float64) trial {
			tr := newTrial(ByParticles, ByGrid)
			tr.answer.grain, tr.got.observables[1].spread = 4e-4, 6 // the larger spread counts
			*moments[name].place(tr.got) += by
			return tr
		})
	}
}

func TestEveryFrameButTheFirstIsCompared(t *testing.T) {
	for i, want := range []Outcome{Agrees, Disagrees, Disagrees} {
		tr := newTrial(ByParticles, ByGrid)
		tr.answer.Frames[i].Cumulants[2].Mean++
		require.Equal(t, want, tr.verdict().Outcome, "frame %d", i)
	}
}

func TestFewSurvivorsAreNotCompared(t *testing.T) {
	for name, c := range map[string]struct {
		survival  float64
		got, want int // points
		outcome   Outcome
	}{
		"enough":                 {1e-3, 1000, 1000, Disagrees},
		"too rare":               {0.99e-3, 1000, 1000, Agrees},
		"too few in the answer":  {0.5, 999, 1000, Agrees},
		"too few in the other":   {0.5, 1000, 999, Agrees},
		"few, but none has left": {1, 1, 1, Disagrees},
		"none":                   {1, 0, 1000, Agrees},
	} {
		tr := newTrial(ByParticles, ByGrid)
		tr.got.Survival, tr.want.Survival, tr.got.points, tr.want.points = c.survival, c.survival, c.got, c.want
		tr.got.Cumulants[2].Mean++
		require.Equal(t, c.outcome, tr.verdict().Outcome, name)
	}
}

func TestTheReportNamesTheLargestAndTheWorstDifferences(t *testing.T) {
	tr := newTrial(ByParticles, ByGrid)
	clean := tr.verdict()
	require.Equal(t, Agrees, clean.Outcome)
	require.InDelta(t, 0.01, clean.LeastVisible, 1e-12)
	require.Empty(t, clean.Where)
	require.Same(t, &tr.reference.Law, clean.reference)

	// Survival is furthest off, but the exit is furthest beyond its limit. Of equals, the first is named.
	for i := 1; i <= 2; i++ {
		f := &tr.answer.Frames[i]
		f.Survival, f.Exits[1][0] = 0.78, 0.015
		f.Cumulants[0].Mean, f.Cumulants[1].Mean, f.Cumulants[2].Skew = 0.1, 0.2, -1
	}
	const fault = "at t = 1, mean_y is 0.2 against 0; at t = 1, exit_lower_y is 0.015 against 0"
	check := tr.verdict()
	require.InDelta(t, 0.02, check.LargestDifference, 1e-12)
	require.Equal(t, "at t = 1, survival is 0.78 against 0.8", check.Where)
	require.Equal(t, "the solution disagrees with the grid check: "+fault+"; name no method, and the best one answers", check.Warning)
	require.Equal(t, Agrees, tr.reference.own.Outcome, "the reference's own check is not touched")

	tr.reference.own.doubt("it moves")
	check = tr.verdict()
	require.Equal(t, Inconclusive, check.Outcome)
	require.Equal(t, "the grid check is inconclusive: it moves; the solution differs from it: "+fault, check.Warning)
}

func TestAReferenceThatFailedOrMovesConfirmsNothing(t *testing.T) {
	tr := newTrial(ByParticles, ByPaths)
	tr.reference.own.doubt("it moves")
	require.Equal(t, Inconclusive, tr.verdict().Outcome)
	tr.reference.failure = &sde.Error{Time: 1, Cause: sde.ErrNonFinite}
	require.Equal(t, &Check{
		Outcome: Inconclusive, Reference: ByPaths, LeastVisible: 1,
		Warning: fmt.Sprint("the Monte Carlo check is inconclusive: it failed ", tr.reference.failure),
	}, tr.verdict())
}

func TestTheLeastVisibleErrorIsSeenNineteenTimesInTwenty(t *testing.T) {
	tr := newTrial(ByParticles, ByPaths)
	tr.answer.grain = 3e-4
	const standardError = 0.01 // ½√(1e-4 + 3e-4)
	require.InEpsilon(t, (trialZ+1.644854)*standardError+0.2*0.01, tr.verdict().LeastVisible, 1e-6)
}

func TestADifferenceCountsOnlyBeyondItsLimit(t *testing.T) {
	at := difference{quantity: "it", time: 2, got: 1, want: 1.5, standardError: 0.25, limit: 0.5}
	require.Empty(t, (&comparison{worstMoment: at}).faults())
	require.Equal(t, "at t = 2, it is 1 against 1.5 ± 0.25", at.String())
}
