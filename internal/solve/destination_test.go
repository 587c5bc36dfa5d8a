package solve

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/internal/model"
)

func folderWith(t *testing.T, manifest string, names ...string) string {
	out := t.TempDir()
	for _, name := range names {
		require.NoError(t, os.WriteFile(filepath.Join(out, name), []byte("text"), 0o666))
	}
	if manifest != "" {
		require.NoError(t, os.WriteFile(filepath.Join(out, "run.json"), []byte(manifest), 0o666))
	}
	return out
}

// manifest is a run.json with more fields. With none, it is the first release's.
func manifest(more string) string {
	return `{"format_version": 1, "model": "…", "code_version": "1.0.0+0"` + more + "}"
}

func withDigest(name, text string) string {
	return manifest(fmt.Sprintf(`, "files": [%q], "sha256": {%[1]q: "%x"}`, name, sha256.Sum256([]byte(text))))
}

func TestWhatBecomesOfAFileInTheFolder(t *testing.T) {
	const refused, replaced, removed, left = "refused", "replaced", "removed", "left"
	m, gif, force := &model.Model{Variables: []string{"x"}}, Options{GIF: true}, Options{Force: true}
	for _, c := range []struct {
		manifest, file string
		options        Options
		want           string
	}{
		{"", "moments.csv", Options{}, refused},
		{"", "particles.csv", Options{}, refused},
		{"", "summary.png", Options{}, refused},
		{"", "run.json", Options{}, refused},
		{"", "flow.gif", gif, refused},
		{"", "flow.gif", force, left},
		{"", "joint.csv", force, left},
		{"", "density.csv", Options{}, left},
		{"", "density.csv", force, replaced},
		{"", "moments.csv", force, replaced},
		{`{"files": ["moments.csv"]}`, "moments.csv", Options{}, refused},
		{`{"format_version": 1, "files": ["moments.csv"]}`, "moments.csv", Options{}, refused},
		{`{"format_version": 2}`, "moments.csv", Options{}, refused},
		{`{"format_version": 2}`, "moments.csv", force, replaced},
		{`{"format_version": 1, "target": "fig1"}`, "moments.csv", force, refused},

		{manifest(""), "moments.csv", Options{}, replaced},
		{manifest(""), "particles.csv", Options{}, replaced},
		{manifest(`, "failure": "blew up"`), "particles.csv", Options{}, refused},
		{manifest(""), "flow.gif", Options{}, left},
		{manifest(""), "flow.gif", gif, replaced},
		{manifest(""), "density.csv", Options{}, left},

		{manifest(`, "files": ["density.csv"]`), "density.csv", Options{}, replaced},
		{manifest(`, "files": ["density.csv"]`), "flow.gif", gif, refused},
		{manifest(`, "files": ["joint.csv"]`), "joint.csv", Options{}, removed},
		{manifest(`, "files": ["notes.txt"]`), "notes.txt", Options{}, left},

		{withDigest("moments.csv", "text"), "moments.csv", Options{}, replaced},
		{withDigest("moments.csv", "other"), "moments.csv", Options{}, refused},
		{withDigest("density.csv", "other"), "density.csv", Options{}, refused},
		{withDigest("flow.gif", "text"), "flow.gif", Options{}, removed},
		{withDigest("flow.gif", "other"), "flow.gif", Options{}, left},
	} {
		c.options.Out = folderWith(t, c.manifest, c.file)
		got := refused
		if d, err := inspect(m, c.options); err == nil {
			fates := map[string]string{c.file: left}
			for _, name := range d.stale(filesFor(m, c.options)) {
				fates[name] = removed
			}
			for _, name := range filesFor(m, c.options) {
				if !d.leaves(name) {
					fates[name] = replaced
				}
			}
			got = fates[c.file]
		}
		require.Equal(t, c.want, got, "%+v", c)
	}
}

func TestNotEvenForceReplacesTheStart(t *testing.T) {
	out := folderWith(t, manifest(""), "particles.csv")
	_, err := inspect(&model.Model{SamplesPath: filepath.Join(out, "particles.csv")}, Options{Out: out, Force: true})
	require.ErrorContains(t, err, "the run starts from this file")
}
