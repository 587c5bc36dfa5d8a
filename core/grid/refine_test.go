package grid

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fpflow/core/sde"
)

func TestCheckpointsFavourEarlyTimes(t *testing.T) {
	for _, n := range []int{1, 2, 128} {
		times := evenly(200, 0, 199)[:n]
		assert.Equal(t, times, checkpoints(times))
	}
	assert.Equal(t, []float64{0, 1, 2, 4, 6}, checkpoints(evenly(129, 0, 128))[:5])
	many := checkpoints(evenly(1024, 0, 1023))
	assert.Equal(t, []float64{0, 1, 2, 4, 8, 16, 24}, many[:7])
	assert.Equal(t, []float64{1008, 1016, 1023}, many[len(many)-3:])
}

// A script stands for the passes. Each moves an exit by the next of the changes, and costs the same work.
type script struct {
	changes    []float64
	work       float64
	landmarkAt int // the level that finds one, if above 0

	allowances []float64
}

func (s *script) solve(_ context.Context, level int, allowance float64, known []landmark) (answer, error) {
	s.allowances = append(s.allowances, allowance)
	a := answer{level: level, cells: 10 + level, steps: 20 + level, work: s.work, given: known, found: known}
	if level > len(s.changes) {
		a.failure = &sde.Error{Cause: ErrBudget}
		return a, nil
	}
	if level > 0 && level == s.landmarkAt {
		a.found = append(a.found, landmark{})
	}
	var exit float64 // goes to and fro, so that a single change is exact
	for _, change := range s.changes[:level] {
		exit += change * sign(change/2-exit)
	}
	a.snapshots = []snapshot{{}, {State: State{ExitLower: exit}}}
	return a, nil
}

func (s *script) run(t *testing.T) (level int, report Report) {
	best, report, err := refine(t.Context(), s.solve)
	require.NoError(t, err)
	return best.level, report
}

func TestWhenAnAnswerHasSettled(t *testing.T) {
	unsettled := func(changes ...float64) bool {
		_, report := (&script{changes: changes, work: 1}).run(t)
		return !report.Settled
	}
	holdsAbove(t, 4e-3, func(change float64) bool { return unsettled(change) })
	turnsAt(t, 4e-3, func(change float64) bool { return unsettled(0.1, change) })
	// Changes that fall by the ratio r leave r/(1 − r) times the last: 0.004 for 0.002 after 0.003.
	turnsAt(t, 2e-3, func(change float64) bool { return unsettled(3e-3, change) })
	turnsAt(t, 1e-3, func(change float64) bool { return unsettled(1.1e-3, change) })
}

func TestWhenRefiningStops(t *testing.T) {
	level := func(s script) int {
		level, _ := s.run(t)
		return level
	}
	holdsAbove(t, 1e-3, func(change float64) bool { return level(script{changes: []float64{change, 0}, work: 1}) == 2 })
	assert.Equal(t, 6, level(script{changes: []float64{0.8, 0.4, 0.2, 0.1, 0.05, 0.02, 0.01}, work: 1}))
	assert.Equal(t, 3, level(script{changes: repeated(5, 0.5), work: 1}), "stuck")
	turnsAt(t, 0.8, func(ratio float64) bool {
		return level(script{changes: []float64{0.5, 0.25, 0.25 * ratio, 0}, work: 1}) == 3
	})
	// A dear pass is made only if the error that is left exceeds 0.001: a third of the change, at best.
	turnsAt(t, 3e-3, func(change float64) bool { return level(script{changes: []float64{0.1, change, 0}, work: 1e6}) == 3 })
	// Two passes are paid for, and the third would cost three times as much as one.
	holdsFrom(t, 1e7, func(work float64) bool { return level(script{changes: []float64{5e-3, 0}, work: work}) == 1 })
	holdsFrom(t, 1e7, func(work float64) bool { return level(script{changes: repeated(5, 0), work: work, landmarkAt: 1}) == 1 })
	assert.Equal(t, 2, level(script{changes: repeated(5, 0), work: 1, landmarkAt: 1}))
}

func TestPassesShareOneBudget(t *testing.T) {
	s := script{changes: []float64{0.5, 0.1}, work: 1000}
	level, report := s.run(t)
	assert.Equal(t, []float64{5e7 / 4, 5e7 - 1000, 5e7 - 2000, 5e7 - 3000}, s.allowances)
	assert.Equal(t, []int{2, 12, 22}, []int{level, report.Cells, report.Steps})

	_, report = (&script{work: 1}).run(t)
	assert.Equal(t, Report{Cells: 10, Steps: 20, Change: 1, Where: "no finer mesh was affordable"}, report)
}

func TestRefiningEndsWithAnError(t *testing.T) {
	for failing := range 2 {
		s := script{changes: repeated(5, 0.5)}
		_, _, err := refine(t.Context(), func(ctx context.Context, level int, allowance float64, known []landmark) (answer, error) {
			a, _ := s.solve(ctx, level, allowance, known)
			return a, map[int]error{failing: context.Canceled}[level]
		})
		assert.Equal(t, context.Canceled, err)
		assert.Len(t, s.allowances, failing+1)
	}
}

func TestWorthRefining(t *testing.T) {
	settled := func(change float64, unsettled ...string) Report {
		return Report{Settled: true, Change: change, Unsettled: unsettled}
	}
	holdsFrom(t, 1e6, func(next float64) bool { return !worthRefining(settled(0, "std"), 1, next, 5e7) })
	holdsFrom(t, 1e6, func(next float64) bool { return !worthRefining(settled(2e-3), 0, next, 5e7) })
	holdsFrom(t, 5e6, func(next float64) bool { return !worthRefining(settled(2e-3), 2e-3, next, 5e6) })
	holdsAbove(t, 1e-3, func(left float64) bool { return worthRefining(settled(2e-3), left, 2e6, 5e7) })
	holdsAbove(t, 1e-3, func(change float64) bool { return worthRefining(settled(change), 1, 2e6, 5e7) })

	// Each quartering down to 0.004 takes a pass, at three times the work. Changes above 0.05 count as that.
	for change, cost := range map[float64]float64{0.005: 1, 0.016: 1, 0.032: math.Sqrt(3), 0.5: math.Pow(3, math.Log2(12.5)/2-1)} {
		turnsAt(t, 10*cost, func(remaining float64) bool { return worthRefining(Report{Change: change}, 0, 10, remaining) })
	}
}

func TestAnErrorThatDoesNotFallIsNotSettled(t *testing.T) {
	_, report := (&script{changes: []float64{2e-3, 3e-3}, work: 1}).run(t)
	assert.False(t, report.Settled)
	// After one comparison the ratio is taken as ½, so a change of 0.002 leaves 0.002, which is worth a dear pass.
	level, _ := (&script{changes: []float64{2e-3, 0}, work: 1e6}).run(t)
	assert.Equal(t, 2, level)
}

func TestAPassReportsItsStatesAndItsCost(t *testing.T) {
	known := []landmark{{90, 91}}
	eq := equation(constant(3), constant(0))
	p := problem{eq: eq, initial: initialOf(t, point(5), sde.Range{}), checkpoints: []float64{2, 6, 10}}
	a, err := p.solve(t.Context(), 0, budget, known)
	require.NoError(t, err)
	require.NoError(t, a.failure)
	assertClose(t, []float64{5, 17, 29}, a.snapshots[0].Cumulants.Mean, a.snapshots[1].Cumulants.Mean, a.snapshots[2].Cumulants.Mean)
	assert.Equal(t, []any{known, known}, []any{a.given, a.found})
	assert.GreaterOrEqual(t, a.steps, 64)
	assert.Greater(t, a.work, float64(a.steps*a.cells))
}
