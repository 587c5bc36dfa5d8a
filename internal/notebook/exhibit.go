package notebook

import (
	"fmt"
	"strings"

	"fpflow/internal/table"
)

// derived returns one of the target's exhibits, for the prose to quote from.
func (p *Page) derived(name string) (*table.Table, error) {
	if p.Exhibits[name] == nil {
		return nil, fmt.Errorf("no exhibit %q", name)
	}
	return p.Exhibits[name], nil
}

// exhibit writes one as a Markdown table.
func (p *Page) exhibit(name string) (string, error) {
	t, err := p.derived(name)
	if err != nil {
		return "", err
	}
	line := func(cells []string) (text string) {
		for _, cell := range cells {
			text += "| " + escape(cell) + " "
		}
		return text + "|\n"
	}
	text := line(t.Columns) + strings.Repeat("|---", len(t.Columns)) + "|\n"
	for _, row := range t.Rows {
		text += line(row)
	}
	return text, nil
}
