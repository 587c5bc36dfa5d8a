package notebook

import (
	"bytes"
	_ "embed"
	"html/template"
	"slices"
	"strings"

	"fpflow/internal/claim"
)

var (
	//go:embed index.html
	indexLayout string
	//go:embed errata.md
	errata []byte
)

// Index returns the whole notebook as one HTML file, which needs only the figures beside it.
func Index(pages []*Page, reports []claim.Report) []byte {
	layout := template.Must(template.New("index").Funcs(template.FuncMap{
		"page":   func(p *Page) template.HTML { return template.HTML(toHTML([]byte(strings.ReplaceAll(string(p.markdown), "](../../", "](../")), p.Target+"-")) },
		"errata": func() template.HTML { return template.HTML(toHTML(errata, "")) },
		"tally":  claim.Tally,
	}).Parse(indexLayout))
	var out bytes.Buffer
	err := layout.Execute(&out, map[string]any{
		"Pages": pages, "Reports": reports,
		"Small": slices.ContainsFunc(pages, func(p *Page) bool { return !p.AtPaperScale() }),
	})
	if err != nil {
		panic(err) // the layout and the prose are embedded
	}
	return out.Bytes()
}
