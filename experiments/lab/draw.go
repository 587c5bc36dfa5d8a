package lab

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"

	"fpflow/internal/results"
	"fpflow/internal/store"
)

// Draw makes the figures of the named targets, and the notebook, again from the stored
// data alone. With no names it draws every target that has been run.
func (c Catalogue) Draw(ctx context.Context, o Options, names ...string) error {
	o, chosen, release, err := c.stored(ctx, o, names)
	if err != nil {
		return err
	}
	release()
	update, err := store.Begin(ctx, o.Out, o.Warn)
	if err != nil {
		return err
	}
	defer update.Close()
	shelf := c.open(o.Out, nil)
	files := shelf.notebook()
	owner := newOwner(o)
	for _, t := range chosen {
		if err := shelf.faults[t]; err != nil {
			return err
		}
		owner.checkFigures(t)
	}
	owner.checkNotebook(c, nil)
	if err := owner.Err(); err != nil {
		return err
	}
	for _, t := range chosen {
		drawn, err := t.drawAll(shelf.folders[t])
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		maps.Copy(files, drawn)
	}
	if err := shelf.addLackingPictures(files); err != nil {
		return err
	}
	shelf.warn(o)
	writeAll(update, files)
	if err := update.Commit(); err != nil {
		return err
	}
	for _, t := range chosen {
		o.Finished(Result{Target: t.Name, Scale: shelf.folders[t].Scale, Files: []string{filepath.Join(o.Out, t.figureFiles()[0])}})
	}
	return nil
}

// stored returns the named targets or, with no names, those with a folder under o.Out.
// No other command changes o.Out until release is called.
func (c Catalogue) stored(ctx context.Context, o Options, names []string) (_ Options, present Catalogue, release func(), err error) {
	if o, err = o.complete(); err != nil {
		return o, nil, nil, err
	}
	if release, err = store.Read(ctx, o.Out, o.Warn); err != nil {
		return o, nil, nil, err
	}
	if present, err = c.present(o.Out, names); err != nil {
		release()
	}
	return o, present, release, err
}

func (c Catalogue) present(root string, names []string) (present Catalogue, err error) {
	chosen, err := c.named(names)
	if err != nil {
		return nil, err
	}
	for _, t := range chosen {
		if _, err := os.Stat(results.Dir(root, t.Name)); err == nil {
			present = append(present, t)
		} else if !everything(names) {
			return nil, fmt.Errorf("%s is %w; `fpflow run %s` makes it", results.Dir(root, t.Name), results.ErrMissing, t.Name)
		}
	}
	if len(present) == 0 {
		return nil, fmt.Errorf("%s is %w or empty; `fpflow run` makes results", filepath.Join(root, "results"), results.ErrMissing)
	}
	return present, nil
}
