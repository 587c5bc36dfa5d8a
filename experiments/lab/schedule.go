package lab

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"fpflow/internal/results"
)

func (t task) compute(ctx context.Context, workers int) (results.Output, error) {
	job, start := &Job{Context: ctx, Workers: workers}, time.Now()
	err := cmp.Or(t.run(job), ctx.Err())
	for _, rows := range job.tables {
		err = cmp.Or(err, rows.CheckFinite())
	}
	if err != nil {
		return results.Output{}, fmt.Errorf("%s, %s: %w", t.plan.target.Name, t.name, err)
	}
	return results.Output{Job: t.name, Tables: job.tables, Seconds: time.Since(start).Seconds()}, nil
}

// longestFirst orders indices of tasks so that workers finish together.
func longestFirst(tasks []task, indices []int) {
	slices.SortStableFunc(indices, func(a, b int) int { return cmp.Compare(tasks[b].cost, tasks[a].cost) })
}

// execute computes the pending ones among a target's tasks, the timed ones last and
// alone, and hands each output to done.
func execute(ctx context.Context, o Options, tasks []task, pending []int, done func(i int, output results.Output) error) error {
	if len(pending) == 0 {
		return nil
	}
	longestFirst(tasks, pending)
	var lock sync.Mutex
	work, finished, start := 0.0, 0.0, time.Now()
	for _, i := range pending {
		work += tasks[i].cost
	}
	state := Progress{Target: tasks[0].plan.target.Name, Done: len(tasks) - len(pending), Total: len(tasks)}
	o.Progress(state)
	run := func(ctx context.Context, i, workers int) error {
		output, err := tasks[i].compute(ctx, workers)
		if err == nil {
			err = done(i, output)
		}
		if err != nil {
			return err
		}
		lock.Lock()
		defer lock.Unlock()
		finished += tasks[i].cost
		state.Done, state.Fraction, state.Elapsed = state.Done+1, min(1, finished/work), time.Since(start)
		o.Progress(state)
		return nil
	}

	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(o.Jobs)
	for _, i := range pending {
		if !tasks[i].timed && groupCtx.Err() == nil {
			// A job that is much of the work gets as much of the workers.
			group.Go(func() error { return run(groupCtx, i, max(1, int(float64(o.Jobs)*tasks[i].cost/work+0.5))) })
		}
	}
	err := cmp.Or(group.Wait(), ctx.Err())
	for _, i := range pending {
		if tasks[i].timed && err == nil {
			err = run(ctx, i, 1)
		}
	}
	return err
}

// keepShare drops the tasks of other shards. Each task, longest first, goes to the shard
// with the least work so far; every shard finds the same division.
func (s Shard) keepShare(plans []*Plan) {
	var all []task
	var order []int
	for _, p := range plans {
		for _, t := range p.tasks {
			order = append(order, len(all))
			all = append(all, t)
		}
		p.tasks = nil
	}
	longestFirst(all, order)
	loads := make([]float64, min(s.Count, len(all)))
	for _, i := range order {
		least := slices.Index(loads, slices.Min(loads))
		loads[least] += all[i].cost
		if least == s.Index-1 {
			all[i].plan.tasks = append(all[i].plan.tasks, all[i])
		}
	}
}
