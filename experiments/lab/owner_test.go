package lab_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/experiments/lab"
	"fpflow/internal/chart"
)

// written is every file of a run of the illustrated toy's first target.
var written = []string{
	draws, "results/one/run.json", "results/one/checksums.json", "results/one/README.md",
	"results/claims.json", "results/index.html", "figures/one.png", "figures/one.pdf", "figures/one/draws.png",
}

const usersText = "my,own\n1,2\n"

func (y *toy) plant(t *testing.T, name string) {
	require.NoError(t, os.MkdirAll(filepath.Dir(y.path(name)), 0o777))
	y.write(t, name, usersText)
}

func TestAUsersFileIsRefusedBeforeAnyWork(t *testing.T) {
	for _, name := range written {
		y := newIllustrated(t, "")
		y.plant(t, name)
		err := y.Run(t.Context(), y.options, "two", "one")
		require.ErrorContains(t, err, y.path(name))
		require.ErrorContains(t, err, "--force")
		require.Zero(t, y.computed.Load())
		require.NoDirExists(t, y.path(".fpflow"))
		require.Equal(t, usersText, y.read(t, name))
	}
}

func TestAUsersFileInPlaceOfOursIsRefusedUnlessForced(t *testing.T) {
	y := newIllustrated(t, "")
	y.run(t, "one")
	for _, name := range written {
		if strings.HasSuffix(name, "checksums.json") {
			continue // run.json vouches for it
		}
		ours := y.read(t, name)
		y.plant(t, name)
		require.ErrorContains(t, y.Run(t.Context(), y.options, "one"), y.path(name))
		require.Error(t, y.Draw(t.Context(), y.options), name)
		require.Equal(t, usersText, y.read(t, name))
		y.write(t, name, ours)
	}
	for _, name := range written {
		y.plant(t, name)
	}
	y.options.Force = true
	y.run(t, "one")
	_, err := y.Verify(t.Context(), y.options, 0)
	require.NoError(t, err)
}

func TestATableThatIsNotDeclaredIsRefusedAfterTheWork(t *testing.T) {
	y := newToy(t)
	y.Catalogue[0].Tables = nil
	y.plant(t, draws)
	require.ErrorContains(t, y.Run(t.Context(), y.options, "one"), "draws.csv: fpflow did not write this file")
	require.NoError(t, os.Remove(y.path(draws)))
	require.EqualValues(t, 6, y.computed.Swap(0))
	require.Zero(t, y.run(t, "one"), "the work is not lost")
}

func TestOurFilesAreKnownWhenDamagedOrOrphaned(t *testing.T) {
	y := newIllustrated(t, "")
	y.run(t, "one")
	for _, name := range []string{draws, "results/one/README.md", "results/claims.json", "results/index.html", "figures/one.png"} {
		text := y.read(t, name)
		y.write(t, name, text[:len(text)/2])
	}
	y.run(t, "one")
	require.NoError(t, os.Remove(y.path("results/one/run.json")))
	y.run(t, "one")
	require.NoError(t, os.RemoveAll(y.path("results/one")))
	y.run(t, "one")
	_, err := y.Verify(t.Context(), y.options, 0)
	require.NoError(t, err)
}

func TestAnEarlierReleasesRecordVouchesForItsFigures(t *testing.T) {
	y := newIllustrated(t, "")
	y.run(t, "one")
	for _, name := range []string{"figures/one.png", "figures/one/draws.png"} {
		y.write(t, name, string(chart.Unmarked([]byte(y.read(t, name)))))
	}
	require.ErrorContains(t, y.Draw(t.Context(), y.options), "one.png: fpflow did not write")

	y.write(t, "results/one/run.json", strings.Replace(y.read(t, "results/one/run.json"), `"marked": true,`, "", 1))
	_, err := y.Verify(t.Context(), y.options, 0)
	require.NoError(t, err)
	require.NoError(t, y.Draw(t.Context(), y.options))
	y.plant(t, "figures/one/draws.png")
	require.ErrorContains(t, y.Draw(t.Context(), y.options), "draws.png: fpflow did not write")
}

func TestOnlyOurStaleFilesAreRemoved(t *testing.T) {
	y := newIllustrated(t, "")
	plan := y.plan
	y.Catalogue[0].Plan = func(p *lab.Plan) {
		plan(p)
		p.Add("extra", 1, func(job *lab.Job) error {
			for _, name := range []string{"stale", "taken"} {
				job.Table(name, "x").Add(1)
			}
			return nil
		})
	}
	y.run(t, "one")
	users := []string{"results/one/taken.csv", "results/one/own.csv", "results/one/folder/draws.csv", "figures/one/own.png"}
	for _, name := range users {
		y.plant(t, name)
	}
	y.Catalogue[0].Plan = plan
	y.Catalogue[0].Pictures["draws"] = func(lab.Data) *chart.Figure { return nil }
	y.run(t, "one")
	require.NoFileExists(t, y.path("results/one/stale.csv"))
	require.NoFileExists(t, y.path("figures/one/draws.png"))
	for _, name := range users {
		require.Equal(t, usersText, y.read(t, name))
	}
}

func TestFewerRepetitionsReplaceMoreOnlyByForce(t *testing.T) {
	for _, scale := range []lab.Scale{lab.PaperScale, lab.QuickScale} {
		y := newToy(t)
		y.options.Scale, y.options.Reps = scale, 8
		y.run(t, "one")
		y.options.DryRun = true
		for reps, refused := range map[int]bool{0: true, 7: true, 8: false, 9: false} {
			y.options.Reps = reps
			if err := y.Run(t.Context(), y.options, "one"); refused {
				require.ErrorContains(t, err, "holds 8 repetitions")
			} else {
				require.NoError(t, err)
			}
		}
		y.options.Reps, y.options.Force = 0, true
		require.NoError(t, y.Run(t.Context(), y.options, "one"))
	}
}

// This is what a kill leaves once run.json has moved out of the way.
func TestEveryCommandFirstUndoesAKilledUpdate(t *testing.T) {
	y := newMeasuredToy(t, func(*toy) {})
	ctx, o := t.Context(), y.options
	for name, command := range map[string]func() error{
		"run":     func() error { return y.Run(ctx, o, "two") },
		"draw":    func() error { return y.Draw(ctx, o, "one") },
		"report":  func() error { return y.Report(ctx, o, y.path("report.html")) },
		"claims":  func() error { _, err := y.Claims(o); return err },
		"verify":  func() error { _, err := y.Verify(ctx, o, 0, "one"); return err },
		"regress": func() error { _, err := y.Regress(ctx, o, "one"); return err },
		"compare": func() error { _, err := y.Compare(o, o.Out, o.Out); return err },
	} {
		y.write(t, ".fpflow/undo", `{"id": "x", "entries": [{"name": "results/one/run.json"}]}`)
		require.NoError(t, os.Rename(y.path("results/one/run.json"), y.path("results/one/.run.json.x.old")))
		require.NoError(t, command(), name)
		require.FileExists(t, y.path("results/one/run.json"), name)
	}
}
