package store

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// WriteFile replaces a single file in one step: a reader, or a crash, finds the old file or the new, and never a part.
// It makes the folder if need be, writes through a symbolic link, and keeps an old file's permissions.
func WriteFile(path string, data []byte) error {
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	temporary := filepath.Join(filepath.Dir(target), ".partial-"+rand.Text())
	err := writeBeside(temporary, target, data)
	if err == nil {
		err = os.Rename(temporary, target)
	}
	if err == nil {
		return nil
	}
	_ = os.Remove(temporary) // the first error is the one to report
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err // without the temporary name, which means nothing to the user
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

func writeBeside(temporary, target string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
		return err
	}
	permissions := fs.FileMode(0o666)
	if old, err := os.Stat(target); err == nil {
		permissions = old.Mode().Perm()
	}
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, permissions)
	if err != nil {
		return err
	}
	if _, err = file.Write(data); err == nil {
		err = file.Sync()
	}
	return errors.Join(err, file.Close())
}
