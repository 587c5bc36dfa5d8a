package notebook_test

import (
	"html"
	"math"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"fpflow/internal/chart"
	"fpflow/internal/claim"
	"fpflow/internal/notebook"
	"fpflow/internal/notebook/notebooktest"
	"fpflow/internal/results"
	"fpflow/internal/table"
)

// report is a judged claim on one target, with a cell for each ratio, which needs to be under 1.
func report(id, target string, ratios ...float64) claim.Report {
	r := claim.Report{ID: id, Kind: claim.Paper, Claim: "Statement of " + id, Where: "Section 1", Targets: []string{target}}
	for i, ratio := range ratios {
		cell := claim.Exact(ratio).Below(1, "case %d", i+1)
		cell.Target = target
		r.Cells = append(r.Cells, cell)
	}
	if r.Verdict = claim.Judge(r.Cells); r.Verdict.Against() {
		r.Cause = claim.Contradicted
	}
	return r
}

func newPage(target string) *notebook.Page {
	folder := &results.Folder{Manifest: results.Manifest{Target: target, Scale: "paper", Seed: 1}, Files: map[string][]byte{}}
	return &notebook.Page{Folder: folder, Target: target, Subject: "Subject of " + target}
}

// index writes the article on one page, and checks its links.
func index(t *testing.T, p *notebook.Page, prose string, reports ...claim.Report) string {
	t.Helper()
	p.Write(fstest.MapFS{p.Target + ".md": {Data: []byte(prose)}}, reports)
	article := string(notebook.Index([]*notebook.Page{p}, reports))
	notebooktest.Links(t, article)
	return article
}

// firstScreen returns the words of the article's header.
func firstScreen(article string) string {
	header := regexp.MustCompile(`(?s)<header.*</header>`).FindString(article)
	words := regexp.MustCompile(`(?s)<script>.*</script>|<[^>]*>`).ReplaceAllString(header, "")
	return html.UnescapeString(strings.Join(strings.Fields(words), " "))
}

func TestTheFirstScreenFollowsTheVerdicts(t *testing.T) {
	const prose = `{{define "bistable-w1 brief"}}It loses for a reason.{{end}}`
	for name, c := range map[string]struct {
		ratios       []float64
		says, spares string
	}{
		"all hold":  {[]float64{0.5, 0.2}, "1 claim: 1 reproduced What holds. With as many particles as Monte Carlo has paths, the method gives a truer density, in 2 of 2", "It loses"},
		"some fail": {[]float64{0.5, 0.2, 2}, "1 claim: 1 partly reproduced What does not, and why. It loses for a reason.", "No claim"},
		"all fail":  {[]float64{3, 2}, "1 claim: 1 not reproduced What does not, and why. It loses", "truer"},
		"no data":   {nil, "1 claim: 1 not run", "What"},
	} {
		screen := firstScreen(index(t, newPage("fig3"), prose, report("bistable-w1", "fig3", c.ratios...)))
		require.Contains(t, screen, c.says, name)
		require.NotContains(t, screen, c.spares, name)
	}
}

func TestAnAdvantageKeepsItsLossesAndNeedsAMajority(t *testing.T) {
	other := report("other", "fig3", 0.5)
	article := index(t, newPage("fig3"), "", other, report("bistable-w1", "fig3", 0.25, 0.5, 2))
	require.Contains(t, article, "a truer density in 2 of 3 comparisons, and Monte Carlo is the better in 1")
	require.Contains(t, article, "is 0.25 to 2 times Monte Carlo’s")
	require.NotContains(t, index(t, newPage("fig3"), "", other, report("bistable-w1", "fig3", 0.5, 2)), "truer density")
}

func TestOnlyThePapersClaimsAreTalliedAndDiscrepanciesComeFirst(t *testing.T) {
	slip, ours := report("slip", "x", 2), report("ours", "x", 2)
	slip.Kind, ours.Kind = claim.Erratum, claim.Ours
	article := index(t, newPage("x"), "", slip, ours, report("good", "x", 0.5), report("bad", "x", 2))
	require.Contains(t, firstScreen(article), "2 claims: 1 reproduced, 1 not reproduced")
	require.Contains(t, firstScreen(article), "What does not, and why. Not reproduced: “Statement of bad”")
	require.Regexp(t, `(?s)id="claim-bad".*id="claim-good".*id="claim-slip".*id="claim-ours"`, article)
	require.Equal(t, 1, strings.Count(article, `id="finding-`))
}

func TestEveryFindingHasAPicture(t *testing.T) {
	const prose = `{{define "bad"}}**Cause: this.** {{picture "gap" "The gap."}}{{end}}`
	without := index(t, newPage("x"), prose, report("bad", "x", 0.01, 100, math.NaN()))
	require.Contains(t, without, `<rect x="0%" width="50%"`, "the bound lies halfway, on a logarithmic axis")

	p := newPage("x")
	p.Pictures = map[string]*chart.Figure{"gap": {Narrow: true}}
	with := index(t, p, prose, report("bad", "x", 2))
	require.Contains(t, with, `<figure class="narrow"><img src="../figures/x/gap.png" alt="The gap."><figcaption>The gap.</figcaption></figure>`)
	require.NotContains(t, with, `class="strips"`)
}

func TestAPassageWithoutItsDataIsLeftOut(t *testing.T) {
	for _, query := range []string{`mean "newer" "x"`, `cell "bad" "newer"`, `setting "newer"`} {
		p := newPage("x")
		article := index(t, p, `{{define "question"}}Kept.{{end}}{{define "bad"}}Dropped {{`+query+`}}{{end}}`, report("bad", "x", 2))
		require.Contains(t, article, "Kept.")
		require.NotContains(t, article, "Dropped")
		require.Contains(t, p.Markdown(), "Some commentary is left out")
		require.Len(t, p.Omitted, 1)
	}
}

func TestAWhatIfSaysWhatChangedAndJudgesNothing(t *testing.T) {
	p, r := newPage("fig3"), report("bistable-w1", "fig3", 0.5, 2)
	p.Scale, p.Set = "custom", []string{"lambda=300"}
	p.Settings = []results.Setting{{Name: "penalty λ", Value: "300", Origin: "command line"}, {Name: "step", Value: "1", Origin: "paper"}}
	r.Verdict, r.Cause, r.Cells[0].Outcome, r.Cells[1].Outcome = claim.Inconclusive, "", claim.Undecided, claim.Undecided
	article := index(t, p, `{{define "reading"}}A conclusion.{{end}}{{define "finding"}}A conclusion.{{end}}`, r)
	require.Contains(t, firstScreen(article), "What if? Subject of fig3 was run with penalty λ = 300. Such measurements")
	require.NotContains(t, article, "A conclusion.")
	require.NotContains(t, firstScreen(article), "What holds")
	require.Contains(t, p.Markdown(), "`fpflow run fig3 --set lambda=300 --out DIR`")
	require.Contains(t, p.Markdown(), "| 0.5 | &lt; 1 | within the bound (not counted) |")
	require.Contains(t, p.Markdown(), "| 2 | &lt; 1 | beyond the bound (not counted) |")
}

func TestTheMovingPictureIsTheStoredTracks(t *testing.T) {
	p := newPage("fig3")
	require.NotContains(t, index(t, p, ""), "<script>")
	p.Files["well.csv"] = []byte("x,potential\n-2,4\n-1,0\n0,1\n1,0\n2,4\n")
	p.Files["tracks.csv"] = []byte("method,track,t,x\nstochastic,1,0,0\nstochastic,1,2,-1\ndeterministic,1,0,0\ndeterministic,1,2,1\n")
	article := index(t, p, "")
	require.Regexp(t, `(?s)Monte Carlo</b>.*cx="250" cy="330".*"500,400 250,1380".*method</b>.*cx="750" cy="330".*"500,400 750,1380"`, article)
}

func TestUsersTextStaysText(t *testing.T) {
	const text = "<i>*a*|`b`$c$[d](e)![f](g)\"'&amp;</summary>\n\n# <i>"
	p, r := newPage("a b#<i>"), report(`"><i>`, "a b#<i>", 2)
	p.Subject, p.Section, p.CodeVersion, p.Tables = text, text, text, []string{text}
	p.Settings = []results.Setting{{Name: text, Value: text, Origin: "command line"}, {Origin: text}}
	p.Summary = &table.Table{Columns: []string{text}, Rows: [][]string{{text}}}
	r.Claim, r.Rule, r.Where, r.Cells[0].Label = text, text, text, text
	for _, scale := range []string{"paper", text} {
		written := *p
		written.Write(fstest.MapFS{"<i>.go": {Data: []byte("```\n<i>")}}, []claim.Report{r})
		article := string(notebook.Index([]*notebook.Page{&written}, []claim.Report{r}))
		notebooktest.Links(t, article)
		for _, markup := range []string{"<i>", "<em>a", "<code>b", "<mi>c", `/e"`, `/g"`} {
			require.NotContains(t, article, markup, scale)
		}
		p.Scale, p.Set = text, []string{text}
	}
}

func TestAReportDropsWhatItCannotCarry(t *testing.T) {
	p := newPage("x")
	p.Tables = []string{"data.csv"}
	prose := `{{define "question"}}[guide](../../docs/guide.md), ![absent](absent.png) and [here](../x/README.md), for $5 or $\unknown$.{{end}}`
	require.Contains(t, index(t, p, prose), `href="../docs/guide.md"`)
	report := string(notebook.Report([]*notebook.Page{p}, nil, map[string][]byte{"figures/x.png": []byte("PNG")}))
	require.Empty(t, notebooktest.Links(t, report))
	require.Contains(t, report, `guide, absent and <a href="#x">here</a>`)
	require.Contains(t, report, `src="data:image/png;base64,UE5H"`)
}
