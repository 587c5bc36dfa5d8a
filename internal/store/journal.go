package store

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

// journal lists the files of an update, so that the next command can clear up after a kill.
//
// Each file has two hidden neighbours for a while: the new version before it moves in, and the old one
// after it has moved out. Being in the same folder, they need only plain renames on one file system.
// The journal's own name tells what to do with them:
//
//	plan   The visible files are whole, all old or all new. Delete the hidden ones.
//	undo   Files were being moved. Move them back; then it is a plan again.
type journal struct {
	ID      string   `json:"id"`      // in the hidden names
	Folders []string `json:"folders"` // that the update makes, the outermost first
	Entries []entry  `json:"entries"`

	root string
}

type entry struct {
	Name   string `json:"name"`
	Digest string `json:"sha256,omitempty"` // of the new version, if there is one
}

func planPath(root string) string { return filepath.Join(Workspace(root), "plan") }
func undoPath(root string) string { return filepath.Join(Workspace(root), "undo") }

// paths returns where a file is seen, and where its old and new versions are hidden.
func (j *journal) paths(e entry) (visible, old, new string) {
	visible = filepath.Join(j.root, e.Name)
	hidden := filepath.Join(filepath.Dir(visible), "."+filepath.Base(visible)+"."+j.ID)
	return visible, hidden + ".old", hidden + ".new"
}

// changedFolders lists the folders in which the update changes names.
func (j *journal) changedFolders() []string {
	var paths []string
	for _, name := range j.Folders {
		paths = append(paths, filepath.Join(j.root, name))
	}
	for _, e := range j.Entries {
		paths = append(paths, filepath.Join(j.root, e.Name))
	}
	return parentsOf(paths)
}

func parentsOf(paths []string) (parents []string) {
	for _, path := range paths {
		if parent := filepath.Dir(path); !slices.Contains(parents, parent) {
			parents = append(parents, parent)
		}
	}
	return parents
}

// readJournal returns the last whole version in a journal file, or nil if there is none.
func readJournal(root, path string) (*journal, error) {
	var text bytes.Buffer
	if err := read(path, &text); err != nil {
		return nil, err
	}
	var last *journal
	for line := range bytes.Lines(text.Bytes()) {
		if j := (&journal{root: root}); json.Unmarshal(line, j) == nil && j.staysUnderRoot() {
			last = j
		}
	}
	return last, nil
}

func (j *journal) staysUnderRoot() bool {
	names := slices.Clone(j.Folders)
	for _, e := range j.Entries {
		names = append(names, e.Name)
	}
	return j.ID == filepath.Base(j.ID) && !slices.ContainsFunc(names, func(name string) bool { return !filepath.IsLocal(name) })
}

// recoverRoot clears up after an update that did not finish. It can itself be stopped anywhere, and run again.
func recoverRoot(root string, warn func(error)) error {
	for aside, home := range setAsideByRelease1(root) {
		if err := rename(aside, home); err != nil {
			return err
		}
	}
	j, err := readJournal(root, undoPath(root))
	switch {
	case isAbsence(err):
	case err != nil:
		return err
	case j == nil:
		return fmt.Errorf("%s is damaged; delete it, and look for hidden files that end in .old", undoPath(root))
	default:
		if err := j.undo(warn); err != nil {
			return err
		}
		warn(fmt.Errorf("a command was interrupted while writing in %s; the earlier files are back", root))
	}
	j, err = readJournal(root, planPath(root))
	switch {
	case isAbsence(err):
		return nil
	case err != nil:
		return err
	case j == nil: // it was killed before it had made any other file
		return remove(planPath(root))
	}
	return j.sweep()
}

// undo makes an update's moves in reverse.
func (j *journal) undo(warn func(error)) error {
	for _, e := range slices.Backward(j.Entries) {
		if err := j.takeBack(e); err != nil {
			return err
		}
	}
	for _, e := range j.Entries {
		if err := j.putBack(e, warn); err != nil {
			return err
		}
	}
	if err := syncFolders(j.changedFolders()...); err != nil {
		return err
	}
	return rename(undoPath(j.root), planPath(j.root))
}

// takeBack hides a new version that has moved in. A file that someone has put there since is not ours to take.
func (j *journal) takeBack(e entry) error {
	visible, _, new := j.paths(e)
	if waiting, err := look(new); err != nil || waiting != nil || e.Digest == "" {
		return err
	}
	if info, err := look(visible); err != nil || info == nil || !info.Mode().IsRegular() {
		return err
	}
	if digest, err := Digest(visible); err != nil || digest != e.Digest {
		return err
	}
	return rename(visible, new)
}

// putBack shows an old version again, under another name if its own has been taken since.
func (j *journal) putBack(e entry, warn func(error)) error {
	visible, old, _ := j.paths(e)
	if hidden, err := look(old); err != nil || hidden == nil {
		return err
	}
	taken, err := look(visible)
	if err != nil {
		return err
	}
	if taken != nil {
		visible += "." + j.ID + ".old"
		warn(fmt.Errorf("%s has changed since the interruption; the earlier one is %s", e.Name, visible))
	}
	return rename(old, visible)
}

// sweep deletes the hidden files, the folders that were made in vain, and the journal.
func (j *journal) sweep() error {
	// Were a power cut to bring back the name undo, it would need those files.
	if err := syncFolders(Workspace(j.root)); err != nil {
		return err
	}
	for _, e := range j.Entries {
		_, old, new := j.paths(e)
		for _, path := range []string{old, new} {
			if err := remove(path); err != nil {
				return err
			}
		}
	}
	for _, name := range slices.Backward(j.Folders) {
		folder := filepath.Join(j.root, name)
		if files, err := os.ReadDir(folder); err == nil && len(files) == 0 {
			if err := remove(folder); err != nil {
				return err
			}
		}
	}
	return remove(planPath(j.root))
}
