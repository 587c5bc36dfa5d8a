//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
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
		time.Sleep(100 * time.Microsecond)
	}
	_ = command.Process.Signal(signal) // it may have ended
	return <-done
}

func computed(stdout string) int {
	n, _ := strconv.Atoi(regexp.MustCompile(`(\d+) jobs computed`).FindStringSubmatch(stdout)[1])
	return n
}

func TestInterruptedRunsResume(t *testing.T) {
	const run = "run fig3 --scale quick"
	whole, f := newFolder(t), newFolder(t)
	stdout, _ := whole.exits(0, run+" --jobs 1")
	jobs := computed(stdout)

	require.Equal(t, 1, f.interrupt(run, os.Interrupt, func() bool { return len(f.cached()) >= 5 }))
	require.Equal(t, -1, f.interrupt(run, syscall.SIGKILL, func() bool { return len(f.cached()) >= 12 }))
	require.NoDirExists(t, filepath.Join(f.dir, "results"))
	entries := f.cached()
	require.NoError(t, os.Truncate(entries[0], 100))
	require.NoError(t, os.WriteFile(entries[1], []byte("noise"), 0o666))
	stdout, _ = f.exits(0, run+" --jobs 2")
	require.Equal(t, jobs-len(entries)+2, computed(stdout))
	require.Equal(t, whole.state("fig3", "sweep.csv"), f.state("fig3", "sweep.csv"))
}

// Kills land at moments spread over the writing of the results, as one seed's replace another's.
func TestKilledWhilePublishing(t *testing.T) {
	f, states := newFolder(t), map[string]string{}
	run := func(seed int) string { return fmt.Sprint("run expectations --scale quick --seed ", seed) }
	for seed := range 2 {
		f.exits(0, run(seed))
		state := f.state("expectations", "remainders.csv")
		states[state[0]] = state[1]
	}
	require.Len(t, states, 2)
	stage := filepath.Join(f.dir, ".fpflow/stage")
	for i := range 12 {
		require.NoError(t, os.RemoveAll(stage))
		f.interrupt(run(i%2), syscall.SIGKILL, func() bool {
			_, err := os.Stat(stage)
			if err == nil {
				time.Sleep(time.Duration(i*i) * 100 * time.Microsecond)
			}
			return err == nil
		})
		state := f.state("expectations", "remainders.csv")
		figure, whole := states[state[0]]
		require.True(t, whole, "the data is neither the old nor the new")
		require.True(t, state[1] == figure || state[1] == "", "the figure is not that of the data")
	}
	stdout, _ := f.exits(0, run(0))
	require.Zero(t, computed(stdout))
	f.exits(0, "verify")
}

// A limit on file size fails writes as a full disk does: the first in the cache, the second in the results.
func TestFullDisk(t *testing.T) {
	const run = "run expectations --scale quick --seed "
	whole, f := newFolder(t), newFolder(t)
	whole.exits(0, run+"2")
	f.exits(0, run+"1")
	before := f.state("expectations", "remainders.csv")
	for _, blocks := range []int{1, 60} {
		command := exec.Command("sh", "-c", fmt.Sprintf(`ulimit -f %d; exec "$0" %s2`, blocks, run), binary)
		command.Dir = f.dir
		_, stderr := f.finishes(1, command)
		require.Contains(t, stderr, "file too large")
		require.Equal(t, before, f.state("expectations", "remainders.csv"))
		f.exits(0, "verify")
	}
	stdout, _ := f.exits(0, run+"2")
	require.Zero(t, computed(stdout))
	require.Equal(t, whole.state("expectations", "remainders.csv"), f.state("expectations", "remainders.csv"))
}

func TestRunsSideBySide(t *testing.T) {
	f := newFolder(t)
	var commands []*exec.Cmd
	for _, target := range []string{"expectations", "svgd", "expectations", "svgd"} {
		command := f.command("run --scale quick " + target)
		require.NoError(t, command.Start())
		commands = append(commands, command)
	}
	for _, command := range commands {
		require.NoError(t, command.Wait())
	}
	f.exits(0, "verify --all")
}
