//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// state is a target's data and its figure.
func (f folder) state(target, data string) [2]string {
	return [2]string{f.read("results/" + target + "/" + data), f.read("figures/" + target + ".png")}
}

func (f folder) cached() []string {
	entries, err := filepath.Glob(filepath.Join(f.dir, ".fpflow/cache/*/[0-9a-f]*"))
	require.NoError(f, err)
	return entries
}

// interrupt sends a signal to a run once some condition holds, and returns the exit code.
func (f folder) interrupt(args string, signal os.Signal, ready func() bool) int {
	command, done := f.command(args), make(chan int, 1)
	require.NoError(f, command.Start())
	go func() {
		_ = command.Wait() // the exit code tells
		done <- command.ProcessState.ExitCode()
	}()
	for len(done) == 0 && !ready() {
		time.Sleep(200 * time.Microsecond)
	}
	_ = command.Process.Signal(signal) // it may have ended
	return <-done
}

func computed(stdout string) int {
	n, _ := strconv.Atoi(regexp.MustCompile(`(\d+) jobs computed`).FindStringSubmatch(stdout)[1])
	return n
}

func TestInterruptedRunsResume(t *testing.T) {
	const run = "run figA2 --scale quick --reps 16"
	whole, f := newFolder(t), newFolder(t)
	stdout, _ := whole.exits(0, run+" --jobs 2")
	jobs := computed(stdout)

	require.Equal(t, 1, f.interrupt(run+" --jobs 1", os.Interrupt, func() bool { return len(f.cached()) >= 1 }))
	done := len(f.cached())
	require.Equal(t, -1, f.interrupt(run+" --jobs 1", syscall.SIGKILL, func() bool { return len(f.cached()) > done }))
	entries := f.cached()
	require.NoError(t, os.Truncate(entries[0], 100))
	require.NoError(t, os.WriteFile(entries[1], []byte("noise"), 0o666))
	stdout, _ = f.exits(0, run+" --jobs 1")
	require.Equal(t, jobs-len(entries)+2, computed(stdout))
	require.Equal(t, whole.state("figA2", "errors.csv"), f.state("figA2", "errors.csv"))
}

// The tests of internal/store stop an update at every operation. Here real kills land in its stages.
func TestKilledWhilePublishing(t *testing.T) {
	f := newFolder(t)
	run := func(seed int) string { return fmt.Sprint("run expectations --scale quick --seed ", seed) }
	var states [][2]string
	for seed := range 2 {
		f.exits(0, run(seed))
		states = append(states, f.state("expectations", "remainders.csv"))
	}
	f.write("results/expectations/notes.txt", "mine")
	for _, sign := range []string{".fpflow/undo", "figures/.*.old", "figures/.*.new"} {
		other := 1 - slices.Index(states, f.state("expectations", "remainders.csv"))
		f.interrupt(run(other), syscall.SIGKILL, func() bool {
			found, _ := filepath.Glob(filepath.Join(f.dir, sign))
			return found != nil
		})
		f.exits(0, "claims --json")
		require.Contains(t, states, f.state("expectations", "remainders.csv"))
	}
	stdout, _ := f.exits(0, run(0))
	require.Zero(t, computed(stdout))
	require.Equal(t, "mine", f.read("results/expectations/notes.txt"))
	f.exits(0, "verify --short")
}

// A limit on file size fails writes as a full disk does: the first in the cache, the second in the results.
func TestFullDisk(t *testing.T) {
	const run = "run figA2 --scale quick --seed "
	f := newFolder(t)
	f.exits(0, run+"1")
	before := f.state("figA2", "errors.csv")
	for _, limit := range []struct{ blocks, place string }{{"1", "cache"}, {"80", "figures"}} {
		command := exec.Command("sh", "-c", fmt.Sprintf(`ulimit -f %s; exec "$0" %s2`, limit.blocks, run), binary)
		command.Dir = f.dir
		_, stderr := f.finishes(1, command)
		require.Regexp(t, limit.place+".*file too large", stderr)
		require.Equal(t, before, f.state("figA2", "errors.csv"))
	}
	stdout, _ := f.exits(0, run+"2")
	require.Zero(t, computed(stdout))
	require.NotEqual(t, before, f.state("figA2", "errors.csv"))
	f.exits(0, "verify --all")
}

func TestRunsSideBySide(t *testing.T) {
	f := newFolder(t)
	var commands []*exec.Cmd
	for _, target := range []string{"figA2", "figA1", "figA2"} {
		command := f.command("run --scale quick " + target)
		require.NoError(t, command.Start())
		commands = append(commands, command)
	}
	for _, command := range commands {
		require.NoError(t, command.Wait())
	}
	f.exits(0, "verify --short")
}
