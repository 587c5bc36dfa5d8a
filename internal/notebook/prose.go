package notebook

import (
	"fmt"
	"net/url"
	"slices"
	"strings"
	"text/template"

	"fpflow/internal/claim"
	"fpflow/internal/results"
)

// A target's prose is a template of named passages: docs/adding-an-experiment.md lists them.

// functions is what a template may call. Prose takes its numbers from these.
func (p *Page) functions() template.FuncMap {
	return template.FuncMap{
		"text":       escape,
		"link":       link,
		"place":      place,
		"number":     claim.Number,
		"ratio":      func(a, b float64) string { return claim.Number(a / b) },
		"prose":      p.passage,
		"conclusion": p.conclusion,
		"picture":    p.picture,
		"setting":    p.setting,
		"cell":       p.cell,
		"rows":       p.Table,
		"has":        func(table string) bool { return p.Files[table+".csv"] != nil },
		"measured": func(id, label string) bool {
			_, err := p.cell(id, label)
			return err == nil
		},
		"mean": func(table, column string, where ...any) float64 { return p.Table(table).Where(where...).Mean(column) },
	}
}

func (p *Page) execute(t *template.Template) (string, error) {
	var text strings.Builder
	err := t.Execute(&text, p)
	return strings.TrimSpace(text.String()), err
}

// passage returns a passage as Markdown. It is empty if there is none, or if it quotes what
// the folder lacks: one from an earlier release has not every table, cell and setting.
func (p *Page) passage(name string) string {
	passage := p.prose.Lookup(name)
	if passage == nil {
		return ""
	}
	text, err := p.execute(passage)
	if err != nil {
		p.Omitted = append(p.Omitted, err)
		return ""
	}
	return text
}

// conclusion is a passage that only data at the paper's scale can bear.
func (p *Page) conclusion(name string) string {
	if !p.AtPaperScale() {
		return ""
	}
	return p.passage(name)
}

// Explanation is the passage on a claim that this page's cells do not reproduce.
func (p *Page) Explanation(c Claim) string {
	if claim.Judge(c.Own) == claim.Reproduced {
		return ""
	}
	return p.conclusion(c.ID)
}

// picture is a paragraph of an image and its caption, or nothing if the data does not allow the picture.
func (p *Page) picture(name, caption string) string {
	if p.Pictures[name] == nil {
		return ""
	}
	return fmt.Sprintf("\n\n![%s](../../%s)\\\n%s\n\n", escape(caption), link(PictureFile(p.Target, name)), caption)
}

func (p *Page) setting(name string) (string, error) {
	i := slices.IndexFunc(p.Settings, func(s results.Setting) bool { return s.Name == name })
	if i < 0 {
		return "", fmt.Errorf("no setting %q", name)
	}
	return escape(p.Settings[i].Value), nil
}

func (p *Page) cell(id, label string) (claim.Cell, error) {
	for _, c := range p.Claims {
		if i := slices.IndexFunc(c.Own, func(cell claim.Cell) bool { return cell.Label == label }); c.ID == id && i >= 0 {
			return c.Own[i], nil
		}
	}
	return claim.Cell{}, fmt.Errorf("the claim %s has no cell %q", id, label)
}

// escape makes text mean itself within a line of Markdown.
var escape = strings.NewReplacer(
	`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "|", `\|`, "$", `\$`, "#", `\#`, "~", `\~`,
	"<", "&lt;", ">", "&gt;", "&", "&amp;", "\n", " ", "\r", " ",
).Replace

// link makes a file's path fit to be a link's destination.
func link(path string) string {
	parts := strings.Split(path, "/")
	for i, part := range parts {
		parts[i] = strings.ReplaceAll(url.QueryEscape(part), "+", "%20")
	}
	return strings.Join(parts, "/")
}
