package store

import (
	"bytes"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
)

// Update changes files under a root together: all of them, or none. It touches no other file, and never
// moves a folder. One update of a root is open at a time, across processes. Names are relative to the root, with slashes.
type Update struct {
	journal
	contents []func(io.Writer) error // one for each entry; nil removes the file
	warn     func(error)
	unlock   func()
	lease    *lease
}

// Begin waits for others that use root, and clears up after a killed one. Warn hears of both.
func Begin(ctx context.Context, root string, warn func(error)) (*Update, error) {
	if err := MakeWorkspace(root); err != nil {
		return nil, err
	}
	unlock, err := systemLock(ctx, root, warn, true)
	if err != nil {
		return nil, err
	}
	lease, err := takeLease(ctx, root, warn)
	if err != nil {
		unlock()
		return nil, cannotWrite(Workspace(root), err)
	}
	u := &Update{journal: journal{root: root, ID: "fpflow-" + rand.Text()[:8]}, warn: warn, unlock: unlock, lease: lease}
	if err := recoverRoot(root, warn); err != nil {
		u.Close()
		return nil, err
	}
	return u, nil
}

// Prepare finds out, before a long computation, whether root can be updated.
func Prepare(ctx context.Context, root string, warn func(error)) error {
	u, err := Begin(ctx, root, warn)
	if err == nil {
		u.Close()
	}
	return err
}

// Close lets others in.
func (u *Update) Close() {
	u.lease.release()
	u.unlock()
}

// Stream adds a file. Commit calls the functions that write the files, in the order they were added.
func (u *Update) Stream(name string, content func(io.Writer) error) {
	u.Entries = append(u.Entries, entry{Name: name})
	u.contents = append(u.contents, content)
}

// Write adds a file, unless it is already there as it should be.
func (u *Update) Write(name string, data []byte) {
	path := filepath.Join(u.root, name)
	if info, err := os.Lstat(path); err == nil && info.Mode().IsRegular() && info.Size() == int64(len(data)) {
		if old, err := os.ReadFile(path); err == nil && bytes.Equal(old, data) {
			return
		}
	}
	u.Stream(name, contentOf(data))
}

// Remove has Commit delete a file.
func (u *Update) Remove(name string) { u.Stream(name, nil) }

// Digests returns the SHA-256 of each file that Commit has written so far, so that a later one can list them.
func (u *Update) Digests() map[string]string {
	digests := map[string]string{}
	for _, e := range u.Entries {
		if e.Digest != "" {
			digests[e.Name] = e.Digest
		}
	}
	return digests
}

// Commit makes the changes. If it returns an error, the old files are back, or else the next command puts them back.
// The file that was added last is the first to go and the last to come: while it is there, so are all the others.
func (u *Update) Commit() error {
	if len(u.Entries) == 0 {
		return nil
	}
	err := u.stage()
	if u.lease.isLost() {
		return fmt.Errorf("another fpflow took over %s while this one stood still; run it again", u.root)
	}
	if err == nil {
		err = rename(planPath(u.root), undoPath(u.root))
	}
	if err == nil {
		if err = u.move(); err != nil {
			if failed := u.undo(u.warn); failed != nil {
				return fmt.Errorf("%w\nthe next command in %s puts the earlier files back", err, u.root)
			}
		}
	}
	_ = u.sweep() // the visible files are whole, and the next update sweeps again
	return err
}

// stage writes the journal and the new versions, and waits until the disk has them.
func (u *Update) stage() error {
	if err := u.findMissingFolders(); err != nil {
		return err
	}
	plan, err := open(planPath(u.root), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	// The journal is written twice: first to name the hidden files, and then with their digests.
	record := func(w io.Writer) error { return json.NewEncoder(w).Encode(u.journal) }
	err = operate("write", plan.Name(), func() error { return record(plan) })
	if err == nil {
		err = u.writeNewVersions()
	}
	if err != nil {
		return errors.Join(err, plan.Close())
	}
	if err := fill(plan, record); err != nil {
		return err
	}
	return syncFolders(u.changedFolders()...)
}

func (u *Update) findMissingFolders() error {
	for i, e := range u.Entries {
		missing, err := missingFolders(filepath.Dir(filepath.Join(u.root, e.Name)))
		if err != nil {
			return err
		}
		for _, folder := range missing {
			if name, err := filepath.Rel(u.root, folder); err == nil && u.contents[i] != nil && !slices.Contains(u.Folders, name) {
				u.Folders = append(u.Folders, name)
			}
		}
	}
	return nil
}

func (u *Update) writeNewVersions() error {
	for _, name := range u.Folders {
		folder := filepath.Join(u.root, name)
		if err := operate("mkdir", folder, func() error { return os.MkdirAll(folder, 0o777) }); err != nil {
			return err
		}
	}
	for i, content := range u.contents {
		if content == nil {
			continue
		}
		visible, _, new := u.paths(u.Entries[i])
		sum := sha256.New()
		if err := create(new, visible, func(w io.Writer) error { return content(io.MultiWriter(w, sum)) }); err != nil {
			return cannotWrite(visible, err)
		}
		u.Entries[i].Digest = fmt.Sprintf("%x", sum.Sum(nil))
	}
	return nil
}

// move hides every old version before it shows any new one, so the two are never seen side by side.
// Its last rename is the moment at which the update has happened.
func (u *Update) move() error {
	if err := syncFolders(Workspace(u.root)); err != nil {
		return err
	}
	for _, e := range slices.Backward(u.Entries) {
		visible, old, _ := u.paths(e)
		if err := moveOut(visible, old); err != nil {
			return cannotWrite(visible, err)
		}
	}
	for _, e := range u.Entries {
		if visible, _, new := u.paths(e); e.Digest != "" {
			if err := rename(new, visible); err != nil {
				return cannotWrite(visible, err)
			}
		}
	}
	if err := syncFolders(u.changedFolders()...); err != nil {
		return err
	}
	return rename(undoPath(u.root), planPath(u.root))
}

func moveOut(visible, old string) error {
	info, err := look(visible)
	switch {
	case err != nil || info == nil:
		return err
	case info.IsDir():
		return errors.New("it is a folder")
	}
	return rename(visible, old)
}
