// Package labtest runs experiments at quick scale for their accuracy tests.
//
// Those tests are regression bounds. Unless one says otherwise, its bound is about twice
// what the code gives with seed 1.
package labtest

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
	"fpflow/internal/results"
	"fpflow/internal/table"
)

// Quick calls a section's Run, and returns what opens a table of one of its targets.
func Quick(t *testing.T, run func(context.Context, lab.Options) error) func(target, name string) *table.Table {
	t.Helper()
	out := t.TempDir()
	require.NoError(t, run(t.Context(), lab.Options{Out: out, Scale: lab.QuickScale, Seed: 1}))
	return func(target, name string) *table.Table {
		folder, err := results.Open(results.Dir(out, target))
		require.NoError(t, err)
		return folder.Table(name)
	}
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
