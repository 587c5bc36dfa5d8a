// Package labtest has what the experiments' tests share: runs at quick scale, and made-up tables
// on which to try a claim.
//
// The tests of a quick run are regression bounds. Unless one says otherwise, its bound is about twice
// what the code gives with seed 1.
package labtest

import (
	"bytes"
	"encoding/json"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
	"fpflow/internal/chart"
	"fpflow/internal/claim"
	"fpflow/internal/results"
	"fpflow/internal/table"
)

// blank stands in for a figure, which takes longer to turn into pixels than many quick runs take.
func blank(lab.Data) *chart.Figure { return &chart.Figure{Narrow: true} }

// Quick runs a section's targets at quick scale, with any changes as in --set. It checks that each
// figure is drawn the same way twice and that no claim gets a verdict, and returns what opens a target's table.
func Quick(t *testing.T, section lab.Catalogue, set ...string) func(target, name string) *table.Table {
	t.Helper()
	var undrawn lab.Catalogue
	for _, target := range section {
		plain := *target
		plain.Draw, plain.Pictures = blank, nil
		undrawn = append(undrawn, &plain)
	}
	o := lab.Options{Out: t.TempDir(), Scale: lab.QuickScale, Seed: 1, Set: set, Warn: func(err error) { t.Error(err) }}
	require.NoError(t, undrawn.Run(t.Context(), o))

	folders := map[string]*results.Folder{}
	for _, target := range section {
		folder, err := results.Open(results.Dir(o.Out, target.Name))
		require.NoError(t, err)
		for _, file := range folder.Tables {
			require.Contains(t, target.Tables, strings.TrimSuffix(file, ".csv"), "%s does not declare this table", target.Name)
		}
		requireDrawable(t, target, folder)
		folders[target.Name] = folder
	}
	requireNoVerdicts(t, o.Out)
	return func(target, name string) *table.Table { return folders[target].Table(name) }
}

func requireDrawable(t *testing.T, target *lab.Target, folder *results.Folder) {
	require.NoError(t, target.Draw(folder).Check(), target.Name)
	first, err := target.Draw(folder).PDF()
	require.NoError(t, err)
	second, err := target.Draw(folder).PDF()
	require.NoError(t, err)
	require.True(t, bytes.Equal(first, second), "%s is drawn differently each time", target.Name)
}

func requireNoVerdicts(t *testing.T, out string) {
	text, err := os.ReadFile(results.Dir(out, "claims.json"))
	require.NoError(t, err)
	var reports []claim.Report
	require.NoError(t, json.Unmarshal(text, &reports))
	for _, report := range reports {
		require.Equal(t, claim.Inconclusive, report.Verdict, report.ID)
		require.Empty(t, report.Cause, report.ID)
	}
}

// Only is a catalogue whose one target, "test", has nothing but a plan.
func Only(plan func(*lab.Plan)) lab.Catalogue {
	summary := func(lab.Data) *table.Table { return table.New("") }
	return lab.Catalogue{{Name: "test", Plan: plan, Draw: blank, Summary: summary, Files: fstest.MapFS{}}}
}

// Run runs a plan at the paper's scale, with any changes as in --set, and returns what it stored.
func Run(t *testing.T, plan func(*lab.Plan), set ...string) *results.Folder {
	t.Helper()
	o := lab.Options{Out: t.TempDir(), Seed: 1, Jobs: 1, Set: set}
	require.NoError(t, Only(plan).Run(t.Context(), o))
	folder, err := results.Open(results.Dir(o.Out, "test"))
	require.NoError(t, err)
	return folder
}

// Refusal returns the error with which a plan refuses some changes, or nil if it takes them.
func Refusal(plan func(*lab.Plan), set ...string) error {
	_, err := Only(plan).Settings(lab.Options{Set: set}, "test")
	return err
}

// Under requires a value to be under a bound, and logs both.
func Under(t *testing.T, bound, value float64, what ...any) {
	t.Helper()
	t.Logf("%v: %.3g, bound %g", what, value, bound)
	if !(value < bound) {
		t.Errorf("%v is %.3g, not under %g", what, value, bound)
	}
}

// OnlyD requires D's mean value in some rows to be under a bound that S's is not.
func OnlyD(t *testing.T, bound float64, rows *table.Table, where ...any) {
	t.Helper()
	rows = rows.Where(where...)
	Under(t, bound, rows.Where("method", study.Deterministic).Mean("value"), where...)
	if s := rows.Where("method", study.Stochastic).Mean("value"); !(s > bound) {
		t.Errorf("%v: the bound %g is so loose that Monte Carlo meets it with %.3g", where, bound, s)
	}
}
