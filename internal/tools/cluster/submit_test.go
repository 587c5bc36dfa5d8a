//go:build unix

// Package cluster has the scripts of `make cluster`. These tests run them against a mock of Slurm.
package cluster

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Each mock logs its call. Sbatch refuses the job named in REFUSE.
var mocks = map[string]string{
	"fpflow":   "",
	"scontrol": `[ -n "$CONFIG" ] && printf '%s\n' "$CONFIG"`,
	"scancel":  `[ -z "$STUCK" ]`,
	"sbatch":   `case "$*" in *"--job-name=fpflow-$REFUSE "*) exit 1 ;; *--array*) echo '41;site' ;; *) echo 42 ;; esac`,
}

// submit runs the script with some variables, and returns what it printed and the calls that it made.
func submit(t *testing.T, wantCode int, variables ...string) (printed, calls string) {
	t.Helper()
	script, err := filepath.Abs("submit.sh")
	require.NoError(t, err)
	require.FileExists(t, script) // so that go test runs this again when that file changes
	return amongMocks(t, exec.Command("sh", script), wantCode, variables...)
}

func amongMocks(t *testing.T, command *exec.Cmd, wantCode int, variables ...string) (printed, calls string) {
	t.Helper()
	dir := t.TempDir()
	bin, log := filepath.Join(dir, "bin"), filepath.Join(dir, "calls")
	require.NoError(t, os.Mkdir(bin, 0o700))
	require.NoError(t, os.WriteFile(log, nil, 0o600))
	for name, body := range mocks {
		text := "#!/bin/sh\necho " + name + ` "$@" >>calls` + "\n" + body + "\n"
		require.NoError(t, os.WriteFile(filepath.Join(bin, name), []byte(text), 0o700))
	}
	internal, err := filepath.Abs("../..")
	require.NoError(t, err)
	require.NoError(t, os.Symlink(internal, filepath.Join(dir, "internal"))) // where make looks for the script
	command.Dir, command.Env = dir, append(variables, "PATH="+bin+":"+os.Getenv("PATH"))
	output, _ := command.CombinedOutput() // the exit code tells
	require.Equal(t, wantCode, command.ProcessState.ExitCode(), "%s", output)
	logged, err := os.ReadFile(log)
	require.NoError(t, err)
	return string(output), string(logged)
}

func TestTheAssemblyWaitsForTheArray(t *testing.T) {
	printed, calls := submit(t, 0, "TIME=2:00:00", "FORCE=1")
	assert.Regexp(t, `sbatch .*--time=2:00:00 .*--array=1-20 .*--force\nsbatch .*--dependency=afterany:41 `, calls)
	assert.Contains(t, printed, "job array 41 computes 20 shards; job 42 then")
}

func TestShardsStayWithinTheArrayLimit(t *testing.T) {
	for config, shards := range map[string]string{
		"MaxArraySize            = 1001": "1000",
		"MaxArraySize = 2000":            "1999",
		"MaxArraySize = 1001\nSchedulerParameters = bf_continue,max_array_tasks=300,defer": "300",
	} {
		printed, calls := submit(t, 0, "SHARDS=2000", "CONFIG="+config)
		assert.Regexp(t, "--array=1-"+shards+" .*job.sh "+shards+" ", calls)
		assert.Contains(t, printed, "so "+shards+" shards share")
	}
	printed, _ := submit(t, 0, "SHARDS=1000", "CONFIG=MaxArraySize = 1001")
	assert.NotContains(t, printed, "limit")
	_, calls := submit(t, 1, "CONFIG=MaxArraySize = 0")
	assert.NotContains(t, calls, "sbatch")
	printed, _ = submit(t, 1, "SHARDS=2000", "REFUSE=shard")
	assert.Contains(t, printed, "fewer SHARDS")
}

func TestLogPathsAreNotPatterns(t *testing.T) {
	_, calls := submit(t, 0, "OUT=100%j")
	assert.Regexp(t, `--output=\S*/100%%j/\S*/shard-%a.log .*--out 100%j\n.*--output=\S*/100%%j/\S*/assemble.log`, calls)
	_, calls = submit(t, 2, `OUT=a\z`)
	assert.NotContains(t, calls, "sbatch")
}

func TestARefusedAssemblyCancelsTheArray(t *testing.T) {
	printed, calls := submit(t, 1, "REFUSE=assemble")
	assert.Contains(t, calls, "scancel 41\n")
	assert.Contains(t, printed, "job array 41 is cancelled")
	printed, _ = submit(t, 1, "REFUSE=assemble", "STUCK=1")
	assert.Contains(t, printed, "run: scancel 41")
}

func TestVariablesThatAskForNothing(t *testing.T) {
	_, calls := submit(t, 0, "TIME=%E real", "FORCE=")
	assert.Contains(t, calls, "--array")
	assert.NotRegexp(t, "--time|--force", calls)
}

func TestMakeForcesOnlyWhenAskedTo(t *testing.T) {
	makefile, err := filepath.Abs("../../../Makefile")
	require.NoError(t, err)
	require.FileExists(t, makefile) // so that go test runs this again when that file changes
	for word, forces := range map[string]bool{"1": true, "yes": true, "0": false, "n": false, "No": false, "false": false, "OFF": false} {
		_, calls := amongMocks(t, exec.Command("make", "-f", makefile, "-o", "build", "cluster", "FORCE="+word), 0)
		assert.Equal(t, forces, strings.Contains(calls, "--force"), word)
	}
}
