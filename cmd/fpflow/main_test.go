package main

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/internal/table"
)

// binary is the real program. It is this test's own file, which saves building another.
var binary string

func TestMain(m *testing.M) {
	const asProgram = "FPFLOW_TEST_AS_PROGRAM"
	if os.Getenv(asProgram) != "" {
		main()
	}
	var err error
	binary, err = os.Executable()
	if err = errors.Join(err, os.Setenv(asProgram, "1")); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

// folder is a user's working folder, empty at first.
type folder struct {
	*testing.T
	dir string
}

func newFolder(t *testing.T) folder { return folder{t, t.TempDir()} }

func (f folder) command(args string) *exec.Cmd {
	command := exec.Command(binary, strings.Fields(args)...)
	command.Dir = f.dir
	return command
}

// exits runs fpflow, requires an exit code, and returns what it printed.
func (f folder) exits(code int, args string) (stdout, stderr string) {
	f.Helper()
	return f.finishes(code, f.command(args))
}

func (f folder) finishes(code int, command *exec.Cmd) (stdout, stderr string) {
	f.Helper()
	var out, log bytes.Buffer
	command.Stdout, command.Stderr = &out, &log
	if err := command.Run(); !is[*exec.ExitError](err) {
		require.NoError(f, err)
	}
	require.Equal(f, code, command.ProcessState.ExitCode(), "%v\n%s%s", command.Args, &out, &log)
	require.NotContains(f, log.String(), "goroutine")
	return out.String(), log.String()
}

func (f folder) write(name, text string) {
	require.NoError(f, os.WriteFile(filepath.Join(f.dir, name), []byte(text), 0o666))
}

// read returns a file's text, or nothing if it is not there.
func (f folder) read(name string) string {
	data, err := os.ReadFile(filepath.Join(f.dir, name))
	if !errors.Is(err, os.ErrNotExist) {
		require.NoError(f, err)
	}
	return string(data)
}

func (f folder) parse(csv string) *table.Table {
	f.Helper()
	rows, err := table.Parse("csv", []byte(csv))
	require.NoError(f, err)
	return rows
}

func TestEveryCommandHasHelpWithAnExample(t *testing.T) {
	f := newFolder(t)
	for _, command := range newRoot().Commands() {
		var help bytes.Buffer
		code, _ := inProcess(t, &help, command.Name()+" --help")
		require.Zero(t, code)
		require.Regexp(t, `Examples:\n(  .*\n)*  fpflow `+command.Name(), help.String())
	}
	version, _ := f.exits(0, "--version")
	require.Regexp(t, `^fpflow version \d+\.\d+\.\d+`, version)
}

func TestBadUsageIsExit2(t *testing.T) {
	f := newFolder(t)
	for args, want := range map[string]string{
		"rnu":                    `Did you mean this?`,
		"run":                    "at least 1",
		"help nope":              `no command "nope"`,
		"run fig9":               `no target "fig9"`,
		"run fig1 --scale huge":  "paper or quick",
		"run fig1 --reps 0":      "from 1 to",
		"run fig1 --jobs -1":     "from 1 to",
		"run fig1 --shard 0/2":   "I from 1 to N",
		"run fig1 --shard 3/2":   "I from 1 to N",
		"run fig1 --shard 1":     "I from 1 to N",
		"verify fig9":            `no target "fig9"`,
		"solve nothing.toml":     "nothing.toml",
		"example kramer":         "kramers",
		"distance a.csv":         "accepts 2 arg",
		"score a.csv --lambda x": "--lambda",
	} {
		stdout, stderr := f.exits(2, args)
		require.Empty(t, stdout)
		require.Contains(t, stderr, want, args)
	}
	entries, err := os.ReadDir(f.dir)
	require.NoError(t, err)
	require.Empty(t, entries)
}

func TestReviewersCommands(t *testing.T) {
	f := newFolder(t)
	f.exits(1, "verify")
	f.exits(0, "run figA2") // the cheapest target at the paper's scale
	f.exits(0, "run fig1 --scale quick")
	list, _ := f.exits(0, "claims --json")
	require.Equal(t, f.read("results/claims.json"), list)
	f.exits(0, "verify")

	name := "results/figA2/errors.csv"
	f.write(name, strings.Replace(f.read(name), "\n10,0.05,0.0003,1,", "\n10,0.05,0.0003,1,9", 1))
	_, stderr := f.exits(1, "verify figA2 --short")
	require.Regexp(t, `errors.csv, line \d+: row \d+ has changed`, stderr)

	_, stderr = f.exits(2, "run figA2 --scale quick")
	require.Contains(t, stderr, "--force")
	f.write("results/figA2/run.json", `{"format_version": 2}`)
	for _, command := range []string{"claims", "draw", "run figA2", "verify figA2"} {
		_, stderr = f.exits(2, command)
		require.Contains(t, stderr, "format version 2")
	}
}

func TestClaimsFitTheTerminal(t *testing.T) {
	claims, _ := folder{t, "../.."}.exits(0, "claims")
	requireFits(t, claims)
}
