package store

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"time"

	"github.com/gofrs/flock"
)

// Workspace returns the hidden folder under root for the lock, unfinished files and
// the default cache.
func Workspace(root string) string { return filepath.Join(root, ".fpflow") }

// MakeWorkspace creates it, and tells git to ignore it.
func MakeWorkspace(root string) error {
	if err := os.MkdirAll(Workspace(root), 0o777); err != nil {
		return err
	}
	ignore := filepath.Join(Workspace(root), ".gitignore")
	if info, err := os.Stat(ignore); err == nil && info.Size() > 0 {
		return nil
	}
	return os.WriteFile(ignore, []byte("*\n"), 0o666)
}

// Update replaces files under a root together. They are first written in full to a stage;
// Commit then only renames. One update of a root is open at a time, across processes.
// Names are relative to the root, with slashes.
type Update struct {
	root, stage string
	lock        *flock.Flock
	files       []string
	folders     []string
	stale       []string
}

// Begin waits for other updates of root, and clears what a killed one left.
func Begin(ctx context.Context, root string) (*Update, error) {
	if err := MakeWorkspace(root); err != nil {
		return nil, err
	}
	workspace := Workspace(root)
	u := &Update{root: root, stage: filepath.Join(workspace, "stage"), lock: flock.New(filepath.Join(workspace, "lock"))}
	if _, err := u.lock.TryLockContext(ctx, 50*time.Millisecond); err != nil {
		return nil, err
	}
	if err := os.RemoveAll(u.stage); err != nil {
		u.Close()
		return nil, err
	}
	return u, nil
}

// Close drops whatever was not committed, and lets other updates in.
func (u *Update) Close() {
	_ = os.RemoveAll(u.stage) // the next update tries again
	_ = u.lock.Unlock()       // so does the end of the process
}

// Write stages a file, unless it is already there as it should be.
func (u *Update) Write(name string, data []byte) error {
	if old, err := os.ReadFile(filepath.Join(u.root, name)); err == nil && bytes.Equal(old, data) && !u.replaces(name) {
		return nil
	}
	return u.Stream(name, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// Stream stages a file from a function that writes it.
func (u *Update) Stream(name string, write func(io.Writer) error) error {
	home := path.Dir(name)
	if u.swaps(name) {
		home = path.Dir(home)
	}
	staged := filepath.Join(u.stage, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(staged), 0o777), os.MkdirAll(filepath.Join(u.root, home), 0o777)); err != nil {
		return err
	}
	file, err := os.Create(staged)
	if err != nil {
		return err
	}
	buffer := bufio.NewWriterSize(file, 1<<16)
	if err = write(buffer); err == nil {
		err = buffer.Flush()
	}
	if err == nil {
		err = file.Sync()
	}
	u.files = append(u.files, name)
	return errors.Join(err, file.Close())
}

// Withdraw has Commit remove files before it changes anything else. It is for files that
// must never be seen beside newer ones, and comes before any Write of them.
func (u *Update) Withdraw(names ...string) { u.stale = append(u.stale, names...) }

// Swap has Commit replace a whole folder in one step, and comes before any Write into it.
// What the old folder holds is carried over, unless it is named as owned.
func (u *Update) Swap(folder string, owned []string) error {
	u.folders = append(u.folders, folder)
	staged := filepath.Join(u.stage, folder)
	if err := os.CopyFS(staged, os.DirFS(filepath.Join(u.root, folder))); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	for _, name := range owned {
		if err := os.RemoveAll(filepath.Join(staged, filepath.Base(name))); err != nil {
			return err
		}
	}
	return nil
}

func (u *Update) swaps(name string) bool { return slices.Contains(u.folders, path.Dir(name)) }

func (u *Update) replaces(name string) bool { return u.swaps(name) || slices.Contains(u.stale, name) }

// Commit withdraws, swaps, and then moves the other files in, in the order they were written.
func (u *Update) Commit() error {
	for _, name := range u.stale {
		if err := os.Remove(filepath.Join(u.root, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	for _, folder := range u.folders {
		if err := swap(filepath.Join(u.stage, folder), filepath.Join(u.root, folder)); err != nil {
			return err
		}
	}
	for _, name := range slices.DeleteFunc(u.files, u.swaps) {
		if err := os.Rename(filepath.Join(u.stage, name), filepath.Join(u.root, name)); err != nil {
			return err
		}
	}
	return nil
}

// swap puts the folder staged in the place of live: at once where the system can
// exchange two names, and otherwise by two renames.
func swap(staged, live string) error {
	if exchange(staged, live) {
		return nil
	}
	aside := staged + ".old"
	if err := os.Rename(live, aside); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if err := os.Rename(staged, live); err != nil {
		return errors.Join(err, os.Rename(aside, live))
	}
	return nil
}
