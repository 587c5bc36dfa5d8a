package main

import (
	"bytes"
	"fmt"
	"image/gif"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/internal/table"
)

// modelFile writes a model from its sections, with semicolons for line ends.
func modelFile(variables, drift, noise, initial, time string, more ...string) string {
	text := fmt.Sprintf("variables = [%s];[drift];%s;[noise];%s;[initial];%s;[time];%s;%s;", variables, drift, noise, initial, time, strings.Join(more, ";"))
	return strings.ReplaceAll(text, ";", "\n")
}

// solve requires a run with no warning, and returns its moments.
func (f folder) solve(text, flags string) *table.Table {
	f.Helper()
	f.write("model.toml", text)
	_, stderr := f.exits(0, "solve model.toml "+flags)
	require.NotContains(f, stderr, "warning")
	require.NotContains(f, f.read("moments.csv")+f.read("particles.csv"), "NaN")
	return f.parse(f.read("moments.csv"))
}

func last(rows *table.Table, column string) float64 { return rows.Floats(column)[len(rows.Rows)-1] }

func ou(time string) string {
	return modelFile(`"x"`, `x = "-x"`, `x = "1"`, "mean = [1];std = [0.2]", time)
}

func TestBlowUpKeepsEarlierRows(t *testing.T) {
	f := newFolder(t)
	f.solve(ou("end = 1;every = 1"), "--no-check")
	f.write("model.toml", modelFile(`"x"`, `x = "x^3"`, `x = "0.01"`, "mean = [2];std = [0.001]", "end = 1;every = 0.01"))
	_, stderr := f.exits(1, "solve model.toml --set method=auto --set particles=256")
	require.Contains(t, stderr, "at t = 0.12")
	moments := f.parse(f.read("moments.csv"))
	require.Equal(t, 0.12, last(moments, "t"))
	require.InEpsilon(t, 2/math.Sqrt(1-8*0.1), moments.Where("t", 0.1).Mean("mean_x"), 1e-3)
	require.Empty(t, f.read("particles.csv"), "the earlier run's")
}

func TestASmoothWrongCurveGetsAWarning(t *testing.T) {
	f := newFolder(t)
	f.write("model.toml", modelFile(`"x"`, `x = "4*x - 4*x^3"`, `x = "1"`, "mean = [0];std = [0.05]", "end = 2",
		`[solver];method = "paper";particles = 500;length_scale = 5`))
	_, stderr := f.exits(0, "solve model.toml")
	require.Regexp(t, `warning: .* disagrees .* at t = [\d.]+, (std|kurt)_x is`, stderr)
}

func TestStartFromTheEndOfAnotherRun(t *testing.T) {
	f := newFolder(t)
	f.solve(ou("end = 1;every = 1"), "--no-check")
	f.write("next.toml", modelFile(`"x"`, `x = "-x"`, `x = "1"`, `samples = "particles.csv"`, "end = 1", `[observables];bad = "log(x)"`))
	_, stderr := f.exits(2, "solve next.toml")
	require.Contains(t, stderr, "would overwrite it")
	_, stderr = f.exits(0, "solve next.toml --out next --gif --no-check")
	require.Contains(t, stderr, "bad is not a finite number at t = 0")
	require.InDelta(t, math.Exp(-2), last(f.parse(f.read("next/moments.csv")), "mean_x"), 1e-4)
	animation, err := gif.DecodeAll(bytes.NewReader([]byte(f.read("next/flow.gif"))))
	require.NoError(t, err)
	require.Len(t, animation.Image, 51)
}

func TestSolveRefusesTheUsersFilesUnlessForced(t *testing.T) {
	f, users := newFolder(t), []string{"flow.gif", "particles.csv", "moments.csv"}
	for _, name := range users {
		f.write(name, "mine")
	}
	f.write("model.toml", ou("end = 0.5;every = 0.5"))
	_, stderr := f.exits(2, "solve model.toml")
	require.Regexp(t, `(?s)moments.csv.*particles.csv.*--force`, stderr)
	require.NoDirExists(t, filepath.Join(f.dir, ".fpflow"))
	for _, name := range users {
		require.Equal(t, "mine", f.read(name))
	}

	f.exits(0, "solve model.toml --force --no-check")
	require.Equal(t, "mine", f.read("flow.gif"), "no animation was asked for")
	f.write("moments.csv", f.read("moments.csv")+"my own row\n")
	_, stderr = f.exits(2, "solve model.toml")
	require.Contains(t, stderr, "moments.csv")
	require.NotContains(t, stderr, "particles.csv")
}
