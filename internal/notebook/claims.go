package notebook

import (
	"slices"

	"fpflow/internal/claim"
)

// entry is a claim, with the pages that hold its cells.
type entry struct {
	claim.Report
	Pages []*Page
	// Judged is true if the verdict comes from whole data at the paper's scale.
	Judged bool
}

func (a *article) entries(wanted func(claim.Report) bool) (entries []entry) {
	for _, report := range keep(a.Reports, wanted) {
		measures := func(p *Page) bool { return len(p.cellsOf(report.ID)) > 0 }
		unfit := func(p *Page) bool { return slices.Contains(report.Targets, p.Target) && !p.AtPaperScale() }
		judged := report.Verdict != claim.NotRun && !slices.ContainsFunc(a.Pages, unfit)
		entries = append(entries, entry{report, keep(a.Pages, measures), judged})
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

// Overview lists by topic the paper's claims that have a verdict.
func (a *article) Overview() []group[entry] {
	papers := a.entries(func(r claim.Report) bool { return r.Kind == claim.Paper })
	return byTopic(keep(papers, func(e entry) bool { return e.Judged }))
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
