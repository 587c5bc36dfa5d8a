package solve

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/core/grid"
	"fpflow/core/sde"
)

// A check records every time only if it may have to answer, and there are at most 501.
func TestWhichTimesACheckRecords(t *testing.T) {
	for _, c := range []struct {
		method       Method
		times, rows  int
		mustRunAgain bool
	}{{Best, 501, 501, false}, {Best, 502, 101, true}, {Auto, 200, 101, false}} {
		p := resting(sde.Isotropic(0, 0, 0), sde.Times(float64(c.times-1), 1)...)
		p.DriftCost, p.Equation.Domain = 1e9, leaving().Equation.Domain
		task := newTask(p, Options{Method: c.method})
		check, err := task.runReference(t.Context(), new(attempt))
		require.NoError(t, err)
		require.Len(t, check.Rows, c.rows)
		if c.method == Best {
			answer, err := task.complete(t.Context(), check)
			require.NoError(t, err)
			require.Len(t, answer.Rows, c.times)
			require.Equal(t, c.mustRunAgain, answer != check)
			require.Equal(t, task.frameTimes()[50], answer.Frames[50].Time)
		}
	}
}

func TestTheGridsReportBecomesItsCheck(t *testing.T) {
	p := resting(sde.Isotropic(1, 0), 0, 1)
	p.Observables = []Observable{{Name: "tame"}, {Name: "wild"}}
	report := grid.Report{Settled: true, Cells: 7, Change: 0.001, Where: "there", Unsettled: []string{"kurt", "observable 2"}}
	want := &Check{
		Outcome: Agrees, Reference: ByGrid, Cells: 7, LargestDifference: 0.001, Where: "there",
		LeastVisible: grid.Tolerance, Unchecked: []string{"kurt_x0", "wild"},
	}
	require.Equal(t, want, newTask(p, Options{}).gridCheck(report))
	report.Settled = false
	want.Outcome, want.Warning = Inconclusive, "the grid check is inconclusive: on its finest mesh the answer still moves: there"
	require.Equal(t, want, newTask(p, Options{}).gridCheck(report))
}

func TestInOneVariableTheGridAnswers(t *testing.T) {
	p, _ := linear([]float64{0}, []float64{1}, sde.Isotropic(2, 0), 0.01, 0.005)
	p.Observables = []Observable{ofLast("size", math.Abs)}
	var shares []float64
	s := trusted(t, p, Options{Progress: func(_ string, done, total int) { shares = append(shares, float64(done)/float64(total)) }}, ByGrid)
	require.Equal(t, "there is one variable", s.Why)
	require.InEpsilon(t, 2*math.Sqrt(2/math.Pi), s.Rows[0].Means[0], 1e-3)
	require.Positive(t, s.Size)
	require.Equal(t, s.Size, s.Check.Cells)
	require.Equal(t, []float64{0, 0.5, 1}, shares)
}

// Here the drift is not a number until a stage begins, so that the solvers before it fail.
func TestPathsAnswerWhereTheGridCannot(t *testing.T) {
	solveFrom := func(from string, observables ...Observable) (*Solution, error) {
		drift, p := math.NaN(), dear(resting(sde.Isotropic(1, 0), 0, 1))
		p.Equation.Drift, p.Observables = each(func(float64) float64 { return drift }), observables
		return Solve(t.Context(), p, Options{Progress: func(stage string, _, _ int) {
			if stage == from {
				drift = 0
			}
		}})
	}
	s, err := solveFrom(trying)
	require.NoError(t, err)
	require.Equal(t, ByPaths, s.By)
	require.Equal(t, "the grid did not settle", s.Why)

	s, err = solveFrom(trying, fickle())
	require.NoError(t, err, "paths that end, though in doubt, are better than none")
	require.Equal(t, Inconclusive, s.Check.Outcome)

	s, err = solveFrom("no stage")
	require.ErrorIs(t, err, sde.ErrNonFinite)
	require.Equal(t, ByGrid, s.By, "it gave the start, at least")
}

func TestOneStageIsHeardAtATime(t *testing.T) {
	stages := func(o Options) (heard []string, last float64) {
		o.Progress = func(stage string, done, total int) { heard, last = append(heard, stage), float64(done)/float64(total) }
		_, err := Solve(t.Context(), dear(resting(sde.Isotropic(1, 0, 0), 0, 1, 2)), o)
		require.NoError(t, err)
		return slices.Compact(heard), last
	}
	heard, last := stages(Options{Particles: 4})
	require.Equal(t, []string{solving, trying, checking, measuring}, heard)
	require.Equal(t, 1.0, last)
	heard, _ = stages(Options{Particles: 4, Workers: 2})
	require.Equal(t, solving, heard[0])
	require.NotContains(t, heard[1:], solving)
}

func TestMoreParticlesHaveALargerBudget(t *testing.T) {
	for particles, want := range map[int]float64{100: 5e9, 3 * 4096: 15e9} {
		require.Equal(t, want, newTask(resting(sde.Isotropic(1, 0, 0), 0, 1), Options{Particles: particles}).autoBudget())
	}
}
