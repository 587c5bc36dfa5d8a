package solve

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"fpflow/internal/model"
	"fpflow/internal/results"
	"fpflow/internal/store"
	"fpflow/internal/textfile"
)

// destination is an output folder, with what its run.json says about the earlier run there.
type destination struct {
	Options
	earlier struct {
		Model       string            `json:"model"`
		CodeVersion string            `json:"code_version"`
		Failure     string            `json:"failure"`
		Files       []string          `json:"files"`  // absent from the first release's
		SHA256      map[string]string `json:"sha256"` // absent from those of release 1.0
	}
}

// filesFor lists the files that a run of m writes if it reaches the end, apart from run.json.
func filesFor(m *model.Model, o Options) []string {
	names := []string{momentsFile, quantilesFile, densityFile}
	if len(m.Variables) > 1 {
		names = append(names, jointFile)
	}
	names = append(names, particlesFile, summaryFile)
	if o.GIF {
		names = append(names, animationFile)
	}
	return names
}

// inspect refuses a folder in which the run would destroy anything but the output of an earlier run.
func inspect(m *model.Model, o Options) (*destination, error) {
	d := &destination{Options: o}
	if err := d.readEarlier(); err != nil {
		return nil, err
	}
	guard := store.Guard{Force: o.Force}
	for _, name := range append(filesFor(m, o), results.ManifestFile) {
		if d.leaves(name) {
			continue
		}
		for _, input := range []string{m.Path, m.SamplesPath} {
			if sameFile(input, d.path(name)) {
				return nil, textfile.Errorf(input, 0, 0, "the run starts from this file and would overwrite it; choose another --out")
			}
		}
		guard.Check(d.path(name), func() bool { return d.wrote(name) })
	}
	return d, guard.Err()
}

func (d *destination) path(name string) string { return filepath.Join(d.Out, name) }

// readEarlier reads run.json, if it is a run's.
func (d *destination) readEarlier() error {
	path := d.path(results.ManifestFile)
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil //nolint:nilerr // then it vouches for nothing
	}
	stored, err := results.ReadManifest(d.Out)
	if stored.Target != "" {
		return textfile.Errorf(d.Out, 0, 0, "this folder holds the results of %s; choose another --out", textfile.Quote(stored.Target))
	}
	if format, unknown := errors.AsType[*results.FormatError](err); unknown {
		if d.Force || format.Found == "none" {
			return nil
		}
		return fmt.Errorf("%w; --force replaces it", format)
	}
	text, err := os.ReadFile(path)
	if err != nil || json.Unmarshal(text, &d.earlier) != nil {
		d.earlier.Model = ""
	}
	return nil
}

// listed returns the files that the earlier run wrote.
func (d *destination) listed() []string {
	switch {
	case d.earlier.Model == "" || d.earlier.CodeVersion == "":
		return nil
	case d.earlier.Files != nil:
		return append([]string{results.ManifestFile}, d.earlier.Files...)
	}
	// The first release kept no list, and did not record --gif. So a flow.gif may be the user's, unless they ask for one.
	names := []string{results.ManifestFile, momentsFile, summaryFile}
	if d.earlier.Failure == "" {
		names = append(names, particlesFile)
	}
	if d.GIF {
		names = append(names, animationFile)
	}
	return names
}

// wrote reports whether a file is there just as the earlier run wrote it.
func (d *destination) wrote(name string) bool {
	info, err := os.Lstat(d.path(name))
	if err != nil || !info.Mode().IsRegular() || !slices.Contains(d.listed(), name) {
		return false
	}
	want, recorded := d.earlier.SHA256[name]
	if !recorded {
		return true
	}
	got, err := store.Digest(d.path(name))
	return err == nil && got == want
}

// leaves reports whether the run goes without one of its files, because the user has a file of that name.
// It does so for those that the first release did not write: a command that worked then must still work.
func (d *destination) leaves(name string) bool {
	if d.Force || !slices.Contains([]string{quantilesFile, densityFile, jointFile}, name) {
		return false
	}
	_, err := os.Lstat(d.path(name))
	return err == nil && !slices.Contains(d.listed(), name)
}

// stale lists the earlier run's files that this one does not write again. They would pass for its own.
func (d *destination) stale(written []string) (names []string) {
	for _, name := range []string{jointFile, particlesFile, animationFile} {
		if !slices.Contains(written, name) && d.wrote(name) {
			names = append(names, name)
		}
	}
	return names
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}
