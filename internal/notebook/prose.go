package notebook

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"text/template"

	"fpflow/internal/claim"
	"fpflow/internal/results"
)

// A target's prose is a template of named passages: docs/adding-an-experiment.md lists them.

// functions is what a template may call. Prose takes its numbers from these.
func (p *Page) functions() template.FuncMap {
	return template.FuncMap{
		"text":     escape,
		"link":     link,
		"code":     code,
		"fence":    fence,
		"place":    place,
		"kind":     kindWords,
		"cause":    causeWords,
		"outcomes": outcomes,
		"standing": standing,
		"number":   claim.Number,
		"ratio":    func(a, b float64) string { return claim.Number(a / b) },
		"sum":      sum,
		"prose":    p.passage,
		"picture":  p.picture,
		"exhibit":  p.exhibit,
		"derived":  p.derived,
		"setting":  p.setting,
		"cell":     p.cell,
		"rows":     p.Table,
		"has":      func(table string) bool { return p.Files[table+".csv"] != nil },
		"measured": func(id, label string) bool {
			_, err := p.cell(id, label)
			return err == nil
		},
		"mean": func(table, column string, where ...any) float64 { return p.Table(table).Where(where...).Mean(column) },
	}
}

// sum adds whole numbers that a table holds as text.
func sum(cells ...string) (total int, err error) {
	for _, cell := range cells {
		n, err := strconv.Atoi(cell)
		if err != nil {
			return 0, err
		}
		total += n
	}
	return total, nil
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
	if err == nil {
		return text
	}
	if !slices.ContainsFunc(p.Omitted, func(old error) bool { return old.Error() == err.Error() }) {
		p.Omitted = append(p.Omitted, err)
	}
	return ""
}

// Conclusion is a passage that only data at the paper's scale can bear.
func (p *Page) Conclusion(name string) string {
	if !p.AtPaperScale() {
		return ""
	}
	return p.passage(name)
}

// Explanation is the passage on a claim that this page's cells do not reproduce.
func (p *Page) Explanation(id string) string { return p.explanation(id, id) }

func (p *Page) explanation(id, passage string) string {
	if claim.Judge(p.cellsOf(id)) == claim.Reproduced {
		return ""
	}
	return p.Conclusion(passage)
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
	for _, cell := range p.cellsOf(id) {
		if cell.Label == label {
			return cell, nil
		}
	}
	return claim.Cell{}, fmt.Errorf("the claim %s has no cell %q", id, label)
}

// cellsOf returns this page's cells of a claim.
func (p *Page) cellsOf(id string) []claim.Cell {
	for _, c := range p.Claims {
		if c.ID == id {
			return c.Own
		}
	}
	return nil
}
