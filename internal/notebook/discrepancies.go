package notebook

import (
	"cmp"
	"html/template"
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

// finding is the discrepancies that one sentence covers.
type finding struct {
	Headline template.HTML
	Claims   []explained
}

// ID is that of the finding's first claim.
func (f finding) ID() string { return f.Claims[0].ID }

// explained is a discrepancy with what its pages say of it.
type explained struct {
	entry
	Passages []passage
	Picture  *strips // of its cells, where the passages have no picture
}

type passage struct {
	Page     *Page
	Markdown string
}

// Findings lists the discrepancies under their headlines.
func (a *article) Findings() (findings []finding) {
	for _, e := range a.discrepancies() {
		headline := e.headline()
		i := slices.IndexFunc(findings, func(f finding) bool { return f.Headline == headline })
		if i < 0 {
			i, findings = len(findings), append(findings, finding{Headline: headline})
		}
		findings[i].Claims = append(findings[i].Claims, e.explain())
	}
	return findings
}

// headline is the claim's passage "ID brief", or else its verdict and statement.
func (e entry) headline() template.HTML {
	for _, p := range e.Pages {
		if brief := p.explanation(e.ID, e.ID+" brief"); brief != "" {
			return inline(brief)
		}
	}
	verdict := verdictWords(e.Verdict)
	return inline(strings.ToUpper(verdict[:1]) + verdict[1:] + ": “" + escape(cmp.Or(e.Claim, e.ID)) + "”")
}

func (e entry) explain() explained {
	x, pictured := explained{entry: e}, false
	for _, p := range e.Pages {
		text := p.Explanation(e.ID)
		repeats := func(other passage) bool { return other.Markdown == text }
		if text != "" && !slices.ContainsFunc(x.Passages, repeats) {
			x.Passages = append(x.Passages, passage{p, text})
			pictured = pictured || strings.Contains(text, "![")
		}
	}
	if !pictured {
		x.Picture = newStrips(tellingCells(e))
	}
	return x
}

// tellingCells makes a row of each cell. If they are too many, those that fail have a row each, as far as there is
// room, and the others share one for each bound.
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
