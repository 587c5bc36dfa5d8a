package solve

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"

	"fpflow/internal/model"
	"fpflow/internal/results"
	"fpflow/internal/textfile"
)

// checkDestination refuses a folder where the run would destroy its own start, or an experiment's results.
func checkDestination(m *model.Model, out string) error {
	if start, err := os.Stat(m.SamplesPath); err == nil {
		for _, name := range []string{particlesFile, momentsFile} {
			if output, err := os.Stat(filepath.Join(out, name)); err == nil && os.SameFile(start, output) {
				return textfile.Errorf(m.SamplesPath, 0, 0, "the run starts from this file and would overwrite it; choose another --out")
			}
		}
	}
	if stored, err := results.ReadManifest(out); stored.Target != "" {
		return textfile.Errorf(out, 0, 0, "this folder holds the results of %s; choose another --out", textfile.Quote(stored.Target))
	} else if format, unknown := errors.AsType[*results.FormatError](err); unknown {
		return format
	}
	return nil
}

// writtenBefore returns the files that an earlier run lists as its own.
func writtenBefore(out string) []string {
	var earlier struct{ Files []string }
	text, err := os.ReadFile(filepath.Join(out, results.ManifestFile))
	if err != nil || json.Unmarshal(text, &earlier) != nil {
		return nil
	}
	return earlier.Files
}

// isAnothers reports whether a file is there that no earlier run wrote.
func isAnothers(out, name string) bool {
	_, err := os.Lstat(filepath.Join(out, name))
	return err == nil && !slices.Contains(writtenBefore(out), name)
}
