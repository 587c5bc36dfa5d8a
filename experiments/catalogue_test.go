package experiments_test

import (
	"bytes"
	"context"
	"encoding/json"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/experiments"
	"fpflow/experiments/bistable"
	"fpflow/experiments/cost"
	"fpflow/experiments/entropy"
	"fpflow/experiments/estimators"
	"fpflow/experiments/expectations"
	"fpflow/experiments/highdim"
	"fpflow/experiments/hyperparams"
	"fpflow/experiments/lab"
	"fpflow/experiments/langevin"
	"fpflow/experiments/lorenz"
	"fpflow/experiments/multiplicative"
	"fpflow/experiments/ou2d"
	"fpflow/experiments/particlecount"
	"fpflow/experiments/svgd"
	"fpflow/internal/claim"
	"fpflow/internal/results"
)

func read(t *testing.T, path ...string) []byte {
	data, err := os.ReadFile(filepath.Join(path...))
	require.NoError(t, err)
	return data
}

// Each section's own test runs and draws its targets. One target is enough to show that drawing needs no more than the files.
func TestATargetRedrawsFromItsDataAlone(t *testing.T) {
	first, second := lab.Options{Out: t.TempDir(), Scale: lab.QuickScale, Seed: 7}, lab.Options{Out: t.TempDir()}
	require.NoError(t, experiments.All.Run(t.Context(), first, "svgd"))
	folder, err := results.Open(results.Dir(first.Out, "svgd"))
	require.NoError(t, err)
	require.NoError(t, os.MkdirAll(results.Dir(second.Out, "svgd"), 0o777))
	for _, name := range append(folder.Tables, results.ManifestFile) {
		require.NoError(t, os.WriteFile(filepath.Join(results.Dir(second.Out, "svgd"), name), read(t, folder.Dir, name), 0o666))
	}
	require.NoError(t, experiments.All.Draw(t.Context(), second))
	for _, name := range []string{"figures/svgd.png", "figures/svgd.pdf", "results/svgd/README.md"} {
		require.True(t, bytes.Equal(read(t, first.Out, name), read(t, second.Out, name)), name)
	}
	_, err = png.Decode(bytes.NewReader(read(t, first.Out, "figures/svgd.png")))
	require.NoError(t, err)
}

func TestEachSectionRunsItsOwnTargets(t *testing.T) {
	var planned []string
	o := lab.Options{Out: t.TempDir(), Scale: lab.QuickScale, DryRun: true, Finished: func(r lab.Result) { planned = append(planned, r.Target) }}
	for _, run := range []func(context.Context, lab.Options) error{
		ou2d.Run, bistable.Run, multiplicative.Run, highdim.Run, langevin.Run, lorenz.Run, hyperparams.Run,
		particlecount.Run, entropy.Run, estimators.Run, expectations.Run, svgd.Run, cost.Run,
	} {
		require.NoError(t, run(t.Context(), o))
	}
	require.Equal(t, experiments.All.Names(), planned)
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
	requireStoredVerdicts(t, reports)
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

// requireStoredVerdicts notices a change to a rule that moves any cell of the committed results across its bound.
func requireStoredVerdicts(t *testing.T, reports []claim.Report) {
	var stored []claim.Report
	require.NoError(t, json.Unmarshal(read(t, "../results/claims.json"), &stored))
	outline := func(r claim.Report) []any {
		parts := []any{r.ID, r.Kind, r.Verdict, r.Cause}
		for _, cell := range r.Cells {
			parts = append(parts, cell.Label, cell.Needs, cell.Outcome, cell.Aside)
		}
		return parts
	}
	require.Len(t, reports, len(stored))
	for i := range stored {
		require.Equal(t, outline(stored[i]), outline(reports[i]), "if the change is meant, run `make redraw`")
	}
}
