package store

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
)

const (
	retryEvery = 20 * time.Millisecond
	quietWait  = time.Second // a longer wait gets a word
)

// wait calls try until it succeeds, and tells the user once if that takes long.
func wait(ctx context.Context, root string, warn func(error), try func() (bool, error)) error {
	told := false
	for began := time.Now(); ; {
		if done, err := try(); done || err != nil {
			return err
		}
		if !told && time.Since(began) > quietWait {
			told = true
			warn(fmt.Errorf("waiting for another fpflow that is using %s", root))
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(retryEvery):
		}
	}
}

func lockPath(root string) string { return filepath.Join(Workspace(root), "lock") }

// systemLock takes the operating system's lock on root, which ends with the process however that ends.
// Where there is no such lock, as on some clusters, it takes none: the lease still keeps writers apart.
func systemLock(ctx context.Context, root string, warn func(error), writing bool) (unlock func(), err error) {
	lock := flock.New(lockPath(root), flock.SetFlag(os.O_RDONLY))
	try := lock.TryRLock
	if writing {
		lock = flock.New(lockPath(root), flock.SetFlag(os.O_CREATE|os.O_RDWR)) // NFS locks only what is open for writing
		try = lock.TryLock
	}
	err = wait(ctx, root, warn, func() (locked bool, err error) {
		unavailable := operate("lock", lockPath(root), func() error {
			locked, err = try()
			return err
		}) != nil
		return locked || unavailable, nil
	})
	if info, err := os.Lstat(lockPath(root)); writing && err == nil && info.Mode().IsRegular() {
		_ = os.Chmod(lockPath(root), 0o666) // for other users, whatever the umask; only its owner can
	}
	return func() { _ = lock.Unlock() }, err // the end of the process unlocks too
}

// Read keeps updates of root out until release is called, which may be done twice. If a killed update left
// root half changed, Read first puts the old files back. Otherwise it writes nothing.
func Read(ctx context.Context, root string, warn func(error)) (release func(), err error) {
	release, err = systemLock(ctx, root, warn, false)
	if err != nil {
		return nil, err
	}
	if _, err := os.Lstat(undoPath(root)); err != nil && len(setAsideByRelease1(root)) == 0 {
		return release, nil
	}
	release()
	update, err := Begin(ctx, root, warn)
	if err != nil {
		return nil, fmt.Errorf("an interrupted command left %s half changed: %w", root, err)
	}
	update.Close()
	return systemLock(ctx, root, warn, false)
}
