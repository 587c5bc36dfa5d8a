package lab

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"unicode/utf8"

	"fpflow/internal/chart"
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
	o, chosen, release, err := c.stored(ctx, o, names)
	if err != nil {
		return nil, err
	}
	defer release()
	shelf := c.open(o.Out, nil)
	derived := shelf.notebook()
	checks, checksums := make([]Check, len(chosen)), map[*Target]results.Checksums{}
	for i, t := range chosen {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		checks[i].Target = t.Name
		if err := shelf.faults[t]; err != nil {
			checks[i].Faults = []error{damage(results.Dir(o.Out, t.Name), err)}
		} else if sums, err := shelf.folders[t].Check(); err != nil {
			checks[i].Faults = []error{err}
		} else {
			checksums[t], checks[i].Faults = sums, t.verifyFigures(o.Out, shelf.folders[t])
		}
	}
	var notebookFaults []error
	for _, name := range slices.Sorted(maps.Keys(derived)) {
		notebookFaults = append(notebookFaults, follows(filepath.Join(o.Out, name), derived[name]))
	}
	release() // the rest is slow, and reads no file

	var faults []error
	for i, t := range chosen {
		if sums, sound := checksums[t]; sound {
			if err := checks[i].recompute(ctx, o, t, shelf.folders[t], sums, budget); err != nil {
				checks[i].Faults = append(checks[i].Faults, err)
			}
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		faults = append(faults, checks[i].Faults...)
	}
	// The notebook of faulty data would only repeat those faults.
	return checks, cmp.Or(errors.Join(faults...), errors.Join(notebookFaults...))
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

// verifyFigures compares the stored figures with new ones, if this build draws the same bytes as theirs.
func (t *Target) verifyFigures(root string, folder *results.Folder) (faults []error) {
	drawn, err := t.drawAll(folder)
	if err != nil {
		return []error{err}
	}
	build := version.Of()
	for _, name := range slices.Sorted(maps.Keys(drawn)) {
		path := filepath.Join(root, name)
		if build.Platform == folder.Platform && build.GoVersion == folder.GoVersion {
			err = follows(path, drawn[name])
		} else {
			_, err = os.Stat(path)
		}
		if err != nil {
			faults = append(faults, err)
		}
	}
	return faults
}

// follows compares a stored file with what the data gives.
func follows(path string, want []byte) error {
	got, err := os.ReadFile(path)
	if err != nil || bytes.Equal(got, want) || bytes.Equal(got, chart.Unmarked(want)) {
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
