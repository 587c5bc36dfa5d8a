package lab

import (
	"bytes"
	"context"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"unicode/utf8"

	"fpflow/internal/results"
	"fpflow/internal/textfile"
	"fpflow/internal/version"
)

// Check is what Verify found for one target.
type Check struct {
	Target           string
	Recomputed, Jobs int
	Numbers          int
	// Deviation is the largest |new − stored| / (|stored| + 0.001), and Tolerance what its table allows.
	Deviation, Tolerance float64
	Faults               []error
}

// Verify checks the named targets under o.Out, or all that have been run: the tables against
// their checksums, the figures and the notebook against the tables, and a sample of the jobs
// against a fresh computation. The sample is drawn with o.Seed. It has a job of each kind,
// and more up to about budget seconds of one core for each target. A budget of 0 takes the
// cheapest job of each kind.
//
// The error joins every fault that was found.
func (c Catalogue) Verify(ctx context.Context, o Options, budget float64, names ...string) ([]Check, error) {
	o, chosen, err := c.stored(o, names)
	if err != nil {
		return nil, err
	}
	shelf := c.open(o.Out, nil)
	derived := shelf.notebook()
	var checks []Check
	var faults []error
	for _, t := range chosen {
		check := Check{Target: t.Name}
		if err := shelf.faults[t]; err != nil {
			check.Faults = []error{damage(results.Dir(o.Out, t.Name), err)}
		} else if err := check.run(ctx, o, t, shelf.folders[t], budget); err != nil {
			check.Faults = append(check.Faults, err)
		}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		checks, faults = append(checks, check), append(faults, check.Faults...)
	}
	if len(faults) > 0 { // what is derived from faulty data would only repeat them
		return checks, errors.Join(faults...)
	}
	for _, name := range slices.Sorted(maps.Keys(derived)) {
		faults = append(faults, follows(filepath.Join(o.Out, name), derived[name]))
	}
	return checks, errors.Join(faults...)
}

// damage prefers the checksums' account of a fault, since it names the row.
func damage(dir string, fault error) error {
	if folder, err := results.Open(dir); err == nil {
		if _, err := folder.Check(); err != nil {
			return err
		}
	}
	return fault
}

func (c *Check) run(ctx context.Context, o Options, t *Target, folder *results.Folder, budget float64) error {
	checksums, err := folder.Check()
	if err != nil {
		return err
	}
	sameRounding := folder.RoundsLike(version.Of())
	figure, err := t.figure(folder)
	if err != nil {
		return err
	}
	drawn, err := t.drawPictures(folder)
	if err != nil {
		return err
	}
	for i, name := range t.figureFiles() {
		drawn[name] = figure[i]
	}
	for _, name := range slices.Sorted(maps.Keys(drawn)) {
		path := filepath.Join(o.Out, name)
		if build := version.Of(); build.Platform == folder.Platform && build.GoVersion == folder.GoVersion {
			err = follows(path, drawn[name])
		} else {
			_, err = os.Stat(path)
		}
		if err != nil {
			c.Faults = append(c.Faults, err)
		}
	}
	return c.recompute(ctx, o, t, folder, checksums, budget, sameRounding)
}

// follows compares a stored file with what the data gives.
func follows(path string, want []byte) error {
	got, err := os.ReadFile(path)
	if err != nil || bytes.Equal(got, want) {
		return err
	}
	same, line := 0, 0
	for same < min(len(got), len(want)) && got[same] == want[same] {
		same++
	}
	if utf8.Valid(want) {
		line = 1 + bytes.Count(got[:same], []byte("\n"))
	}
	return textfile.Errorf(path, line, 0, "this does not follow from the data; `fpflow draw` makes it again")
}
