package store

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"
)

// A lease is a lock that needs nothing of the file system but an exclusive create. It is a file that
// names its holder, who touches it again and again. A kill leaves it behind, so others have to tell that.
type lease struct {
	path, holder string
	stop         context.CancelFunc
}

const touchEvery = 500 * time.Millisecond

// leaseTerm is how long a lease must lie untouched for its holder to count as dead.
var leaseTerm = 20 * touchEvery

func takeLease(ctx context.Context, root string, warn func(error)) (*lease, error) {
	l := &lease{path: filepath.Join(Workspace(root), "lease"), holder: fmt.Sprintln(thisHost(), os.Getpid(), rand.Text())}
	var other watch
	err := wait(ctx, root, warn, func() (bool, error) {
		err := l.create()
		if errors.Is(err, fs.ErrExist) && other.isDead(l.path) {
			if err = remove(l.path); err == nil {
				err = l.create()
			}
		}
		if errors.Is(err, fs.ErrExist) {
			return false, nil
		}
		return err == nil, err
	})
	if err != nil {
		return nil, err
	}
	ctx, l.stop = context.WithCancel(context.Background())
	go l.renew(ctx)
	return l, nil
}

func (l *lease) create() error {
	file, err := open(l.path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_ = file.Chmod(0o644) // for other users to read, whatever the umask
	_, err = file.WriteString(l.holder)
	if err = errors.Join(err, file.Close()); err != nil {
		_ = remove(l.path) // the first error is the one to report
	}
	return err
}

func (l *lease) renew(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case now := <-time.After(touchEvery):
			_ = os.Chtimes(l.path, now, now) // if this keeps failing, isLost tells
		}
	}
}

// isLost reports that another has taken the lease, as can happen to a suspended process.
func (l *lease) isLost() bool {
	holder, err := os.ReadFile(l.path)
	return isAbsence(err) || err == nil && string(holder) != l.holder
}

func (l *lease) release() {
	l.stop()
	if !l.isLost() {
		_ = remove(l.path) // or else it runs out
	}
}

// watch follows another's lease. It goes by our own clock, since those of two machines may differ.
type watch struct {
	holder         string
	touched, since time.Time
}

func (w *watch) isDead(path string) bool {
	text, _ := os.ReadFile(path) // one that cannot be read still runs out; opening also refreshes NFS's times
	info, err := os.Lstat(path)
	if err != nil {
		return false
	}
	if w.holder != string(text) || !w.touched.Equal(info.ModTime()) {
		*w = watch{holder: string(text), touched: info.ModTime(), since: time.Now()}
	}
	var host string
	var pid int
	if _, err := fmt.Sscan(w.holder, &host, &pid); err == nil && host == thisHost() && hasEnded(pid) {
		return true
	}
	return time.Since(w.since) >= leaseTerm
}

// thisHost names the machine, and on Linux the container, within which process numbers mean something.
func thisHost() string {
	host, _ := os.Hostname()
	container, _ := os.Readlink("/proc/self/ns/pid")
	return strings.ReplaceAll(host, " ", "_") + "/" + container
}

func hasEnded(pid int) bool {
	process, err := os.FindProcess(pid)
	if err != nil {
		return true
	}
	defer func() { _ = process.Release() }()
	return errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone) // signal 0 only asks
}
