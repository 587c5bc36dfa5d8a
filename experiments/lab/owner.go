package lab

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"fpflow/internal/chart"
	"fpflow/internal/results"
	"fpflow/internal/store"
)

const (
	claimsFile = "results/claims.json"
	indexFile  = "results/index.html"
)

// resultFile names a file of a target's folder, under the root.
func resultFile(target, name string) string { return "results/" + target + "/" + name }

// Our pages are known by passages that every release has put in them.
var (
	articleMark = regexp.MustCompile(`fpflow[^<]*</title>\s*<link rel="icon" href="data:,">`)
	pageMark    = regexp.MustCompile("^# .*\\s+(In the paper: .*)?Made by `")
)

// isClaims knows claims.json by its fields, even if it is cut off.
func isClaims(file []byte) bool {
	var reports []struct{}
	if json.Unmarshal(file, &reports) == nil && len(reports) == 0 {
		return true // of a catalogue that makes no claims
	}
	lacks := func(field string) bool { return !bytes.Contains(file, []byte(`"`+field+`":`)) }
	return !slices.ContainsFunc([]string{"id", "claim", "rule", "targets", "verdict"}, lacks)
}

func isPNG(file []byte) bool { return bytes.HasPrefix(file, []byte("\x89PNG")) }

func anything([]byte) bool { return true }

// owner tells our files under a root from the user's. docs/files.md has the rules.
type owner struct {
	store.Guard
	root string
}

func newOwner(o Options) *owner { return &owner{Guard: store.Guard{Force: o.Force}, root: o.Out} }

// check objects to a file that is there and does not pass for ours.
func (w *owner) check(name string, ours func(file []byte) bool) {
	path := filepath.Join(w.root, name)
	w.Check(path, func() bool {
		file, err := os.ReadFile(path)
		return err == nil && ours(file)
	})
}

// orVouched widens a test for a target whose figures were drawn before they had a mark.
// Its run.json then vouches for files by their names.
func (w *owner) orVouched(t *Target, marked, plausible func([]byte) bool) func([]byte) bool {
	return func(file []byte) bool {
		if marked(file) {
			return true
		}
		stored, err := results.ReadManifest(results.Dir(w.root, t.Name))
		return err == nil && stored.Target == t.Name && !stored.Marked && plausible(file)
	}
}

// checkFigures covers a target's figure and pictures.
func (w *owner) checkFigures(t *Target) {
	for _, name := range t.figureFiles() {
		w.check(name, w.orVouched(t, chart.IsMarked, anything))
	}
	for _, name := range t.pictureFiles() {
		w.check(name, w.orVouched(t, chart.IsMarked, isPNG)) // the first release drew none, so ask for more
	}
}

// checkNotebook covers what every update writes again: claims.json, the article, and the
// page of each target that has results or is about to.
func (w *owner) checkNotebook(all, running Catalogue) {
	w.check(claimsFile, isClaims)
	w.check(indexFile, articleMark.Match)
	for _, t := range all {
		if _, err := results.ReadManifest(results.Dir(w.root, t.Name)); err == nil || slices.Contains(running, t) {
			w.check(resultFile(t.Name, results.PageFile), w.orVouched(t, pageMark.Match, anything))
		}
	}
}

// checkData covers run.json, checksums.json and the named tables.
func (w *owner) checkData(t *Target, tables []string) {
	record := results.ReadRecord(results.Dir(w.root, t.Name))
	for _, name := range append(slices.Clone(tables), results.ChecksumsFile, results.ManifestFile) {
		w.check(resultFile(t.Name, name), func(file []byte) bool { return record.Vouches(name, file) })
	}
}

// staleFiles lists the tables and pictures of a target's earlier run that are not among the new files.
func (w *owner) staleFiles(t *Target, fresh map[string][]byte) (names []string) {
	consider := func(name string, ours func([]byte) bool) {
		path := filepath.Join(w.root, name)
		if info, err := os.Lstat(path); err != nil || !info.Mode().IsRegular() || fresh[name] != nil {
			return
		}
		if file, err := os.ReadFile(path); err == nil && ours(file) {
			names = append(names, name)
		}
	}
	record := results.ReadRecord(results.Dir(w.root, t.Name))
	for _, table := range record.Tables() {
		consider(resultFile(t.Name, table), func(file []byte) bool { return record.Vouches(table, file) })
	}
	for _, name := range t.pictureFiles() {
		consider(name, w.orVouched(t, chart.IsMarked, isPNG))
	}
	return names
}
