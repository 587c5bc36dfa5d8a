//go:build unix

package store

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func modeOf(t *testing.T, path ...string) fs.FileMode {
	info, err := os.Lstat(filepath.Join(path...))
	require.NoError(t, err)
	return info.Mode() &^ fs.ModeDir &^ fs.ModeSetgid
}

func TestUsersFilesModesAndLinksStay(t *testing.T) {
	root, elsewhere := t.TempDir(), plant(t, tree{"rows": "old"})
	require.NoError(t, os.Symlink(elsewhere, filepath.Join(root, "data")))
	require.NoError(t, os.Chmod(filepath.Join(elsewhere, "rows"), 0o660))
	log, err := os.OpenFile(filepath.Join(root, "data", "log"), os.O_CREATE|os.O_WRONLY, 0o600)
	require.NoError(t, err)

	require.NoError(t, update(t, root))
	require.NoError(t, fill(log, contentOf([]byte("still open"))))
	require.Equal(t, tree{"rows": "new", "same": "same", "log": "still open"}, survey(t, elsewhere))
	require.Equal(t, fs.FileMode(0o600), modeOf(t, elsewhere, "log"))
	require.Equal(t, fs.FileMode(0o660), modeOf(t, elsewhere, "rows"))
	require.Equal(t, fs.ModeSymlink, modeOf(t, root, "data").Type())
}

func TestASecondUserCanLock(t *testing.T) {
	root := t.TempDir()
	require.NoError(t, os.Chmod(root, 0o777))
	require.NoError(t, update(t, root))
	require.Equal(t, fs.FileMode(0o777), modeOf(t, Workspace(root)))
	require.Equal(t, fs.FileMode(0o666), modeOf(t, lockPath(root)))
}

func TestWriteFileGoesThroughALink(t *testing.T) {
	root := plant(t, tree{"file": "old"})
	require.NoError(t, os.Symlink("file", filepath.Join(root, "link")))
	require.NoError(t, WriteFile(filepath.Join(root, "link"), []byte("new")))
	require.Equal(t, tree{"file": "new", "link": "new"}, survey(t, root))
	require.ErrorContains(t, WriteFile(root, nil), "not a plain file")
}

func TestGuard(t *testing.T) {
	root := plant(t, tree{"ours": "", "theirs": "", "folder/": ""})
	require.NoError(t, os.Symlink("ours", filepath.Join(root, "link")))
	require.NoError(t, os.Symlink("nothing", filepath.Join(root, "dangling")))
	for name, want := range map[string]struct{ plain, forced string }{
		"ours":          {},
		"new/file":      {},
		"theirs":        {plain: "theirs: fpflow did not write this file"},
		"link":          {plain: "a link"},
		"dangling":      {plain: "a link"},
		"folder":        {"a folder is in the way", "a folder is in the way"},
		"theirs/a/file": {"theirs is not a folder", "theirs is not a folder"},
		"dangling/file": {"leads nowhere", "leads nowhere"},
	} {
		for force, cause := range map[bool]string{false: want.plain, true: want.forced} {
			guard := Guard{Force: force}
			guard.Check(filepath.Join(root, name), func() bool { return name != "theirs" })
			if cause == "" {
				require.NoError(t, guard.Err(), name)
			} else {
				require.ErrorContains(t, guard.Err(), cause, name)
			}
		}
	}
}
