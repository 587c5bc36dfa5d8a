// Package notebook writes each target's Markdown page, and the article that gathers them.
package notebook

import (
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

// Page is one target's part of the notebook. The caller sets the first group of fields, and calls Write.
type Page struct {
	*results.Folder
	Target           string // the catalogue's name, since run.json may have been copied or edited
	Section, Subject string
	Summary          *table.Table
	Pictures         map[string]*chart.Figure // those that the data allows, by name
	Exhibits         map[string]*table.Table  // likewise

	Sources []Source
	Claims  []Claim
	// Omitted says why passages of the prose are left out.
	Omitted []error

	prose    *template.Template
	markdown string
}

// Source is a file of the experiment's code.
type Source struct{ Name, Text string }

// Main reports whether the file is named after its package. That one tells the experiment's story.
func (s Source) Main() bool {
	return slices.Contains(strings.Split(s.Text, "\n"), "package "+strings.TrimSuffix(s.Name, ".go"))
}

// Claim is a verdict, with those of its cells that come from this page's target.
type Claim struct {
	claim.Report
	Own []claim.Cell
}

// Heading is the claim's on its page, as Markdown.
func (c Claim) Heading() string { return escape(c.ID) + ": " + string(c.Verdict) }

// Write makes the page from the target's files, which hold its code and its prose.
// It queries the folder, and so runs under table.Guard.
func (p *Page) Write(files fs.FS, reports []claim.Report) {
	names, _ := fs.Glob(files, "*.go") // the pattern is sound
	for _, name := range names {
		if text, err := fs.ReadFile(files, name); err == nil {
			source, place := Source{name, strings.TrimSpace(string(text))}, len(p.Sources)
			if source.Main() {
				place = 0
			}
			p.Sources = slices.Insert(p.Sources, place, source)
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
	markdown, err := p.execute(template.Must(template.New("page").Funcs(p.functions()).Parse(layoutFile("page.md"))))
	if err != nil {
		panic(err.Error())
	}
	p.markdown = markdown + "\n"
}

// Markdown returns the page as the README.md of its folder.
func (p *Page) Markdown() string { return p.markdown }

// AtPaperScale reports whether the data can bear the page's conclusions.
func (p *Page) AtPaperScale() bool { return p.Scale == "paper" }

// Changes lists the settings that the user gave.
func (p *Page) Changes() []results.Setting {
	return keep(p.Settings, func(s results.Setting) bool { return s.Origin == "command line" })
}

// Command is the one that makes the page's data.
func (p *Page) Command() string {
	words := []string{"fpflow", "run", p.Target}
	if p.Scale == "quick" {
		words = append(words, "--scale", "quick")
	}
	if p.Seed != 1 {
		words = append(words, "--seed", table.Format(p.Seed))
	}
	if p.Reps > 0 {
		words = append(words, "--reps", table.Format(p.Reps))
	}
	for _, change := range p.Set {
		words = append(words, "--set", change)
	}
	if len(words) == 3 {
		return "make " + p.Target
	}
	return strings.Join(words, " ") + " --out DIR"
}

// PictureFile is the name of a target's picture under the output root.
func PictureFile(target, name string) string { return "figures/" + target + "/" + name + ".png" }
