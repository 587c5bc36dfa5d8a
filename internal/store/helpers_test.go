package store

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// tree is the files under a root, by name. A folder is a name that ends in a slash.
type tree map[string]string

// The update of these tests has a file of each kind: replaced, written again unchanged, removed, and added in new folders.
var (
	before = tree{"data/": "", "data/rows": "old", "data/same": "same", "data/notes": "the user's", "stale": "old", "run.json": "old"}
	after  = tree{"data/": "", "data/rows": "new", "data/same": "same", "data/notes": "the user's", "a/": "", "a/b/": "", "a/b/figure": "new", "run.json": "new"}
)

func ignore(error) {}

func update(t *testing.T, root string) error {
	u, err := Begin(t.Context(), root, ignore)
	if err != nil {
		return err
	}
	defer u.Close()
	u.Write("data/rows", []byte("new"))
	u.Stream("data/same", contentOf([]byte("same")))
	u.Remove("stale")
	u.Write("a/b/figure", []byte("new"))
	u.Write("run.json", []byte("new"))
	return u.Commit()
}

func readOnce(t *testing.T, root string) error {
	release, err := Read(t.Context(), root, ignore)
	if err == nil {
		release()
	}
	return err
}

func plant(t *testing.T, files tree) (root string) {
	root = t.TempDir()
	for name, text := range files {
		require.NoError(t, os.MkdirAll(filepath.Join(root, filepath.Dir(name)), 0o777))
		if !strings.HasSuffix(name, "/") {
			require.NoError(t, os.WriteFile(filepath.Join(root, name), []byte(text), 0o666))
		}
	}
	return root
}

// survey returns everything under root.
func survey(t *testing.T, root string) tree {
	files := tree{}
	require.NoError(t, fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		if entry.IsDir() {
			files[name+"/"] = ""
			return nil
		}
		data, err := os.ReadFile(filepath.Join(root, name))
		files[name] = string(data)
		return err
	}))
	return files
}

func (files tree) without(drop func(name string) bool) tree {
	rest := maps.Clone(files)
	maps.DeleteFunc(rest, func(name, _ string) bool { return drop(name) })
	return rest
}

// outsideWorkspace still has any hidden files that an update has left lying about.
func (files tree) outsideWorkspace() tree {
	return files.without(func(name string) bool { return strings.HasPrefix(name, ".fpflow/") })
}

func (files tree) visibleFiles() tree {
	return files.without(func(name string) bool { return strings.Contains("/"+name, "/.") || strings.HasSuffix(name, "/") })
}

// intercept lets fault fail file operations until the test ends. Syncs are skipped, for speed.
func intercept(t *testing.T, fault func(kind, path string) error) {
	plain := operate
	t.Cleanup(func() { operate = plain })
	operate = func(kind, path string, operation func() error) error {
		if err := fault(kind, path); err != nil || kind == "sync" {
			return err
		}
		return operation()
	}
}

func setLeaseTerm(t *testing.T, term time.Duration) {
	plain := leaseTerm
	t.Cleanup(func() { leaseTerm = plain })
	leaseTerm = term
}
