package lab

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"fpflow/internal/results"
	"fpflow/internal/store"
)

// mayPublish refuses plans that would replace better results, or files that are not ours.
// Made lists tables that a job has made, whether or not its target declares them.
func (c Catalogue) mayPublish(o Options, plans []*Plan, made ...string) error {
	owner := newOwner(o)
	var running Catalogue
	for _, p := range plans {
		if err := p.mayReplace(o); err != nil {
			return err
		}
		tables := slices.Clone(made)
		for _, name := range p.target.Tables {
			if made == nil {
				tables = append(tables, name+".csv")
			}
		}
		owner.checkData(p.target, tables)
		owner.checkFigures(p.target)
		running = append(running, p.target)
	}
	owner.checkNotebook(c, running)
	return owner.Err()
}

// mayReplace protects stored results that are worth more than the plan's, or may be.
func (p *Plan) mayReplace(o Options) error {
	dir := results.Dir(o.Out, p.target.Name)
	old, err := results.ReadManifest(dir)
	switch {
	case o.Force || errors.Is(err, results.ErrMissing):
		return nil
	case err != nil:
		return fmt.Errorf("%w; --force replaces it", err)
	case old.Scale == string(PaperScale) && p.scale != PaperScale:
		return UsageError(fmt.Sprintf("%s holds paper-scale results, and this run's scale is %s;\n%s", dir, p.scale, outOrForce))
	}
	stored, asked := repetitions(old.Settings)
	if planned, _ := repetitions(p.settings); asked && stored > planned {
		return UsageError(fmt.Sprintf("%s holds %d repetitions, and this run has %d;\n%s", dir, stored, planned, outOrForce))
	}
	return nil
}

const outOrForce = "choose another --out, or replace them with --force"

// repetitions returns their number, and whether the user asked for it.
func repetitions(settings []results.Setting) (count int, asked bool) {
	for _, s := range settings {
		if count, err := strconv.Atoi(s.Value); err == nil && s.Name == repsSetting {
			return count, s.Origin == string(commandLine)
		}
	}
	return 0, false
}

// publish replaces a target's data, its figures and the notebook in one update.
func (c Catalogue) publish(ctx context.Context, o Options, p *Plan, outputs []results.Output, elapsed time.Duration, result *Result) error {
	t := p.target
	folder, checksums := results.Assemble(results.Dir(o.Out, t.Name), results.Manifest{
		Target: t.Name, Scale: string(p.scale), Reps: p.reps, Seed: p.seed, Set: p.set, Settings: p.settings, Marked: true,
		Build: p.build, Workers: o.Jobs, WallSeconds: math.Round(100*elapsed.Seconds()) / 100,
	}, outputs)
	files, err := t.drawAll(folder)
	if err != nil {
		return err
	}
	for name, data := range folder.Files {
		files[resultFile(t.Name, name)] = data
	}
	files[resultFile(t.Name, results.ChecksumsFile)] = results.JSON(checksums)

	update, err := store.Begin(ctx, o.Out, o.Warn)
	if err != nil {
		return err
	}
	defer update.Close()
	if err := c.mayPublish(o, []*Plan{p}, folder.Tables...); err != nil { // again, since files may have come during the run
		return err
	}
	shelf := c.open(o.Out, folder)
	maps.Copy(files, shelf.notebook())
	if err := shelf.faults[t]; err != nil {
		return err
	}
	shelf.warn(o)
	if err := shelf.addLackingPictures(files); err != nil {
		return err
	}
	for _, name := range newOwner(o).staleFiles(t, files) {
		update.Remove(name)
	}
	writeAll(update, files)
	update.Write(resultFile(t.Name, results.ManifestFile), results.JSON(folder.Manifest)) // last, as the sign of a whole folder

	summary := t.Summary(folder)
	result.Summary = append([][]string{summary.Columns}, summary.Rows...)
	result.Files = []string{filepath.Join(o.Out, t.figureFiles()[0]), folder.Dir}
	return update.Commit()
}

func writeAll(update *store.Update, files map[string][]byte) {
	for _, name := range slices.Sorted(maps.Keys(files)) {
		update.Write(name, files[name])
	}
}
