package notebook

import (
	"regexp"
	"slices"
	"strings"

	"fpflow/internal/claim"
)

// discrepancies lists the paper's claims with a verdict against them, those that a control shows to be contradicted first.
func (a *article) discrepancies() []entry {
	all := a.entries(isDiscrepancy)
	contradicted := func(e entry) bool { return e.Cause == claim.Contradicted }
	return append(keep(all, contradicted), keep(all, func(e entry) bool { return !contradicted(e) })...)
}

// finding is a discrepancy with what its pages say of it.
type finding struct {
	entry
	Passages []passage
	Picture  *strips // of its cells, where the passages have no picture
}

type passage struct {
	Page     *Page
	Markdown string
}

// Findings lists the discrepancies.
func (a *article) Findings() (findings []finding) {
	for _, e := range a.discrepancies() {
		f, pictured := finding{entry: e}, false
		for _, p := range e.Pages {
			text := p.Explanation(e.ID)
			repeats := func(other passage) bool { return other.Markdown == text }
			if text != "" && !slices.ContainsFunc(f.Passages, repeats) {
				f.Passages = append(f.Passages, passage{p, text})
				pictured = pictured || strings.Contains(text, "\n![")
			}
		}
		if !pictured {
			f.Picture = newStrips(tellingCells(e))
		}
		findings = append(findings, f)
	}
	return findings
}

// tellingCells makes a row of each cell. If they are too many, those that fail have a row each, as far as there is
// room, and the others share one for each outcome and bound.
func tellingCells(e entry) (rows []strip) {
	const mostRows = 8
	cells := claim.Counted(e.Cells)
	var shared []strip
	for _, c := range cells {
		if len(cells) <= mostRows || c.Outcome == claim.Fails && len(rows) < mostRows {
			rows = append(rows, strip{Label: c.Label, Cells: []claim.Cell{c}})
			continue
		}
		label := "other cases that need " + c.Needs
		i := slices.IndexFunc(shared, func(row strip) bool { return row.Label == label })
		if i < 0 {
			i, shared = len(shared), append(shared, strip{Label: label})
		}
		shared[i].Cells = append(shared[i].Cells, c)
	}
	return append(rows, shared...)
}

var causeLead = regexp.MustCompile(`^\*\*Cause[^:*]*: ([^*]+?)\.?\*\*`)

// Why is the cause in a few words: the bold start of its passage, as Markdown. It may be empty.
func (f finding) Why() string {
	for _, p := range f.Passages {
		if lead := causeLead.FindStringSubmatch(p.Markdown); lead != nil {
			return lead[1]
		}
	}
	return ""
}
