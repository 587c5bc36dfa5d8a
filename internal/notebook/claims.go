package notebook

import (
	"slices"
	"strings"

	"fpflow/internal/claim"
)

// topics gathers the paper's sections under plain headings, in the article's order.
var topics = []struct {
	title    string
	sections []string
}{
	{"Linear systems, in two to five dimensions", []string{"10.1", "10.4", "App. F"}},
	{"Double wells", []string{"10.2", "10.3"}},
	{"Particles with inertia: Langevin dynamics", []string{"10.5"}},
	{"A chaotic system", []string{"10.6"}},
	{"Estimating the score", []string{"App. E", "5"}},
	{"Entropy, expectations and Stein’s method", []string{"4.1", "6", "7.2"}},
	{"The cost", []string{"App. G"}},
}

const severalTopics = "Several systems"

// Topic is the heading under which the page is listed. A page on any other section is its own.
func (p *Page) Topic() string {
	first, _, _ := strings.Cut(p.Section, ", ")
	for _, topic := range topics {
		if slices.Contains(topic.sections, first) {
			return topic.title
		}
	}
	return p.Subject
}

// group is some claims or pages under a heading.
type group[T any] struct {
	Title string
	Items []T
}

// byTopic groups items: first those of the paper's topics, then others as they come.
func byTopic[T interface{ Topic() string }](items []T) (groups []group[T]) {
	for _, topic := range topics {
		groups = append(groups, group[T]{Title: topic.title})
	}
	for _, item := range items {
		i := slices.IndexFunc(groups, func(g group[T]) bool { return g.Title == item.Topic() })
		if i < 0 {
			i, groups = len(groups), append(groups, group[T]{Title: item.Topic()})
		}
		groups[i].Items = append(groups[i].Items, item)
	}
	return keep(groups, func(g group[T]) bool { return len(g.Items) > 0 })
}

// Contents lists the pages by topic.
func (a *article) Contents() []group[*Page] { return byTopic(a.Pages) }

// entry is a claim, with the pages that hold its cells.
type entry struct {
	claim.Report
	Pages []*Page
}

func (a *article) entries(wanted func(claim.Report) bool) (entries []entry) {
	for _, report := range keep(a.Reports, wanted) {
		measures := func(p *Page) bool { return len(p.cellsOf(report.ID)) > 0 }
		entries = append(entries, entry{report, keep(a.Pages, measures)})
	}
	return entries
}

// Topic is that of the claim's pages.
func (e entry) Topic() string {
	if groups := byTopic(e.Pages); len(groups) == 1 {
		return groups[0].Title
	}
	return severalTopics
}

// Evidence is the anchor of the claim's least favourable cell, or empty if it has no cells.
func (e entry) Evidence() string {
	if len(e.Pages) == 0 {
		return ""
	}
	target := e.Pages[0].Target
	if cell := e.Weakest(); cell != nil && slices.ContainsFunc(e.Pages, func(p *Page) bool { return p.Target == cell.Target }) {
		target = cell.Target
	}
	return anchor(target, e.ID)
}

// Judged reports whether the claim has a verdict from whole data at the paper's scale.
func (e entry) Judged() bool {
	small := func(p *Page) bool { return !p.AtPaperScale() }
	return e.Verdict != claim.NotRun && !slices.ContainsFunc(e.Pages, small)
}

// Outcomes counts the claim's cells in words.
func (e entry) Outcomes() string { return outcomes(e.Cells) }

func isDiscrepancy(r claim.Report) bool { return r.Kind == claim.Paper && r.Verdict.Against() }

// Claims lists the claims that have been run: the discrepancies, the rest of the paper's by topic, and those outside the tally.
func (a *article) Claims() []group[entry] {
	of := func(kind claim.Kind) []entry {
		return a.entries(func(r claim.Report) bool { return r.Kind == kind && r.Verdict != claim.NotRun && !isDiscrepancy(r) })
	}
	groups := slices.Concat(
		[]group[entry]{{"Discrepancies", a.discrepancies()}},
		byTopic(of(claim.Paper)),
		[]group[entry]{{"Not in the tally: slips in the text", of(claim.Erratum)}, {"Not in the tally: checks of our own", of(claim.Ours)}},
	)
	return keep(groups, func(g group[entry]) bool { return len(g.Items) > 0 })
}

// NotRun lists the claims whose data is missing, in whole or in part.
func (a *article) NotRun() []entry {
	return a.entries(func(r claim.Report) bool { return r.Verdict == claim.NotRun })
}

// tally counts the verdicts on the paper's own claims.
type tally struct {
	Total, Reproduced, Against int
	Shares                     []share
}

type share struct {
	Verdict claim.Verdict
	Count   int
}

// Tally counts the verdicts.
func (a *article) Tally() (t tally) {
	reports := claim.OfKind(a.Reports, claim.Paper)
	for _, verdict := range claim.Verdicts {
		n := len(keep(reports, func(r claim.Report) bool { return r.Verdict == verdict }))
		if n > 0 {
			t.Shares = append(t.Shares, share{verdict, n})
		}
		if verdict == claim.Reproduced {
			t.Reproduced = n
		}
	}
	t.Total, t.Against = len(reports), len(keep(reports, isDiscrepancy))
	return t
}
