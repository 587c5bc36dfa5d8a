package lab

import (
	"cmp"
	"context"
	"path/filepath"
	"time"

	"fpflow/internal/results"
	"fpflow/internal/store"
)

// Run computes the named targets, or all of them, and writes each one's data, figure and
// page under o.Out, with claims.json and index.html for the whole catalogue. Finished
// jobs are cached, so an interrupted run resumes.
func (c Catalogue) Run(ctx context.Context, o Options, names ...string) error {
	o, err := o.complete()
	if err != nil {
		return err
	}
	chosen, err := c.named(names)
	if err != nil {
		return err
	}
	plans, err := chosen.plans(o)
	if err != nil {
		return err
	}
	sharded := o.Shard != Shard{}
	if sharded {
		o.Shard.keepShare(plans)
	}
	switch {
	case !sharded:
		err = c.prepare(ctx, o, plans)
	case !o.DryRun && o.Cache == "":
		err = store.MakeWorkspace(o.Out)
	}
	if err != nil {
		return err
	}
	o.Cache = cmp.Or(o.Cache, filepath.Join(store.Workspace(o.Out), "cache"))
	for _, p := range plans {
		start := time.Now()
		outputs, computed, err := p.gather(ctx, o)
		if err != nil {
			return err
		}
		result := Result{Target: p.target.Name, Scale: string(p.scale), Computed: computed, Cached: len(outputs) - computed}
		if !sharded && !o.DryRun {
			if err := c.publish(ctx, o, p, outputs, time.Since(start), &result); err != nil {
				return err
			}
		}
		result.Elapsed = time.Since(start)
		o.Finished(result)
	}
	return nil
}

// gather returns the output of every job, from the cache where it is there.
func (p *Plan) gather(ctx context.Context, o Options) (outputs []results.Output, computed int, err error) {
	cache, outputs := store.Cache(o.Cache), make([]results.Output, len(p.tasks))
	var pending []int
	for i, t := range p.tasks {
		if !cache.Get(t.key(), &outputs[i]) {
			pending = append(pending, i)
		}
	}
	if o.DryRun {
		return outputs, len(pending), nil
	}
	err = execute(ctx, o, p.tasks, pending, func(i int, output results.Output) error {
		outputs[i] = output
		return cache.Put(p.tasks[i].key(), output)
	})
	return outputs, len(pending), err
}

// prepare finds out, before any work, whether the plans may and can be published. A refusal changes nothing.
func (c Catalogue) prepare(ctx context.Context, o Options, plans []*Plan) error {
	release, err := store.Read(ctx, o.Out, o.Warn)
	if err != nil {
		return err
	}
	err = c.mayPublish(o, plans)
	release()
	if err != nil || o.DryRun {
		return err
	}
	return store.Prepare(ctx, o.Out, o.Warn)
}
