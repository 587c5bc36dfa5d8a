package paths

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"fpflow/core/internal/wiener"
	"fpflow/core/sde"
)

// Files named whole_… make whole runs, and come last. The others look at one part each, in milliseconds.

// formula is a coefficient written for one point of one or two coordinates.
type formula func(t, x, y float64) float64

func (f formula) scalar(dst []float64, t float64, e sde.Ensemble) {
	for i := range dst {
		dst[i] = f(t, e[0][i], e[len(e)-1][i])
	}
}

func field(components ...formula) sde.Field {
	return func(dst sde.Ensemble, t float64, x sde.Ensemble) {
		for k, f := range components {
			f.scalar(dst[k], t, x)
		}
	}
}

func term(row, source int, g formula) sde.Term {
	return sde.Term{Row: row, Source: source, Func: g.scalar}
}

func constant(c float64) formula { return func(_, _, _ float64) float64 { return c } }

func point(x ...float64) sde.Start { return sde.Isotropic(0, x...) }

func root(x float64) float64 { return math.Sqrt(max(x, 0)) }

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func normalCDF(z float64) float64 { return math.Erfc(-z/math.Sqrt2) / 2 }

// finish runs a plan with n paths, and returns the last state.
func finish(t testing.TB, plan Plan, start sde.Start, n int) (last State) {
	t.Helper()
	x, err := plan.system.Domain.Sample(start, 0, n, rand.NewPCG(1, 2))
	require.NoError(t, err)
	require.NoError(t, plan.Run(t.Context(), x, func(s State) error {
		last = s
		return nil
	}))
	return last
}

// testBudget keeps the pilots quick.
const testBudget = 3e4

// settle requires that a plan up to the end settles, and returns its last state.
func settle(t *testing.T, eq sde.Equation, start sde.Start, end float64, n int) State {
	t.Helper()
	plan, err := Solver{Seed: 1, Budget: testBudget}.Plan(t.Context(), eq, start, []float64{0, end})
	require.NoError(t, err)
	require.True(t, plan.Settled, plan.Where)
	return finish(t, plan, start, n)
}

// atStep returns the plan of the package's own scheme at a given step.
func atStep(eq sde.Equation, dim int, step, end float64) Plan {
	plan := Solver{Seed: 1}.Euler(eq, dim, step, []float64{0, end})
	plan.system.euler = false
	return plan
}

// meanOf returns the mean of f over the survivors, and its standard error.
func meanOf(s State, f formula) (mean, standardError float64) {
	values := make([]float64, s.X.Len())
	f.scalar(values, s.Time, s.X)
	mean, std := stat.MeanStdDev(values, nil)
	return mean, std / math.Sqrt(float64(len(values)))
}

// requireMean allows four standard errors, and the 1% of a standard deviation that the step may cost.
func requireMean(t *testing.T, s State, want float64, f formula) {
	t.Helper()
	got, standardError := meanOf(s, f)
	require.InDelta(t, want, got, standardError*(4+spreadTolerance*math.Sqrt(float64(s.X.Len()))))
}

func requireBelow(t *testing.T, s State, threshold, want float64) {
	t.Helper()
	requireMean(t, s, want, func(_, x, _ float64) float64 { return indicator(x < threshold) })
}

func requireShare(t *testing.T, s State, count int, want float64) {
	t.Helper()
	n := float64(s.Paths)
	require.InDelta(t, want, float64(count)/n, 4*math.Sqrt(want*(1-want)/n)+probabilityTolerance)
}

// still is the drift 0, in any number of coordinates.
func still(dst sde.Ensemble, _ float64, _ sde.Ensemble) {
	for _, column := range dst {
		clear(column)
	}
}

func ofY(f func(y float64) float64) formula { return func(_, _, y float64) float64 { return f(y) } }

// walkerOf returns a strict walker in two coordinates. The drift is 0 unless eq has one.
func walkerOf(eq sde.Equation, edges ...edge) *walker {
	if eq.Drift == nil {
		eq.Drift = still
	}
	sys := newSystem(eq, 2)
	sys.edges = edges
	w := newWalker(&sys, pilotPatience)
	w.random, w.leniency = new(wiener.NewStream(1, 0)), strict
	return w
}

// stepped returns the paths x after one step with the normal variates xi.
func stepped(t *testing.T, w *walker, x, xi sde.Ensemble, s span) batch {
	t.Helper()
	b := newBatch(x.Clone())
	require.NoError(t, w.step(b, xi, s, w.leniency))
	return b
}

// troubleOf returns what has been found wrong with the step of path i.
func (w *walker) troubleOf(i int) trouble {
	if len(w.troubles) == 0 {
		return none
	}
	return w.troubles[i]
}

func requireClose(t *testing.T, want, got sde.Ensemble, delta float64) {
	t.Helper()
	require.Len(t, got, len(want))
	for k := range want {
		require.InDeltaSlice(t, want[k], got[k], delta, "coordinate %d", k)
	}
}
