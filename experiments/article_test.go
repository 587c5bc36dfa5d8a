package experiments_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/experiments"
	"fpflow/experiments/lab"
	"fpflow/internal/notebook/notebooktest"
)

func TestTheReportOfTheCommittedResultsIsWholeAndCanBeMailed(t *testing.T) {
	path := filepath.Join(t.TempDir(), "report.html")
	require.NoError(t, experiments.All.Report(t.Context(), lab.Options{Out: ".."}, path))
	report := string(read(t, path))
	require.Less(t, len(report), 15_000_000)
	require.Empty(t, notebooktest.Links(t, report))
	for _, part := range []string{
		`id="motion"`, "particles of one run", `id="advantage-density"`, `id="advantage-moments"`, `id="advantage-smoothness"`,
		`id="advantage-scatter"`, `id="advantage-economy"`, `id="when-to-use"`,
	} {
		require.True(t, strings.Contains(report, part), "the report lacks %s", part)
	}
	for _, flaw := range []string{"Some commentary is left out", `class="tex"`, "&lt;no value&gt;", "<no value>"} {
		require.False(t, strings.Contains(report, flaw), "the report has %s", flaw)
	}
	for _, file := range notebooktest.Links(t, string(read(t, "../results/index.html"))) {
		require.FileExists(t, filepath.Join("../results", file))
	}
}
