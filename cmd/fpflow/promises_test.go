package main

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fpflow/internal/claim"
	"fpflow/internal/model"
)

// The files in this folder are as release 1.0.0 wrote or read them. docs/upgrading.md says how they were made.
const released = "../../testdata/release-1.0.0"

func releasedFolder(t *testing.T) folder {
	f := newFolder(t)
	require.NoError(t, os.CopyFS(f.dir, os.DirFS(released)))
	return f
}

// releasedCommands returns the words after a program's name, for each of its lines in the list of
// what has been released. A flag that takes a value, and a variable of make, end in "=".
func releasedCommands(t *testing.T, program string) (commands [][]string) {
	for line := range strings.Lines(folder{t, "../../testdata"}.read("released-commands.txt")) {
		if words := strings.Fields(line); words[0] == program {
			commands = append(commands, words[1:])
		}
	}
	require.NotEmpty(t, commands)
	return commands
}

func TestReleasedCommandsAndFlagsStillExist(t *testing.T) {
	for _, words := range releasedCommands(t, "fpflow") {
		command, _, err := newRoot().Find(words[:1])
		require.NoError(t, err)
		for _, word := range words[1:] {
			name, takesValue := strings.CutSuffix(strings.TrimPrefix(word, "--"), "=")
			flag := command.Flag(name)
			require.NotNil(t, flag, "%s has lost %s", words[0], word)
			assert.Equal(t, takesValue, flag.NoOptDefVal == "", "%s %s", words[0], word)
		}
	}
}

func TestReleasedMakeTargetsAndVariablesStillExist(t *testing.T) {
	makefile := folder{t, "../.."}.read("Makefile")
	for _, words := range releasedCommands(t, "make") {
		for _, word := range words {
			pattern := `(?m)^` + word + `:`
			if variable, isVariable := strings.CutSuffix(word, "="); isVariable {
				pattern = `(?m)^export .*\b` + variable + `\b`
			} else if pages, _ := filepath.Glob("../../experiments/*/" + word + ".md"); pages != nil {
				pattern = `(?m)^\$\(EXPERIMENTS\):` // each page gives a target
			}
			assert.True(t, regexp.MustCompile(pattern).MatchString(makefile), "make has lost %s", word)
		}
	}
}

func TestAReleasedResultFolderIsJudgedAndDrawn(t *testing.T) {
	f := releasedFolder(t)
	tables := f.read("run/results/expectations/remainders.csv")

	printed, warnings := f.exits(0, "claims --json --out run")
	assert.Empty(t, warnings)
	var reports []claim.Report
	require.NoError(t, json.Unmarshal([]byte(printed), &reports))
	assert.Equal(t, claim.Reproduced, reports[slices.IndexFunc(reports, func(r claim.Report) bool { return r.ID == "remainder" })].Verdict)

	_, warnings = f.exits(0, "draw --out run")
	assert.Empty(t, warnings)
	assert.Equal(t, printed, f.read("run/results/claims.json"))
	assert.Contains(t, f.read("run/results/expectations/README.md"), "### remainder: reproduced")
	assert.Equal(t, tables, f.read("run/results/expectations/remainders.csv"))

	require.NoFileExists(t, filepath.Join(f.dir, "run/results/expectations/formula.csv"), "a newer table")
	f.exits(0, "verify expectations --short --out run")
}

func TestAReleasedResultFolderVerifiesAndCanBeRunOver(t *testing.T) {
	f := releasedFolder(t)
	require.NoError(t, os.CopyFS(filepath.Join(f.dir, "old"), os.DirFS(released+"/run")))
	_, advice := f.exits(1, "verify figA2 --out run") // its pages are in the release's words
	assert.Contains(t, advice, "`fpflow draw` makes it again")
	f.exits(0, "draw figA2 --out run")
	f.exits(0, "verify figA2 --out run")

	_, refusal := f.exits(2, "run expectations --scale quick --out run")
	assert.Contains(t, refusal, "holds paper-scale results")

	f.exits(0, "run figA2 --scale quick --out run")
	assert.NotEqual(t, f.read("old/results/figA2/run.json"), f.read("run/results/figA2/run.json"))
	assert.Equal(t, f.read("old/results/expectations/run.json"), f.read("run/results/expectations/run.json"))
	f.exits(0, "compare old run")
}

func TestAReleasedSolveFolderIsReadAndCanBeRunOver(t *testing.T) {
	f := releasedFolder(t)
	then := f.parse(f.read("solved/moments.csv"))

	// From r, the mean of dr = −r/2 dt + 0.2 r ∘ dW grows to r·exp(−0.48 t).
	f.exits(0, "solve models/every-key.toml --no-check --out further")
	further := f.parse(f.read("further/moments.csv"))
	assert.InEpsilon(t, last(then, "mean_r")*math.Exp(-0.48), last(further, "mean_r"), 0.003)

	_, warnings := f.exits(0, "solve models/interest-rate.toml --out solved")
	assert.NotContains(t, warnings, "warning")
	now := f.parse(f.read("solved/moments.csv"))
	assert.Subset(t, now.Columns, then.Columns)
	for _, column := range []string{"t", "mean_r", "std_r", "caplet"} {
		assert.InDeltaSlice(t, then.Floats(column), now.Floats(column), 2e-5, column)
	}

	var stored map[string]any
	require.NoError(t, json.Unmarshal([]byte(folder{t, released}.read("solved/run.json")), &stored))
	report := folder{t, filepath.Join(f.dir, "solved")}.report()
	assert.Contains(t, report, "answered_by")
	for field := range stored {
		assert.Contains(t, report, field)
	}
}

func TestReleasedModelFilesStillLoad(t *testing.T) {
	paths, err := filepath.Glob(released + "/models/*.toml")
	require.NoError(t, err)
	require.Len(t, paths, 7)
	for _, path := range paths {
		m, err := model.Load(path)
		require.NoError(t, err)
		assert.Empty(t, m.Warnings, path)
	}
}
