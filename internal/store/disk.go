package store

import (
	"bufio"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"syscall"
)

// operate runs one file operation. All of an update's go through it, so that tests can fail each in turn.
var operate = func(_, _ string, operation func() error) error { return operation() }

func rename(from, to string) error {
	return operate("rename", to, func() error { return os.Rename(from, to) })
}

// remove counts a file that is already gone as removed.
func remove(path string) error {
	err := operate("remove", path, func() error { return os.Remove(path) })
	if isAbsence(err) {
		return nil
	}
	return err
}

func isAbsence(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR)
}

// look describes what is at path, without following a link. It returns nil if nothing is there.
func look(path string) (info fs.FileInfo, err error) {
	err = operate("look", path, func() error {
		info, err = os.Lstat(path)
		return err
	})
	if isAbsence(err) {
		return nil, nil
	}
	return info, err
}

func open(path string, flags int, mode fs.FileMode) (file *os.File, err error) {
	err = operate("open", path, func() error {
		file, err = os.OpenFile(path, flags, mode)
		return err
	})
	return file, err
}

func read(path string, w io.Writer) error {
	file, err := open(path, os.O_RDONLY, 0)
	if err != nil {
		return err
	}
	_, err = io.Copy(w, file)
	return errors.Join(err, file.Close())
}

// Digest returns a file's SHA-256, in hexadecimal.
func Digest(path string) (string, error) {
	sum := sha256.New()
	err := read(path, sum)
	return fmt.Sprintf("%x", sum.Sum(nil)), err
}

// fill writes to an open file, waits until the disk has it, and closes it.
func fill(file *os.File, content func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(file, 1<<16)
	err := content(buffer)
	if err == nil {
		err = operate("write", file.Name(), buffer.Flush)
	}
	if err == nil {
		err = unlessUnsupported(operate("sync", file.Name(), file.Sync))
	}
	return errors.Join(err, file.Close())
}

// create writes a new file at path, with the permissions of the file that it is to replace.
func create(path, replaced string, content func(io.Writer) error) error {
	old, err := look(replaced)
	if err != nil {
		return err
	}
	file, err := open(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if old != nil && old.Mode().IsRegular() {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	return fill(file, content)
}

func contentOf(data []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}
}

// syncFolders waits until the disk has the names in these folders, so that a power cut cannot undo a rename.
func syncFolders(folders ...string) error {
	for _, path := range folders {
		folder, err := open(path, os.O_RDONLY, 0)
		if err == nil {
			err = errors.Join(operate("sync", path, folder.Sync), folder.Close())
		}
		// Windows refuses to sync a folder, and so does any system for one that we may not list.
		if unlessUnsupported(err) != nil && !errors.Is(err, fs.ErrPermission) && !isAbsence(err) {
			return err
		}
	}
	return nil
}

// unlessUnsupported drops the error of a file system that cannot sync at all.
func unlessUnsupported(err error) error {
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
		return nil
	}
	return err
}

// cannotWrite names the user's file in place of a temporary one, which would mean nothing to them.
func cannotWrite(path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	} else if cause, ok := errors.AsType[*os.LinkError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
