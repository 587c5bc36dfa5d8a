package experiments_test

import (
	"archive/zip"
	"encoding/json"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/experiments"
	"fpflow/experiments/lab"
	"fpflow/internal/accuracy"
	"fpflow/internal/claim"
	"fpflow/internal/results"
)

// The archive holds the tables, run.json, checksums.json and claims.json that release 1.0.0 stored.
func releasedResults(t *testing.T) lab.Options {
	archive, err := zip.OpenReader("../testdata/results-1.0.0.zip")
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, archive.Close()) })
	o := lab.Options{Out: t.TempDir(), Warn: func(err error) { t.Error(err) }}
	require.NoError(t, os.CopyFS(o.Out, archive))
	return o
}

func TestCommittedResultsAreNoLessAccurateThanTheReleased(t *testing.T) {
	o := releasedResults(t)
	comparisons, err := experiments.All.Compare(o, o.Out, "..")
	require.NoError(t, err)
	require.Len(t, comparisons, len(experiments.All))
	for _, c := range comparisons {
		require.Contains(t, []accuracy.Outcome{accuracy.Same, accuracy.Better}, c.Outcome(), c.Target)
	}
}

func TestReleasedResultsStillDrawAndAreJudged(t *testing.T) {
	o := releasedResults(t)
	var released, now []claim.Report
	require.NoError(t, json.Unmarshal(read(t, o.Out, "results/claims.json"), &released))
	require.Len(t, released, 40)

	// Drawing one target writes every page and verdict.
	require.NoError(t, experiments.All.Draw(t.Context(), o, "fig5"))
	for _, target := range experiments.All {
		folder, err := results.Open(results.Dir(o.Out, target.Name))
		require.NoError(t, err)
		require.NoError(t, target.Draw(folder).Check(), target.Name)
		require.NotContains(t, string(read(t, folder.Dir, results.PageFile)), "commentary is left out", target.Name)
	}

	require.NoError(t, json.Unmarshal(read(t, o.Out, "results/claims.json"), &now))
	verdict := func(id string) claim.Verdict {
		i := slices.IndexFunc(now, func(r claim.Report) bool { return r.ID == id })
		require.GreaterOrEqual(t, i, 0, "the released claim %s is gone", id)
		return now[i].Verdict
	}
	for _, report := range released {
		require.NotEqual(t, claim.NotRun, verdict(report.ID), report.ID)
	}
	require.Equal(t, claim.Partly, verdict("highdim-kl"), "judged by the divisor N")
	require.Equal(t, claim.Inconclusive, verdict("langevin-energy"), "a median says nothing of each particle")
	require.Equal(t, claim.NotRun, verdict("remainder-formula"), "never measured")
}
