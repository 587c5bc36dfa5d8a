package store

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"golang.org/x/sync/errgroup"
)

func TestConcurrentUpdatesTakeTurns(t *testing.T) {
	for name, locking := range map[string]error{"with flock": nil, "without": syscall.ENOLCK} {
		t.Run(name, func(t *testing.T) {
			intercept(t, func(kind, _ string) error { return map[string]error{"lock": locking}[kind] })
			root := t.TempDir()
			var group errgroup.Group
			for range 8 {
				group.Go(func() error {
					u, err := Begin(t.Context(), root, ignore)
					if err != nil {
						return err
					}
					defer u.Close()
					tally, _ := os.ReadFile(filepath.Join(root, "tally"))
					time.Sleep(time.Millisecond) // room for the others to interfere
					u.Write("tally", append(tally, '|'))
					return u.Commit()
				})
			}
			require.NoError(t, group.Wait())
			require.Len(t, survey(t, root)["tally"], 8)
		})
	}
}

func TestAReaderWaitsForAnUpdateAndSaysSo(t *testing.T) {
	root := t.TempDir()
	u, err := Begin(t.Context(), root, ignore)
	require.NoError(t, err)
	defer u.Close()
	ctx, cancel := context.WithCancelCause(t.Context())
	_, err = Read(ctx, root, cancel)
	require.ErrorIs(t, err, context.Canceled)
	require.ErrorContains(t, context.Cause(ctx), "waiting for another fpflow")
}

func TestWhenALeaseIsDead(t *testing.T) {
	const noProcess = 1<<31 - 4
	for holder, dead := range map[string]bool{
		fmt.Sprintln(thisHost(), noProcess):   true,
		fmt.Sprintln(thisHost(), os.Getpid()): false,
		fmt.Sprintln("elsewhere", noProcess):  false,
		"":                                    false,
	} {
		path := filepath.Join(plant(t, tree{"lease": holder}), "lease")
		var w watch
		require.Equal(t, dead, w.isDead(path), holder)
		w.since = w.since.Add(-leaseTerm)
		require.True(t, w.isDead(path), "untouched for its term")
		require.NoError(t, os.Chtimes(path, time.Now(), time.Now().Add(time.Hour)))
		require.Equal(t, dead, w.isDead(path), "touched again")
	}
}

func TestAnUpdateThatLostItsLeaseStops(t *testing.T) {
	root := plant(t, before)
	u, err := Begin(t.Context(), root, ignore)
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(u.lease.path, []byte("another"), 0o666))
	u.Write("run.json", []byte("new"))
	require.ErrorContains(t, u.Commit(), "took over")
	u.Close()
	require.Equal(t, before.visibleFiles(), survey(t, root).visibleFiles())
	require.Equal(t, "another", survey(t, root)[".fpflow/lease"])
}

func TestReadingWritesNothing(t *testing.T) {
	root := plant(t, before)
	require.NoError(t, readOnce(t, root))
	require.Equal(t, before, survey(t, root))
}
