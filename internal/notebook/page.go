// Package notebook writes each target's Markdown page, and the HTML file that gathers them.
package notebook

import (
	"bytes"
	_ "embed"
	"io/fs"
	"slices"
	"strings"
	"text/template"

	"fpflow/internal/claim"
	"fpflow/internal/results"
	"fpflow/internal/table"
)

//go:embed page.md
var pageLayout string

// Page is one target's part of the notebook.
//
// Its prose is a template that defines "question", "equations" and "reading", and under
// a claim's ID what to say where the claim is not fully reproduced.
type Page struct {
	*results.Folder
	Section, Subject string
	Summary          *table.Table
	Sources          []Source
	Claims           []Claim

	// Root and Here lead from the document being written to the output root and to the target's folder.
	Root, Here string

	templates          *template.Template
	alone, amongOthers []byte
}

// Source is a file of the experiment's code.
type Source struct{ Name, Text string }

// Claim is a verdict, with those of its cells that come from this page's target.
type Claim struct {
	claim.Report
	Own []claim.Cell
}

// NewPage writes the page. It queries the folder, and so runs under table.Guard.
func NewPage(section, subject string, files fs.FS, folder *results.Folder, summary *table.Table, reports []claim.Report) *Page {
	p := &Page{Folder: folder, Section: section, Subject: subject, Summary: summary}
	names, _ := fs.Glob(files, "*.go") // the pattern is sound
	for _, name := range names {
		p.Sources = append(p.Sources, Source{name, strings.TrimSpace(embedded(files, name))})
	}
	for _, report := range reports {
		own := slices.DeleteFunc(slices.Clone(report.Cells), func(c claim.Cell) bool { return c.Target != folder.Target })
		if len(own) > 0 {
			p.Claims = append(p.Claims, Claim{report, own})
		}
	}
	p.templates = template.Must(template.New("page").Funcs(p.functions()).Parse(pageLayout))
	template.Must(p.templates.New("prose").Parse(embedded(files, folder.Target+".md")))
	p.Root, p.Here = "../../", ""
	p.alone = p.render("page")
	p.Root, p.Here = "../", folder.Target+"/"
	p.amongOthers = p.render("page")
	return p
}

// Markdown returns the page as the README.md of its folder.
func (p *Page) Markdown() []byte { return p.alone }

func embedded(files fs.FS, name string) string {
	text, err := fs.ReadFile(files, name)
	if err != nil {
		panic(err)
	}
	return string(text)
}

func (p *Page) render(name string) []byte {
	var text bytes.Buffer
	if err := p.templates.ExecuteTemplate(&text, name, p); err != nil {
		panic(err.Error()) // a query failed
	}
	return text.Bytes()
}

// AtPaperScale reports whether the data can bear the page's conclusions.
func (p *Page) AtPaperScale() bool { return p.Scale == "paper" }

// functions is what a template may call. Prose takes its numbers from these.
func (p *Page) functions() template.FuncMap {
	return template.FuncMap{
		"text":   escape,
		"place":  place,
		"number": claim.Number,
		"prose":  func(name string) string { return strings.TrimSpace(string(p.render(name))) },
		"finding": func(c Claim) string {
			settled := claim.Judge(c.Own) == claim.Reproduced
			if settled || !p.AtPaperScale() || p.templates.Lookup(c.ID) == nil {
				return ""
			}
			return strings.TrimSpace(string(p.render(c.ID)))
		},
		// setting "horizon T"
		"setting": func(name string) string {
			return escape(p.Settings[slices.IndexFunc(p.Settings, func(s results.Setting) bool { return s.Name == name })].Value)
		},
		// mean "table" "column" "where" value …
		"mean": func(name, column string, where ...any) float64 { return p.Table(name).Where(where...).Mean(column) },
		// cell "claim-id" "label"
		"cell": func(id, label string) claim.Estimate {
			own := p.Claims[slices.IndexFunc(p.Claims, func(c Claim) bool { return c.ID == id })].Own
			return own[slices.IndexFunc(own, func(c claim.Cell) bool { return c.Label == label })].Estimate
		},
		"ratio": func(a, b float64) string { return claim.Number(a / b) },
	}
}

var escape = strings.NewReplacer(
	`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "|", `\|`, "$", `\$`,
	"<", "&lt;", ">", "&gt;", "&", "&amp;", "\n", " ", "\r", " ",
).Replace

// place spells out a list such as "App. G, 11".
func place(sections string) string {
	parts := strings.Split(sections, ", ")
	for i, part := range parts {
		if !strings.HasPrefix(part, "App.") {
			parts[i] = "Section " + part
		}
	}
	return strings.Join(parts, ", ")
}
