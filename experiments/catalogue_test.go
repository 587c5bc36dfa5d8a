package experiments_test

import (
	"bytes"
	"image/png"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/experiments"
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
	"fpflow/internal/results"
)

func read(t *testing.T, path ...string) []byte {
	data, err := os.ReadFile(filepath.Join(path...))
	require.NoError(t, err)
	return data
}

func TestEveryTargetRedrawsFromItsDataAlone(t *testing.T) {
	first, second := lab.Options{Out: t.TempDir(), Scale: lab.QuickScale, Seed: 7}, lab.Options{Out: t.TempDir()}
	require.NoError(t, experiments.All.Run(t.Context(), first))
	for _, target := range experiments.All {
		folder, err := results.Open(results.Dir(first.Out, target.Name))
		require.NoError(t, err)
		require.NotEmpty(t, folder.Tables)
		require.NoError(t, target.Draw(folder).Check(), target.Name)
		require.NoError(t, os.MkdirAll(results.Dir(second.Out, target.Name), 0o777))
		for _, name := range append(folder.Tables, results.ManifestFile) {
			require.NoError(t, os.WriteFile(filepath.Join(results.Dir(second.Out, target.Name), name), read(t, folder.Dir, name), 0o666))
		}
	}
	require.NoError(t, experiments.All.Draw(t.Context(), second))
	for _, pattern := range []string{"figures/*.png", "figures/*.pdf", "results/*/README.md"} {
		names, err := fs.Glob(os.DirFS(first.Out), pattern)
		require.NoError(t, err)
		require.Len(t, names, len(experiments.All))
		for _, name := range names {
			require.True(t, bytes.Equal(read(t, first.Out, name), read(t, second.Out, name)), name)
		}
	}
	_, err := png.Decode(bytes.NewReader(read(t, first.Out, "figures/fig3.png")))
	require.NoError(t, err)

	reports, err := experiments.All.Claims(first)
	require.NoError(t, err)
	for _, report := range reports {
		require.Equal(t, claim.Inconclusive, report.Verdict, report.ID)
		require.Empty(t, report.Cause, report.ID)
	}
}

func TestCommittedResultsAreCompleteAndTheDocsAgree(t *testing.T) {
	for _, target := range experiments.All {
		folder, err := results.Open(results.Dir("..", target.Name))
		require.NoError(t, err)
		require.Equal(t, "paper", folder.Scale)
		require.NoError(t, target.Draw(folder).Check(), target.Name)
		guide := string(read(t, "../REPRODUCE.md"))
		require.Contains(t, guide, "`make "+target.Name+"`")
		_, listed, _ := strings.Cut(guide, "| "+target.Name+" |")
		listed, _, _ = strings.Cut(listed, "\n")
		for _, setting := range folder.Settings {
			if strings.HasPrefix(target.Name, "fig") && setting.Origin != string(lab.Paper) {
				require.Contains(t, listed, setting.Name+": "+setting.Value, target.Name)
			}
		}
	}
	reports, err := experiments.All.Claims(lab.Options{Out: ".."})
	require.NoError(t, err)
	require.Contains(t, string(read(t, "../README.md")), claim.Tally(reports))
	require.Contains(t, string(read(t, "../REPRODUCE.md")), string(read(t, "../internal/notebook/errata.md")))

	// A claim that is not fully reproduced has its cause on its page.
	for _, report := range reports {
		explained := false
		for _, target := range report.Targets {
			_, section, _ := strings.Cut(string(read(t, "../results", target, results.PageFile)), "### "+report.ID+":")
			section, _, _ = strings.Cut(section, "| cell |")
			explained = explained || strings.Contains(section, "**Cause")
		}
		require.Equal(t, report.Verdict != claim.Reproduced, explained, report.ID)
		require.Equal(t, report.Verdict.Against(), report.Cause != "", report.ID)
		require.Regexp(t, `^(Section|Appendix) `, report.Where, report.ID)
	}
}
