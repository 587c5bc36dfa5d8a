package results

import (
	"bytes"
	"maps"
	"path/filepath"
	"slices"
)

// Record is what a folder's run.json and checksums.json say that a run wrote there. Either may be missing or damaged.
type Record struct {
	manifest  Manifest
	checksums Checksums
}

// ReadRecord reads what there is of a folder's record.
func ReadRecord(dir string) (r Record) {
	if manifest, err := ReadManifest(dir); err == nil && manifest.Target != "" {
		r.manifest = manifest
	}
	var checksums Checksums
	if err := readJSON(filepath.Join(dir, ChecksumsFile), &checksums); err == nil && checksums.Jobs != nil {
		r.checksums = checksums
	}
	return r
}

// Tables lists the run's tables. A name that is not that of a CSV file in the folder itself is left out.
func (r Record) Tables() []string {
	names := slices.AppendSeq(slices.Clone(r.manifest.Tables), maps.Keys(r.checksums.Files))
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool {
		return name != filepath.Base(name) || filepath.Ext(name) != ".csv"
	})
}

// Vouches reports whether a file of the folder is the run's. A table still counts
// after damage to its rows, so that another run can repair it, but not with another header.
func (r Record) Vouches(name string, file []byte) bool {
	switch name {
	case ManifestFile:
		return r.manifest.Target != ""
	case ChecksumsFile:
		return r.manifest.Target != "" || r.checksums.Jobs != nil
	}
	if sum, known := r.checksums.Files[name]; known {
		header := file[:bytes.IndexByte(file, '\n')+1]
		return len(header) > 0 && bytes.HasPrefix(sum.Lines, checksum(header).Lines)
	}
	return slices.Contains(r.manifest.Tables, name)
}
