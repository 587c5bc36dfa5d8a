package lab

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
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
	for _, p := range plans {
		if err := p.mayReplace(o); err != nil && !sharded {
			return err
		}
	}
	if !o.DryRun && (o.Cache == "" || !sharded) { // finds out early whether o.Out can be written
		if err := store.MakeWorkspace(o.Out); err != nil {
			return err
		}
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

// mayReplace protects stored results that are worth more than the plan's, or may be.
func (p *Plan) mayReplace(o Options) error {
	dir := results.Dir(o.Out, p.target.Name)
	old, err := results.ReadManifest(dir)
	_, unknown := errors.AsType[*results.FormatError](err)
	switch {
	case o.Force || errors.Is(err, results.ErrMissing):
		return nil
	case unknown || err != nil && p.scale != PaperScale:
		return fmt.Errorf("%w; --force replaces it", err)
	case old.Scale == string(PaperScale) && p.scale != PaperScale:
		return UsageError(fmt.Sprintf("%s holds paper-scale results, and this run's scale is %s; choose another --out, or replace them with --force", dir, p.scale))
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

// publish replaces a target's folder, its figure and the notebook in one update.
func (c Catalogue) publish(ctx context.Context, o Options, p *Plan, outputs []results.Output, elapsed time.Duration, result *Result) error {
	t, home := p.target, "results/"+p.target.Name
	folder, checksums := results.Assemble(results.Dir(o.Out, t.Name), results.Manifest{
		Target: t.Name, Scale: string(p.scale), Reps: p.reps, Seed: p.seed, Set: p.set, Settings: p.settings,
		Build: p.build, Workers: o.Jobs, WallSeconds: math.Round(100*elapsed.Seconds()) / 100,
	}, outputs)
	figure, err := t.figure(folder)
	if err != nil {
		return err
	}
	pictures, err := t.drawPictures(folder)
	if err != nil {
		return err
	}
	update, err := store.Begin(ctx, o.Out)
	if err != nil {
		return err
	}
	defer update.Close()
	if err := p.mayReplace(o); err != nil { // another run may have finished meanwhile
		return err
	}
	shelf := c.open(o.Out, folder)
	files := shelf.notebook()
	if err := shelf.faults[t]; err != nil {
		return err
	}
	shelf.warn(o)

	old, _ := results.ReadManifest(folder.Dir) // without it, no table is known to be ours
	update.Withdraw(append(t.figureFiles(), t.pictureFiles()...)...)
	if err := update.Swap(home, old.Tables); err != nil {
		return err
	}
	for name, data := range folder.Files {
		files[home+"/"+name] = data
	}
	files[home+"/"+results.ManifestFile], files[home+"/"+results.ChecksumsFile] = results.JSON(folder.Manifest), results.JSON(checksums)
	for i, name := range t.figureFiles() {
		files[name] = figure[i]
	}
	maps.Copy(files, pictures)
	if err := shelf.addLackingPictures(files); err != nil {
		return err
	}
	summary := t.Summary(folder)
	result.Summary = append([][]string{summary.Columns}, summary.Rows...)
	result.Files = []string{filepath.Join(o.Out, t.figureFiles()[0]), folder.Dir}
	return commit(update, files)
}

func commit(update *store.Update, files map[string][]byte) error {
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if err := update.Write(name, files[name]); err != nil {
			return err
		}
	}
	return update.Commit()
}
