package notebook

import (
	"bytes"
	"embed"
	"html/template"
	"slices"
	"strings"

	"fpflow/internal/claim"
	"fpflow/internal/table"
)

var (
	//go:embed layout
	layout embed.FS
	//go:embed errata.md
	errata string
)

// article is what layout/article.html reads. Whatever it says of a verdict comes from the
// reports, so it is true of any folder: one with a single target, small runs or changed settings.
type article struct {
	Pages   []*Page
	Reports []claim.Report
	images  map[string][]byte // to embed; nil where the article links to them
}

// Index returns the article as results/index.html, which links to the figures and the data beside it.
func Index(pages []*Page, reports []claim.Report) []byte {
	return (&article{Pages: pages, Reports: reports}).write()
}

// Report returns the article as a file that needs no other. Images holds the PNG files by their names under the root.
func Report(pages []*Page, reports []claim.Report, images map[string][]byte) []byte {
	return (&article{Pages: pages, Reports: reports, images: images}).write()
}

func (a *article) write() []byte {
	templates := template.Must(template.New("").Funcs(template.FuncMap{
		"number":   claim.Number,
		"count":    count,
		"comma":    comma,
		"place":    place,
		"verdict":  verdictWords,
		"mark":     verdictMark,
		"cause":    causeWords,
		"polyline": polyline,
		"markdown": func(text string) template.HTML { return toHTML(text) },
		"errata":   func() template.HTML { return toHTML(errata) },
		"file":     layoutFile,
		"style":    func(name string) template.CSS { return template.CSS(layoutFile(name)) },
		"script":   func(name string) template.JS { return template.JS(layoutFile(name)) },
	}).ParseFS(layout, "layout/*.html"))
	var out bytes.Buffer
	if err := templates.ExecuteTemplate(&out, "article.html", a); err != nil {
		panic(err) // the layout is embedded, and every query of the data is guarded
	}
	return out.Bytes()
}

func layoutFile(name string) string {
	text, err := layout.ReadFile("layout/" + name)
	if err != nil {
		panic(err)
	}
	return string(text)
}

// Alone reports whether the article must do without the folder.
func (a *article) Alone() bool { return a.images != nil }

// page returns a target's page, or nil if it has not been run.
func (a *article) page(target string) *Page {
	if i := slices.IndexFunc(a.Pages, func(p *Page) bool { return p.Target == target }); i >= 0 {
		return a.Pages[i]
	}
	return nil
}

// Motion is the moving picture, or nil.
func (a *article) Motion() *motion { return newMotion(a.page(motionTarget)) }

// Changed lists the pages of runs with settings that the user changed.
func (a *article) Changed() []*Page {
	return keep(a.Pages, func(p *Page) bool { return len(p.Set) > 0 })
}

// Small lists the pages of the other runs that earn no verdict.
func (a *article) Small() []*Page {
	return keep(a.Pages, func(p *Page) bool { return len(p.Set) == 0 && !p.AtPaperScale() })
}

// Origins says in words which seeds and programs made the data.
func (a *article) Origins() string {
	var origins []string
	for _, p := range a.Pages {
		release, _, _ := strings.Cut(p.CodeVersion, "+")
		if origin := "fpflow " + release + " with seed " + table.Format(p.Seed); !slices.Contains(origins, origin) {
			origins = append(origins, origin)
		}
	}
	return strings.Join(origins, ", and by ")
}

func keep[T any](all []T, wanted func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(all), func(item T) bool { return !wanted(item) })
}
