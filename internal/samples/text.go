package samples

import (
	"strings"

	"fpflow/core/sde"
	"fpflow/internal/textfile"
)

// parseText reads a delimited table. It counts the rows first, so as to check the limits and allocate once.
func parseText(path, text string) (Table, error) {
	l, err := findLayout(path, text)
	if err != nil {
		return Table{}, err
	}
	rows, columns := 0, l.width-l.labels
	for row := range linesOf(text) {
		if l.isRow(row) {
			rows++
		}
	}
	if err := checkSize(path, rows, columns); err != nil {
		return Table{}, err
	}
	// A cell takes two bytes at least; with more rows than that allows, reading will fail.
	r := rowReader{layout: l, points: sde.NewEnsemble(columns, min(rows, len(text)/(2*columns)+2))}
	for row := range linesOf(text) {
		if l.isRow(row) {
			if err := r.read(row); err != nil {
				return Table{}, err
			}
		}
	}
	if err := r.checkAmbiguity(); err != nil {
		return Table{}, err
	}
	return Table{Path: path, Names: l.names, Points: r.points, namesInComment: l.namesInComment}, nil
}

func (l *layout) isRow(row line) bool { return row.number >= l.firstRow && !row.isComment() }

// sighting is where a way of writing numbers first occurs; line 0 if nowhere.
type sighting struct {
	line, column int
	text         string
}

type rowReader struct {
	layout
	points sde.Ensemble
	rows   int
	cells  []cell

	point, comma   sighting
	commaIsDecimal bool // some comma cannot be a thousands separator
}

func (r *rowReader) read(row line) error {
	r.cells = r.delimiter.split(r.cells[:0], row.text)
	for k := r.labels; k < r.width; k++ {
		var c cell
		if k < len(r.cells) {
			c = r.cells[k]
		}
		x, ok := c.number()
		if !ok || !isFinite(x) {
			return textfile.Errorf(r.path, row.number, k+1, "%s", c.complaint())
		}
		r.noteDecimalMark(sighting{row.number, k + 1, c.text})
		r.points[k-r.labels][r.rows] = x
	}
	if len(r.cells) > r.width {
		return textfile.Errorf(r.path, row.number, r.width+1, "the row has %d cells but the table has %d columns; look for a stray delimiter or a decimal comma", len(r.cells), r.width)
	}
	r.rows++
	return nil
}

func (r *rowReader) noteDecimalMark(here sighting) {
	if r.point.line == 0 && strings.Contains(here.text, ".") {
		r.point = here
	}
	if !r.commaIsDecimal && strings.Contains(here.text, ",") {
		r.comma = here
		r.commaIsDecimal = r.delimiter == ';' || !groupedByComma.MatchString(here.text)
	}
}

// checkAmbiguity refuses a table that, seen whole, has a second reading.
func (r *rowReader) checkAmbiguity() error {
	switch comma := r.comma; {
	case comma.line > 0 && r.point.line > 0:
		return textfile.Errorf(r.path, comma.line, comma.column, "%s has a comma but %s on line %d has a point; use one decimal mark and no thousands separators",
			textfile.Quote(comma.text), textfile.Quote(r.point.text), r.point.line)
	case comma.line > 0 && !r.commaIsDecimal:
		return textfile.Errorf(r.path, comma.line, comma.column, "the comma in %s may mark decimals or thousands; save with decimal points and no thousands separators", textfile.Quote(comma.text))
	case r.names == nil && !r.hasHeader && r.startsWithRowNumbers():
		return textfile.Errorf(r.path, r.firstRow, 1, "the first column counts the rows, so it may be an index; delete it, or add a header that names it if it is a coordinate")
	}
	return nil
}

func (r *rowReader) startsWithRowNumbers() bool {
	const fewestToTell = 5
	first := r.points[0]
	if r.width < 2 || len(first) < fewestToTell || first[0] != 0 && first[0] != 1 {
		return false
	}
	for i, x := range first {
		if x != first[0]+float64(i) {
			return false
		}
	}
	return true
}
