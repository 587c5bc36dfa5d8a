package lab_test

import (
	"context"
	"encoding/base64"
	"errors"
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"fpflow/experiments/lab"
	"fpflow/internal/chart"
	"fpflow/internal/notebook/notebooktest"
)

// newIllustrated is a toy whose first target has a picture, and one that its data cannot give.
func newIllustrated(t *testing.T, reading string) *toy {
	y := newToy(t)
	one := y.Catalogue[0]
	one.Pictures = map[string]func(lab.Data) *chart.Figure{
		"draws": one.Draw,
		"newer": func(data lab.Data) *chart.Figure { return &chart.Figure{Title: data.Table("newer").Path} },
	}
	one.Files.(fstest.MapFS)["one.md"].Data = []byte(`{{define "reading"}}` + reading + `{{end}}`)
	return y
}

func TestAReportNeedsNoOtherFile(t *testing.T) {
	y := newIllustrated(t, `{{picture "draws" "The draws."}}{{picture "newer" "Never shown."}}`)
	y.run(t, "one")
	for _, file := range notebooktest.Links(t, y.read(t, "results/index.html")) {
		require.FileExists(t, y.path("results/"+file))
	}
	picture := base64.StdEncoding.EncodeToString([]byte(y.read(t, "figures/one/draws.png")))
	require.NoError(t, os.Remove(y.path("figures/one/draws.png")))
	_, err := y.Verify(t.Context(), y.options, 0)
	require.ErrorContains(t, err, "draws.png")

	require.NoError(t, y.Report(t.Context(), y.options, y.path("new/report.html")))
	report := y.read(t, "new/report.html")
	require.Empty(t, notebooktest.Links(t, report))
	require.Contains(t, report, picture+`" alt="The draws."`)
	require.NotContains(t, report, "Never shown")
}

func TestAFailedReportChangesNothing(t *testing.T) {
	y := newToy(t)
	y.write(t, "old.html", "old")
	require.ErrorContains(t, y.Report(t.Context(), y.options, y.path("old.html")), "`fpflow run` makes results")
	y.run(t)
	require.NoError(t, os.Mkdir(y.path("folder.html"), 0o777))
	for name, want := range map[string]string{
		draws: "must end in .html", "results/index.html": "the notebook itself", "folder.html": "not a file", "old.html/under.html": "under.html",
	} {
		require.ErrorContains(t, y.Report(t.Context(), y.options, y.path(name)), want)
	}
	require.ErrorContains(t, y.Report(t.Context(), y.options, y.path("old.html")), "old.html: fpflow did not write this file")
	y.options.Force = true
	y.write(t, draws, "rep,value\n0,oops\n")
	require.ErrorContains(t, y.Report(t.Context(), y.options, y.path("old.html")), `value is "oops"`)
	require.Equal(t, "old", y.read(t, "old.html"))
	partial, err := filepath.Glob(y.path(".partial*"))
	require.NoError(t, err)
	require.Empty(t, partial)
}

func TestProseThatNewDataCannotFillGetsAWarning(t *testing.T) {
	y := newIllustrated(t, `{{setting "mistyped"}}`)
	var warnings []error
	y.options.Warn = func(err error) { warnings = append(warnings, err) }
	y.run(t, "one")
	require.ErrorContains(t, errors.Join(warnings...), `no setting "mistyped"`)
}

func TestAnyUpdateDrawsThePicturesThatAnOlderFolderLacks(t *testing.T) {
	y := newIllustrated(t, `{{picture "draws" "The draws."}}`)
	y.run(t)
	for _, update := range []func(context.Context, lab.Options, ...string) error{y.Run, y.Draw} {
		require.NoError(t, os.RemoveAll(y.path("figures/one")))
		require.NoError(t, update(t.Context(), y.options, "two"))
		require.FileExists(t, y.path("figures/one/draws.png"))
	}
}
