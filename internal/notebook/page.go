// Package notebook writes each target's Markdown page, and the article that gathers them.
package notebook

import (
	_ "embed"
	"io/fs"
	"slices"
	"strings"
	"text/template"

	"fpflow/internal/chart"
	"fpflow/internal/claim"
	"fpflow/internal/results"
	"fpflow/internal/table"
	"fpflow/internal/textfile"
)

//go:embed page.md
var pageLayout string

// Page is one target's part of the notebook. The caller sets the first group of fields, and calls Write.
type Page struct {
	*results.Folder
	Section, Subject string
	Summary          *table.Table
	Pictures         map[string]*chart.Figure // those that the data allows, by name

	Sources []Source
	Claims  []Claim
	// Omitted says why passages of the prose are left out.
	Omitted []error

	prose    *template.Template
	markdown []byte
}

// Source is a file of the experiment's code.
type Source struct{ Name, Text string }

// Fence is a run of backticks that the text cannot close.
func (s Source) Fence() string {
	fence := "```"
	for strings.Contains(s.Text, fence) {
		fence += "`"
	}
	return fence
}

// Claim is a verdict, with those of its cells that come from this page's target.
type Claim struct {
	claim.Report
	Own []claim.Cell
}

// Write makes the page from the target's files, which hold its code and its prose.
// It queries the folder, and so runs under table.Guard.
func (p *Page) Write(files fs.FS, reports []claim.Report) {
	names, _ := fs.Glob(files, "*.go") // the pattern is sound
	for _, name := range names {
		if text, err := fs.ReadFile(files, name); err == nil {
			p.Sources = append(p.Sources, Source{name, strings.TrimSpace(string(text))})
		}
	}
	for _, report := range reports {
		own := slices.DeleteFunc(slices.Clone(report.Cells), func(c claim.Cell) bool { return c.Target != p.Target })
		if len(own) > 0 {
			p.Claims = append(p.Claims, Claim{report, own})
		}
	}
	prose, _ := fs.ReadFile(files, p.Target+".md") // a page can do without
	var err error
	if p.prose, err = template.New(p.Target + ".md").Funcs(p.functions()).Parse(string(prose)); err != nil {
		panic(&textfile.Error{Path: p.Target + ".md", Cause: err.Error()})
	}
	markdown, err := p.execute(template.Must(template.New("page").Funcs(p.functions()).Parse(pageLayout)))
	if err != nil {
		panic(err.Error())
	}
	p.markdown = []byte(markdown + "\n")
}

// Markdown returns the page as the README.md of its folder.
func (p *Page) Markdown() []byte { return p.markdown }

// AtPaperScale reports whether the data can bear the page's conclusions.
func (p *Page) AtPaperScale() bool { return p.Scale == "paper" }

// PictureFile is the name of a target's picture under the output root.
func PictureFile(target, name string) string { return "figures/" + target + "/" + name + ".png" }

// place spells out a list such as "App. G, 11".
func place(sections string) string {
	parts := strings.Split(sections, ", ")
	for i, part := range parts {
		if part != "" && '0' <= part[0] && part[0] <= '9' {
			parts[i] = "Section " + part
		}
	}
	return strings.Join(parts, ", ")
}
