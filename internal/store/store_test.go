package store_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/sync/errgroup"

	"fpflow/internal/store"
)

func TestAFailedUpdateChangesNothing(t *testing.T) {
	root := t.TempDir()
	for _, fails := range []bool{false, true} {
		update, err := store.Begin(t.Context(), root)
		require.NoError(t, err)
		update.Withdraw("figure")
		require.NoError(t, update.Swap("data", nil))
		text := []byte(strconv.FormatBool(fails))
		require.NoError(t, errors.Join(update.Write("data/rows", text), update.Write("figure", text)))
		if fails {
			require.ErrorIs(t, update.Stream("page", func(io.Writer) error { return io.ErrShortWrite }), io.ErrShortWrite)
		} else {
			require.NoError(t, update.Commit())
		}
		update.Close()
		for _, name := range []string{"data/rows", "figure"} {
			got, err := os.ReadFile(filepath.Join(root, name))
			require.NoError(t, err)
			require.Equal(t, "false", string(got))
		}
		require.NoFileExists(t, filepath.Join(root, "page"))
	}
}

func TestConcurrentUpdatesTakeTurns(t *testing.T) {
	root := t.TempDir()
	var group errgroup.Group
	for range 8 {
		group.Go(func() error {
			update, err := store.Begin(t.Context(), root)
			if err != nil {
				return err
			}
			defer update.Close()
			tally, _ := os.ReadFile(filepath.Join(root, "tally"))
			return errors.Join(update.Write("tally", append(tally, '|')), update.Commit())
		})
	}
	require.NoError(t, group.Wait())
	tally, err := os.ReadFile(filepath.Join(root, "tally"))
	require.NoError(t, err)
	require.Len(t, tally, 8)
}
