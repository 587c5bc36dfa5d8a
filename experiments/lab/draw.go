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
	o, chosen, err := c.stored(o, names)
	if err != nil {
		return err
	}
	update, err := store.Begin(ctx, o.Out)
	if err != nil {
		return err
	}
	defer update.Close()
	shelf := c.open(o.Out, nil)
	files := shelf.notebook()
	for _, t := range chosen {
		if err := cmp.Or(shelf.faults[t], ctx.Err()); err != nil {
			return err
		}
		figure, err := t.figure(shelf.folders[t])
		if err != nil {
			return err
		}
		for i, name := range t.figureFiles() {
			files[name] = figure[i]
		}
		pictures, err := t.drawPictures(shelf.folders[t])
		if err != nil {
			return err
		}
		maps.Copy(files, pictures)
	}
	if err := shelf.addLackingPictures(files); err != nil {
		return err
	}
	shelf.warn(o)
	if err := commit(update, files); err != nil {
		return err
	}
	for _, t := range chosen {
		o.Finished(Result{Target: t.Name, Scale: shelf.folders[t].Scale, Files: []string{filepath.Join(o.Out, t.figureFiles()[0])}})
	}
	return nil
}

// stored returns the named targets or, with no names, those with a folder under o.Out.
func (c Catalogue) stored(o Options, names []string) (Options, Catalogue, error) {
	o, err := o.complete()
	if err != nil {
		return o, nil, err
	}
	chosen, err := c.named(names)
	if err != nil {
		return o, nil, err
	}
	var present Catalogue
	for _, t := range chosen {
		if _, err := os.Stat(results.Dir(o.Out, t.Name)); err == nil {
			present = append(present, t)
		} else if !everything(names) {
			return o, nil, fmt.Errorf("%s is %w; `fpflow run %s` makes it", results.Dir(o.Out, t.Name), results.ErrMissing, t.Name)
		}
	}
	if len(present) == 0 {
		return o, nil, fmt.Errorf("%s is %w or empty; `fpflow run` makes results", filepath.Join(o.Out, "results"), results.ErrMissing)
	}
	return o, present, nil
}
