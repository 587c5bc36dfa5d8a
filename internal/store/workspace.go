package store

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Workspace returns the hidden folder under root for the locks, the journal and the default cache.
func Workspace(root string) string { return filepath.Join(root, ".fpflow") }

// MakeWorkspace creates it, and tells git to ignore it. Whoever may write in root may write in it too.
func MakeWorkspace(root string) error {
	workspace := Workspace(root)
	if _, err := os.Stat(workspace); err != nil {
		if err := makeSharedFolder(workspace); err != nil {
			return cannotWrite(workspace, err)
		}
	}
	ignore := filepath.Join(workspace, ".gitignore")
	if info, err := os.Stat(ignore); err == nil && info.Size() > 0 {
		return nil
	}
	return os.WriteFile(ignore, []byte("*\n"), 0o666)
}

// makeSharedFolder makes a folder with the permissions of its parent, and syncs the parents that it had to make.
func makeSharedFolder(path string) error {
	missing, err := missingFolders(filepath.Dir(path))
	if err != nil {
		return err
	}
	if err := os.MkdirAll(path, 0o777); err != nil {
		return err
	}
	if parent, err := os.Stat(filepath.Dir(path)); err == nil {
		_ = os.Chmod(path, parent.Mode()&(fs.ModePerm|fs.ModeSetgid|fs.ModeSticky)|0o700) // some file systems have no permissions
	}
	return syncFolders(parentsOf(missing)...)
}

// missingFolders lists those of a folder and its parents that do not exist, the outermost first.
func missingFolders(folder string) ([]string, error) {
	if info, err := look(folder); err != nil || info != nil || filepath.Dir(folder) == folder {
		return nil, err
	}
	missing, err := missingFolders(filepath.Dir(folder))
	return append(missing, folder), err
}

// setAsideByRelease1 lists the result folders that release 1.0 had moved away when it was killed,
// each with the place where it belongs. They may hold the user's own files.
func setAsideByRelease1(root string) map[string]string {
	stage, homes := filepath.Join(Workspace(root), "stage", "results"), map[string]string{}
	entries, _ := os.ReadDir(stage) // nearly always there is none
	for _, entry := range entries {
		target, old := strings.CutSuffix(entry.Name(), ".old")
		home := filepath.Join(root, "results", target)
		if _, err := os.Lstat(home); old && isAbsence(err) {
			homes[filepath.Join(stage, entry.Name())] = home
		}
	}
	return homes
}
