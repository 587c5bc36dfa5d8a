package store

import (
	"crypto/rand"
	"errors"
	"os"
	"path/filepath"
)

// WriteFile replaces a single file in one step: a reader, or a crash, finds the old file or the new, and never a part.
// It makes the folder if need be, writes through a symbolic link, and keeps an old file's permissions.
// Whether the old file may go is for the caller to decide.
func WriteFile(path string, data []byte) error {
	if err := replace(FollowLinks(path), data); err != nil {
		return cannotWrite(path, err)
	}
	return nil
}

func replace(path string, data []byte) error {
	if old, err := os.Stat(path); err == nil && !old.Mode().IsRegular() {
		return errors.New("it is not a plain file")
	}
	folder := filepath.Dir(path)
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	temporary := filepath.Join(folder, ".partial-"+rand.Text())
	err := create(temporary, path, contentOf(data))
	if err == nil {
		err = rename(temporary, path)
	}
	if err != nil {
		_ = remove(temporary) // the first error is the one to report
		return err
	}
	return syncFolders(folder)
}

// FollowLinks returns the file that WriteFile replaces when it is given path.
func FollowLinks(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}
