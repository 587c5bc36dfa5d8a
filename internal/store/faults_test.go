package store

import (
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"
)

// saboteur fails the file operations numbered from first to last. With no last,
// nothing more reaches the disk, just as if the process had been killed.
type saboteur struct{ count, first, last int }

const noLast = math.MaxInt

func newSaboteur(t *testing.T) *saboteur {
	s := new(saboteur)
	setLeaseTerm(t, 0) // the holder that a test kills is this very process
	intercept(t, func(string, string) error {
		s.count++
		if s.first <= s.count && s.count <= s.last {
			return syscall.EIO
		}
		return nil
	})
	return s
}

// during runs a command under sabotage, and reports whether it got as far as the first fault.
func (s *saboteur) during(first, last int, command func() error) (struck bool, err error) {
	*s = saboteur{first: first, last: last}
	err = command()
	struck = s.count >= first
	*s = saboteur{}
	return struck, err
}

// requireRecovery requires that a reader finds want, that a writer leaves nothing else, and that the update then succeeds.
func requireRecovery(t *testing.T, root string, want tree) {
	t.Helper()
	require.NoError(t, readOnce(t, root))
	require.Equal(t, want.visibleFiles(), survey(t, root).visibleFiles())
	require.NoError(t, Prepare(t.Context(), root, ignore))
	require.Equal(t, want, survey(t, root).outsideWorkspace())
	require.NoError(t, update(t, root))
	require.Equal(t, after, survey(t, root).outsideWorkspace())
}

func outcome(err error) tree {
	if err != nil {
		return before
	}
	return after
}

func TestEachOperationFailsInTurn(t *testing.T) {
	s, failures := newSaboteur(t), 0
	for n, struck := 1, true; struck; n++ {
		root := plant(t, before)
		var err error
		struck, err = s.during(n, n, func() error { return update(t, root) })
		if err != nil {
			failures++
			require.ErrorIs(t, err, syscall.EIO)
		}
		require.Equal(t, outcome(err).visibleFiles(), survey(t, root).visibleFiles(), "with no help from a later command, at %d", n)
		requireRecovery(t, root, outcome(err))
	}
	require.Greater(t, failures, 40)
}

// isPartOf reports whether every file is as in whole, and run.json is there only with all the others.
func (files tree) isPartOf(whole tree) bool {
	whole = whole.visibleFiles()
	if _, complete := files["run.json"]; complete {
		return maps.Equal(files, whole)
	}
	return len(files.without(func(name string) bool { return files[name] == whole[name] })) == 0
}

func requireNoMixture(t *testing.T, root string) {
	t.Helper()
	seen := survey(t, root).visibleFiles()
	require.True(t, seen.isPartOf(before) || seen.isPartOf(after), "%v", seen)
	require.Contains(t, seen, "data/notes")
}

func TestStoppedDeadAtEachOperation(t *testing.T) {
	s := newSaboteur(t)
	for n, struck := 1, true; struck; n++ {
		root := plant(t, before)
		var err error
		struck, err = s.during(n, noLast, func() error { return update(t, root) })
		requireNoMixture(t, root)
		requireRecovery(t, root, outcome(err))
	}
}

// halfChanged returns each state in which a kill can leave an update that has begun to move files.
func halfChanged(t *testing.T, s *saboteur) (states []tree) {
	for n, struck := 1, true; struck; n++ {
		root := plant(t, before)
		struck, _ = s.during(n, noLast, func() error { return update(t, root) })
		state := survey(t, root)
		if state[".fpflow/undo"] != "" && (states == nil || !maps.Equal(state.visibleFiles(), states[len(states)-1].visibleFiles())) {
			states = append(states, state)
		}
	}
	require.Len(t, states, 9, "before any move, and after each of 4 out and 4 in")
	return states
}

func TestRecoveryFailsOrIsStoppedAtEachOperation(t *testing.T) {
	s := newSaboteur(t)
	for _, state := range halfChanged(t, s) {
		for n, struck := 1, true; struck; n++ {
			// Recovery ends at its first error, so a kill there leaves the same files but for the lease.
			root := plant(t, state)
			struck, _ = s.during(n, noLast, func() error { return readOnce(t, root) })
			requireNoMixture(t, root)
			require.NoError(t, Prepare(t.Context(), root, ignore))
			require.Equal(t, before, survey(t, root).outsideWorkspace())
		}
	}
}

func TestRecoverySparesWhatTheUserHasPutThereSince(t *testing.T) {
	for _, state := range halfChanged(t, newSaboteur(t)) {
		moved := state["data/rows"] != "old"
		state["data/rows"], state["a/b/figure"] = "mine", "mine"
		root := plant(t, state)
		require.NoError(t, readOnce(t, root))
		seen := survey(t, root)
		require.Equal(t, []string{"mine", "mine", "old"}, []string{seen["data/rows"], seen["a/b/figure"], seen["run.json"]})
		kept := seen.without(func(name string) bool { return !strings.HasPrefix(name, "data/rows.") })
		require.Equal(t, moved, slices.Equal([]string{"old"}, slices.Collect(maps.Values(kept))))
	}
}

// A power cut loses whatever was not synced, so the order of syncs and renames decides what it can leave.
func TestSyncsComeBeforeWhatDependsOnThem(t *testing.T) {
	root := plant(t, before)
	unsynced, journalMoves := map[string]bool{}, 0
	intercept(t, func(kind, path string) error {
		folder := filepath.Dir(path)
		if path == undoPath(root) && kind == "rename" || path == planPath(root) && kind == "rename" {
			journalMoves++
			require.Empty(t, unsynced, "before the journal becomes %s", path)
		} else if kind == "rename" || kind == "remove" && folder != Workspace(root) {
			require.NotContains(t, unsynced, Workspace(root), "before a change to %s", path)
		}
		switch kind {
		case "write":
			unsynced[path] = true
			if folder != Workspace(root) {
				unsynced[folder] = true
			}
		case "rename", "mkdir":
			unsynced[folder] = true
		case "sync":
			delete(unsynced, path)
		}
		return nil
	})
	require.NoError(t, update(t, root))
	require.Equal(t, 2, journalMoves)
}

// Overlayfs cannot rename a folder of its lower layer, and no system renames from one mount to another.
func TestHiddenVersionsLieBesideTheirFile(t *testing.T) {
	visible, old, new := (&journal{root: "out", ID: "id"}).paths(entry{Name: "figures/one.png"})
	require.Equal(t, []string{filepath.Join("out", "figures")}, parentsOf([]string{visible, old, new}))
}

func TestAJournalReachesNothingOutsideItsRoot(t *testing.T) {
	root := plant(t, tree{"out/.fpflow/undo": `{"id": "x", "entries": [{"name": "../mine"}]}`, ".mine.x.old": "mine"})
	require.ErrorContains(t, readOnce(t, filepath.Join(root, "out")), "undo is damaged")
	require.FileExists(t, filepath.Join(root, ".mine.x.old"))
}

func TestAFolderThatRelease1SetAsideComesBack(t *testing.T) {
	root := plant(t, tree{"results/": "", ".fpflow/stage/results/fig1.old/notes": "mine"})
	require.NoError(t, readOnce(t, root))
	require.Equal(t, tree{"results/fig1/notes": "mine"}, survey(t, root).visibleFiles())
}

func TestWriteFileFailsOrIsStoppedAtEachOperation(t *testing.T) {
	s := newSaboteur(t)
	for n, struck := 1, true; struck; n++ {
		for _, last := range []int{n, noLast} {
			root := plant(t, tree{"file": "old"})
			var err error
			struck, err = s.during(n, last, func() error { return WriteFile(filepath.Join(root, "file"), []byte("new")) })
			require.Equal(t, struck, err != nil)
			require.Contains(t, []string{"old", "new"}, survey(t, root)["file"])
			entries, err := os.ReadDir(root)
			require.NoError(t, err)
			require.True(t, len(entries) == 1 || last == noLast, "a failure leaves no temporary file")
		}
	}
}
