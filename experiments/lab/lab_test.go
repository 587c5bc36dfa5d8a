package lab_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"fpflow/experiments/lab"
	"fpflow/internal/chart"
	"fpflow/internal/claim"
	"fpflow/internal/results"
	"fpflow/internal/table"
)

// toy is an experiment that draws a number in each repetition, and counts its jobs.
type toy struct {
	lab.Catalogue
	options  lab.Options
	computed atomic.Int64
	scale    float64
	bias     float64 // a change of numerics that the source does not show
	before   func(rep int) error
}

func newToy(t *testing.T) *toy {
	y := &toy{options: lab.Options{Out: t.TempDir()}, scale: 1}
	for _, name := range []string{"one", "two"} {
		y.Catalogue = append(y.Catalogue, &lab.Target{
			Name: name, Subject: "A toy", Plan: y.plan, Tables: []string{"draws"},
			Files: fstest.MapFS{
				"toy.go": {Data: []byte("package toy")},
				name + ".md": {Data: []byte(`{{define "question"}}Is $x_1 < 1$?{{end}}{{define "equations"}}{{end}}` +
					`{{define "reading"}}The mean is {{mean "draws" "value" | number}}.{{end}}`)},
			},
			Draw: func(data lab.Data) *chart.Figure {
				f, p := &chart.Figure{Narrow: true}, chart.New("a", "", "", "")
				p.Points(chart.Deterministic, data.Table("draws").Floats("rep"), data.Table("draws").Floats("value"))
				f.Row(60, p)
				return f
			},
			Summary: func(data lab.Data) *table.Table { return data.Table("draws") },
			Claims: []lab.Claim{{ID: "small", Cells: func(data lab.Data) []claim.Cell {
				return []claim.Cell{claim.Mean(data.Table("draws").Floats("value")).Below(1, "mean")}
			}}},
		})
	}
	return y
}

func (y *toy) plan(p *lab.Plan) {
	scale := lab.Set(p, lab.Ours, "scale <b>|", y.scale)
	for rep := range p.Reps(lab.Paper, 6, 2) {
		p.Add(fmt.Sprint("draw rep=", rep), float64(1+rep), func(job *lab.Job) error {
			if y.before != nil {
				if err := y.before(rep); err != nil {
					return err
				}
			}
			y.computed.Add(1)
			job.Table("draws", "rep", "value").Add(rep, scale*p.Stream(rep).Float64()+y.bias)
			return nil
		})
	}
}

// run returns how many jobs it computed.
func (y *toy) run(t *testing.T, names ...string) int {
	t.Helper()
	require.NoError(t, y.Run(t.Context(), y.options, names...))
	return int(y.computed.Swap(0))
}

func (y *toy) path(name string) string { return filepath.Join(y.options.Out, name) }

func (y *toy) read(t *testing.T, name string) string {
	data, err := os.ReadFile(y.path(name))
	require.NoError(t, err)
	return string(data)
}

func (y *toy) write(t *testing.T, name, text string) {
	require.NoError(t, os.WriteFile(y.path(name), []byte(text), 0o666))
}

func (y *toy) verdict(t *testing.T) claim.Verdict {
	reports, err := y.Claims(y.options)
	require.NoError(t, err)
	return reports[0].Verdict
}

const draws = "results/one/draws.csv"

func TestWhatInvalidatesTheCache(t *testing.T) {
	y := newToy(t)
	require.Equal(t, 6, y.run(t, "one"))
	require.Equal(t, 0, y.run(t, "one"))
	files := y.Catalogue[0].Files.(fstest.MapFS)
	for i, c := range []struct {
		change   func()
		computed int
	}{
		{func() { files["one.md"].Data = append(files["one.md"].Data, ' ') }, 0},
		{func() { y.options.Reps = 8 }, 2},
		{func() { y.options.Seed = 2 }, 8},
		{func() { y.scale = 0.5 }, 8},
		{func() { files["toy.go"].Data = []byte("package other") }, 8},
		{func() { y.options.Cache = t.TempDir() }, 8}, // results are no cache
	} {
		c.change()
		require.Equal(t, c.computed, y.run(t, "one"), "change %d", i)
	}
}

func TestResumeAfterAFailureAndDamage(t *testing.T) {
	whole, y := newToy(t), newToy(t)
	whole.run(t, "one")
	y.options.Jobs, y.before = 1, func(rep int) error { return map[int]error{2: context.Canceled}[rep] }
	require.ErrorIs(t, y.Run(t.Context(), y.options, "one"), context.Canceled)
	require.NoFileExists(t, y.path(draws))
	done := int(y.computed.Swap(0))
	require.GreaterOrEqual(t, done, 3)
	y.before = nil
	require.LessOrEqual(t, y.run(t, "one"), 3)

	entries, err := fs.Glob(os.DirFS(y.options.Out), ".fpflow/cache/*/*")
	require.NoError(t, err)
	y.write(t, entries[0], y.read(t, entries[0])[:70])
	y.write(t, entries[1], strings.Replace(y.read(t, entries[1]), `"0.`, `"1.`, 1))
	y.write(t, entries[2], y.read(t, entries[3]))
	require.Equal(t, 3, y.run(t, "one"))
	require.Equal(t, whole.read(t, draws), y.read(t, draws))
}

func TestShardsShareOutTheWork(t *testing.T) {
	whole, y := newToy(t), newToy(t)
	whole.run(t)
	for index := 1; index <= 3; index++ {
		var cost atomic.Int64
		y.options.Shard, y.before = lab.Shard{Index: index, Count: 3}, func(rep int) error { cost.Add(int64(1 + rep)); return nil }
		y.run(t)
		require.EqualValues(t, 42/3, cost.Load())
		require.NoDirExists(t, y.path("results"))
	}
	y.options.Shard = lab.Shard{}
	require.Equal(t, 0, y.run(t))
	require.Equal(t, whole.read(t, "results/index.html"), y.read(t, "results/index.html"))
}

func TestSmallRunsEarnNoVerdictAndReplaceNothing(t *testing.T) {
	for scale, smaller := range map[string]lab.Options{"quick": {Scale: lab.QuickScale}, "reduced": {Reps: 5}} {
		y := newToy(t)
		y.run(t, "one")
		require.Equal(t, claim.NotRun, y.verdict(t))
		y.run(t, "two")
		require.Equal(t, claim.Reproduced, y.verdict(t))

		y.write(t, "results/one/notes.txt", "mine")
		smaller.Out = y.options.Out
		y.options = smaller
		require.ErrorContains(t, y.Run(t.Context(), y.options), "holds paper-scale results")
		require.Zero(t, y.computed.Load())
		y.options.Force = true
		y.run(t, "one")
		require.Equal(t, claim.Inconclusive, y.verdict(t))
		require.Contains(t, y.read(t, "results/one/run.json"), `"scale": "`+scale)
		require.Equal(t, "mine", y.read(t, "results/one/notes.txt"))
	}
}

func TestUnknownFormat(t *testing.T) {
	y := newToy(t)
	y.run(t)
	y.write(t, "results/one/run.json", `{"format_version": 99, "scale": []}`)
	_, claims := y.Claims(y.options)
	_, verify := y.Verify(t.Context(), y.options, 0)
	for _, err := range []error{claims, verify, y.Draw(t.Context(), y.options), y.Run(t.Context(), y.options, "one")} {
		require.ErrorContains(t, err, "run.json has format version 99")
	}
}

func TestNaNIsAnError(t *testing.T) {
	y := newToy(t)
	y.bias = math.NaN()
	require.ErrorContains(t, y.Run(t.Context(), y.options), "value is NaN")
}

func TestPagesFollowTheDataAndKeepTextText(t *testing.T) {
	y := newToy(t)
	y.run(t)
	var warnings []error
	y.options.Warn = func(err error) { warnings = append(warnings, err) }
	y.write(t, draws, "rep,value\n0,7\n1,8\n")
	require.NoError(t, y.Draw(t.Context(), y.options))
	require.ErrorContains(t, errors.Join(warnings...), "row 2 has changed")
	require.Equal(t, claim.Partly, y.verdict(t))
	page := y.read(t, "results/index.html")
	require.Contains(t, page, "The mean is 7.5.")
	require.Contains(t, page, "<td>scale &lt;b&gt;|</td>")
	require.Contains(t, page, "<msub><mi>x</mi><mn>1</mn></msub>")

	y.write(t, draws, "rep,value\n0,7\n1,oops\n")
	require.ErrorContains(t, y.Draw(t.Context(), y.options), `value is "oops"`)
}

func TestVerifyWithoutBudgetTakesTheCheapestJob(t *testing.T) {
	y := newToy(t)
	y.run(t)
	y.before = func(rep int) error {
		if rep > 0 {
			return fmt.Errorf("repetition %d costs more than the first", rep)
		}
		return nil
	}
	checks, err := y.Verify(t.Context(), y.options, 0)
	require.NoError(t, err)
	require.Equal(t, 1, checks[0].Recomputed)
}

func TestVerify(t *testing.T) {
	edit := func(name string, change func([]byte) []byte) func(*testing.T, *toy) {
		return func(t *testing.T, y *toy) { y.write(t, name, string(change([]byte(y.read(t, name))))) }
	}
	cut := func(n int) func([]byte) []byte { return func(b []byte) []byte { return b[:len(b)-n] } }
	remove := func(name string) func(*testing.T, *toy) {
		return func(t *testing.T, y *toy) { require.NoError(t, os.Remove(y.path(name))) }
	}
	for want, spoil := range map[string]func(*testing.T, *toy){
		"draws.csv, line 5: row 5 has changed": edit(draws, func(b []byte) []byte { return bytes.Replace(b, []byte("\n3,0."), []byte("\n3,0.1"), 1) }),
		"cut off in row 7":                     edit(draws, cut(3)),
		"cut off after row 6":                  edit(draws, func(b []byte) []byte { return b[:bytes.Index(b, []byte("\n5,"))+1] }),
		"draws.csv is missing":                 remove(draws),
		results.ChecksumsFile:                  remove("results/one/checksums.json"),
		"one.pdf":                              remove("figures/one.pdf"),
		"one.png: this does not follow":        edit("figures/one.png", cut(9)),
		"README.md":                            edit("results/one/README.md", cut(2)),
		"claims.json":                          edit("results/claims.json", func(b []byte) []byte { return bytes.Replace(b, []byte("reproduced"), []byte("partly"), 1) }),
		"and recomputing gives":                func(_ *testing.T, y *toy) { y.bias = 1e-4 },
		"the settings differ":                  func(_ *testing.T, y *toy) { y.scale = 2 },
	} {
		t.Run(want, func(t *testing.T) {
			y := newToy(t)
			y.run(t)
			checks, err := y.Verify(t.Context(), y.options, math.Inf(1))
			require.NoError(t, err)
			require.EqualValues(t, 12, y.computed.Load(), "past the cache")
			require.Equal(t, 12, checks[0].Numbers)
			spoil(t, y)
			_, err = y.Verify(t.Context(), y.options, 0)
			require.ErrorContains(t, err, want)
		})
	}
}
