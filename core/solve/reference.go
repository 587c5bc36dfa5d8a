package solve

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"fpflow/core/grid"
	"fpflow/core/internal/parallel"
	"fpflow/core/sde"
)

// cheapRows is the number of output times up to which a check records them all, in case it has to answer.
const cheapRows = 501

// runReference runs the grid in one variable, and paths above that or where the grid does not settle.
// It is to check the given attempt or, without one, to answer.
func (t *task) runReference(ctx context.Context, checked *attempt) (*attempt, error) {
	job := t.answering()
	if checked != nil {
		job.stage = checking
		if checked.start != nil { // a random start is shared, so that the dynamics are tested alone
			job.start = checked.start
		}
		if t.Method != Best || len(t.Times) > cheapRows {
			job.times = t.frameTimes()
		}
	}
	if t.dim > 1 {
		return t.runPaths(ctx, job)
	}
	byGrid, err := t.runGrid(ctx, job)
	if err != nil || byGrid.sound() {
		return byGrid, err
	}
	byPaths, err := t.runPaths(ctx, job)
	if err != nil || byPaths.sound() || len(byPaths.Rows) > len(byGrid.Rows) {
		return byPaths, err
	}
	return byGrid, nil
}

// runAutoAndReference runs the particles that go first and, unless there is no check, their reference.
// That is needed however they fare, and neither keeps all workers busy, so the two run side by side.
func (t *task) runAutoAndReference(ctx context.Context) (particles, reference *attempt, err error) {
	budget := t.autoBudget()
	if t.NoCheck {
		particles, err = t.runAuto(ctx, budget)
		return particles, nil, err
	}
	var particlesDone atomic.Bool
	checker := *t
	checker.Progress = func(stage string, done, total int) { // one stage is heard at a time
		if particlesDone.Load() {
			t.Progress(stage, done, total)
		}
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(max(1, t.Workers))
	group.Go(func() (err error) {
		defer particlesDone.Store(true)
		particles, err = t.runAuto(ctx, budget)
		return err
	})
	group.Go(func() (err error) {
		reference, err = checker.runReference(ctx, new(attempt))
		return err
	})
	err = group.Wait()
	return particles, reference, err
}

// job is what a solver is run for.
type job struct {
	stage string
	start sde.Start
	times []float64
}

func (t *task) answering() job { return job{stage: solving, start: t.Start, times: t.Times} }

// sound reports whether a reference came to the end, and passed its own check.
func (a *attempt) sound() bool { return a.failure == nil && a.own.Outcome == Agrees }

// complete turns a reference that was run to check into an answer, with all rows and columns.
// Without one, it runs one.
func (t *task) complete(ctx context.Context, reference *attempt) (*attempt, error) {
	if reference == nil || len(t.Times) > cheapRows {
		return t.runReference(ctx, nil)
	}
	var team parallel.Team
	meter := t.newMeter(measuring)
	team.Run(t.Workers, len(reference.clouds), func(_, i int) {
		reference.Rows[i].EntropyRate = t.entropyRate(t.Times[i], reference.clouds[i])
		meter.reach(float64(i+1) / float64(len(reference.clouds)))
	})
	for i, f := range reference.Frames {
		row, _ := slices.BinarySearch(t.Times, f.Time)
		reference.Frames[i].Row = reference.Rows[row]
	}
	return reference, nil
}

func (t *task) runGrid(ctx context.Context, j job) (*attempt, error) {
	a := &attempt{Law: Law{By: ByGrid}}
	meter, record := t.newMeter(j.stage), t.newRecorder(a, j)
	report, err := grid.Solver{Observables: t.observableFuncs()}.Solve(ctx, t.Equation, j.start, j.times, func(s grid.State) error {
		meter.reach(float64(len(a.Rows)) / float64(len(j.times)-1))
		return record.grid(s)
	})
	a.Size, a.own = report.Cells, t.gridCheck(report)
	return a.end(err)
}

// gridCheck puts the grid's report on itself in the words of the problem.
func (t *task) gridCheck(report grid.Report) *Check {
	check := &Check{Outcome: Agrees, Reference: ByGrid, Cells: report.Cells, LargestDifference: report.Change, Where: report.Where, LeastVisible: grid.Tolerance}
	columns := map[string]string{}
	for _, name := range cumulantNames {
		columns[name] = name + "_" + t.Variables[0]
	}
	for i, observable := range t.Observables {
		columns[fmt.Sprint("observable ", i+1)] = observable.Name
	}
	for _, name := range report.Unsettled {
		check.Unchecked = append(check.Unchecked, columns[name])
	}
	if !report.Settled {
		check.doubt("on its finest mesh the answer still moves: " + report.Where)
	}
	return check
}
