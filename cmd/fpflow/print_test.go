package main

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/spf13/cobra"
	"github.com/stretchr/testify/require"

	"fpflow/experiments"
	"fpflow/experiments/lab"
)

// inProcess runs a command line without starting a process, and returns its exit code and standard error.
func inProcess(t *testing.T, stdout io.Writer, args string) (code int, stderr string) {
	var log bytes.Buffer
	root := newRoot()
	root.SetOut(stdout)
	root.SetErr(&log)
	root.SetArgs(strings.Fields(args))
	return execute(t.Context(), root), log.String()
}

func requireFits(t *testing.T, text string) {
	t.Helper()
	require.NotEmpty(t, text)
	for line := range strings.SplitSeq(text, "\n") {
		require.LessOrEqual(t, len([]rune(line)), 100, line)
	}
}

func TestHelpAndListsFitTheTerminal(t *testing.T) {
	lines := []string{"help", "example", "list"}
	for _, command := range newRoot().Commands() {
		lines = append(lines, "help "+command.Name())
	}
	for _, target := range experiments.All.Names() {
		lines = append(lines, "list "+target)
	}
	for _, args := range lines {
		var out bytes.Buffer
		code, stderr := inProcess(t, &out, args)
		require.Zero(t, code, stderr)
		requireFits(t, out.String())
	}
}

func TestAWideTableLosesNoWord(t *testing.T) {
	const cell = "none (nearest: Monte Carlo, 0.0035) or the paper's method"
	var out bytes.Buffer
	require.NoError(t, printTable(&out, [][]string{{"system", cell, "b", "c", "d"}, {"Lorenz63 (3)", cell, cell, cell, cell}}, nil))
	requireFits(t, out.String())
	for word := range strings.FieldsSeq(cell) {
		require.Equal(t, 5, strings.Count(out.String(), " "+word+" "), word)
	}
}

type failingWriter struct{ err error }

func (w failingWriter) Write([]byte) (int, error) { return 0, w.err }

func TestAFailedWriteIsExit1(t *testing.T) {
	for _, args := range []string{"list", "list fig1", "example", "example kramers", "--help", "help run", "--version"} {
		code, stderr := inProcess(t, failingWriter{syscall.ENOSPC}, args)
		require.Equal(t, 1, code, args)
		require.Equal(t, 1, strings.Count(stderr, syscall.ENOSPC.Error()), args)
	}
}

func TestWorkGoesOnWhenTheReaderLeaves(t *testing.T) {
	reader, writer, err := os.Pipe()
	require.NoError(t, err)
	require.NoError(t, reader.Close())
	f := newFolder(t)
	command := f.command("run fig1 figA1 --scale quick --reps 1 --shard 1/1")
	command.Stdout, command.Stderr = writer, writer
	require.NoError(t, command.Run())
	require.NoError(t, writer.Close())
	left, _ := f.exits(0, "run fig1 figA1 --scale quick --reps 1 --dry-run")
	require.Equal(t, 2, strings.Count(left, ": 0 jobs to compute"), left)
}

func TestClaimsNeedAFolder(t *testing.T) {
	dir := t.TempDir()
	code, stderr := inProcess(t, io.Discard, "claims --out "+filepath.Join(dir, "nowhere"))
	require.Equal(t, 2, code)
	require.Contains(t, stderr, "nowhere: no such folder")
	code, stderr = inProcess(t, io.Discard, "claims --out "+dir)
	require.Zero(t, code)
	require.Contains(t, stderr, "no claim can be judged")
}

func TestLeadingZerosAreNotOctal(t *testing.T) {
	for _, name := range []string{"run", "verify"} {
		command, _, err := newRoot().Find([]string{name})
		require.NoError(t, err)
		for text, want := range map[string]string{"08": "8", "010": "10", "0": "0", "000": "0", "0x10": "16", "0o10": "8", "1_000": "1000"} {
			require.NoError(t, command.Flags().Set("seed", text))
			require.Equal(t, want, command.Flag("seed").Value.String())
		}
		require.ErrorContains(t, command.Flags().Set("seed", "-1"), "whole number from 0")
	}
}

func TestTheBarFitsAndNeverSaysThatAllIsDone(t *testing.T) {
	bar := newProgressBar(&cobra.Command{})
	half := lab.Progress{Target: "fig3", Done: 20, Total: 40, Fraction: 0.5, Elapsed: time.Minute}
	require.Equal(t, "fig3 █████░░░░░ 50%  20/40 jobs, about 60 s left", bar.line(half, 60))
	for columns := 5; columns <= 100; columns++ {
		for fraction, share := range map[float64]string{0: "0%", 0.5: "50%", 0.999: "99%", 1: "99%"} {
			p := half
			p.Fraction = fraction
			line := bar.line(p, columns)
			require.Less(t, len([]rune(line)), columns)
			require.Contains(t, line, share)
		}
	}
	bar.status = func(lab.Progress) string { return "t = 5 of 10" }
	require.Equal(t, "t = 5 of 10, about 60 s left", bar.describe(half))
}

func TestDurationsAreSaidInAFittingUnit(t *testing.T) {
	for d, want := range map[time.Duration]string{
		0: "0.1 s", 90 * time.Second: "90 s", time.Hour: "60 min", 150 * time.Minute: "2.5 h", 30 * time.Hour: "30 h", 96 * time.Hour: "4 days",
	} {
		require.Equal(t, want, about(d))
	}
	require.Contains(t, timeLeft(lab.Progress{Fraction: 1e-15, Elapsed: time.Minute}), "days")
}
