package samples

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"fpflow/internal/textfile"
)

// labelName matches what pandas and R call their column of row labels.
var labelName = regexp.MustCompile(`^(|Unnamed: \d+|index|\.\.\.1)$`)

// readHeading sorts the lines above the first plain row into titles, a header and damaged rows.
// Reading starts at any line that could be data, so that none is dropped in silence.
func (l *layout) readHeading(above, rows []line) error {
	l.firstRow = rows[0].number
	header := slices.IndexFunc(above, func(candidate line) bool { return l.isHeader(candidate, above, rows) })
	if header < 0 {
		if damaged := slices.IndexFunc(above, l.mayBeData); damaged >= 0 {
			l.firstRow = above[damaged].number
			return nil
		}
		if len(above) > 0 {
			return l.checkTitle(above[len(above)-1])
		}
		return l.checkDefaultNames(rows)
	}
	if damaged := slices.IndexFunc(above[:header], l.isMostlyValues); damaged >= 0 {
		l.firstRow = above[damaged].number
		return nil
	}
	l.header, l.firstRow = above[header], above[header].number+1
	l.readNames(rows)
	return nil
}

// isHeader reports whether the line has a name for each column and is not a title above a better header.
func (l *layout) isHeader(candidate line, above, rows []line) bool {
	cells := l.delimiter.split(nil, candidate.text)
	isLast := candidate == above[len(above)-1]
	if isLast && l.isHeaderOfValues(cells, l.delimiter.split(nil, rows[0].text)) {
		return true
	}
	fits := len(cells) == l.width || isLast && len(cells) == l.width-1 && (l.hasRowLabels(rows) || l.lacksLastName(candidate))
	if !fits || l.mayBeData(candidate) {
		return false
	}
	standsApart := !slices.ContainsFunc(above, func(next line) bool { return next.number == candidate.number+1 })
	last := l.delimiter.split(nil, above[len(above)-1].text)
	hasBetter := !isLast && len(last) == l.width && !l.mayBeData(above[len(above)-1])
	return !hasBetter || !slices.ContainsFunc(cells, cell.isProse) && !standsApart
}

func (l *layout) mayBeData(candidate line) bool {
	cells := l.delimiter.split(nil, candidate.text)
	return slices.ContainsFunc(cells, cell.isValue) && len(cells) <= l.width+1 || l.isMostlyValues(candidate) || !slices.ContainsFunc(cells, cell.isName)
}

// isMostlyValues tells a damaged row from a title that has a number in it.
func (l *layout) isMostlyValues(candidate line) bool {
	cells := l.delimiter.split(nil, candidate.text)
	values := len(slices.DeleteFunc(slices.Clone(cells), func(c cell) bool { return !c.isValue() }))
	return values > 0 && (cells[0].isValue() || 2*values > len(cells))
}

// checkTitle refuses a line that looks like a header for another number of columns.
func (l *layout) checkTitle(title line) error {
	cells := l.delimiter.split(nil, title.text)
	isUngrouped := func(row line) bool { return !cell{text: strings.TrimSpace(row.text)}.isGrouped() }
	if l.delimiter == ' ' && len(cells) == 1 && l.width > 1 && !slices.ContainsFunc(l.probe, isUngrouped) {
		return textfile.Errorf(l.path, l.firstRow, 1, "%s stands under one name, so it may have thousands separators; save the numbers without them, or name every column", textfile.Quote(l.probe[0].text))
	}
	if l.delimiter == ' ' || len(cells) < 2 || slices.ContainsFunc(cells, cell.isProse) {
		return nil
	}
	return textfile.Errorf(l.path, title.number, min(len(cells), l.width)+1, "the header has %d names but the rows fill %d; name every column and delete empty ones, or start a title with #", len(cells), l.width)
}

func (l *layout) readNames(rows []line) {
	cells := l.delimiter.split(nil, l.header.text)
	if l.lacksLastName(l.header) {
		cells = append(cells, cell{})
	}
	cells = append(make([]cell, max(0, l.width-len(cells))), cells...) // R leaves out the name of its labels
	for l.labels < len(cells)-1 && labelName.MatchString(cells[l.labels].text) && l.holdsLabels(rows, l.labels) {
		l.labels++
	}
	if countsFrom(0, cells[l.labels:]) {
		return // pandas' default names say nothing
	}
	for _, c := range cells {
		l.names = append(l.names, c.text)
	}
}

// lacksLastName reports a header such as x,y, above three columns. It is the last that has no name, not the first.
func (l *layout) lacksLastName(header line) bool {
	cells := l.delimiter.split(nil, header.text)
	return len(cells) == l.width-1 && len(cells) > 1 && !slices.ContainsFunc(cells, cell.isProse) &&
		l.delimiter.makes(l.width, header.text) && !l.delimiter.makes(l.width+1, l.probe[0].text) && !l.countsRows(l.probe)
}

// isHeaderOfValues reports whether cells are a header, although some of them read as values.
func (l *layout) isHeaderOfValues(cells, next []cell) bool {
	return isNumberedHeader(cells, next) || l.isHeaderOfWords(cells, next)
}

// isHeaderOfWords reports a header with a name such as inf or none. It shows itself by
// a plain name above a number, by quotes that the numbers lack, or by being expected.
func (l *layout) isHeaderOfWords(cells, next []cell) bool {
	if len(cells) != len(next) || !slices.ContainsFunc(cells, cell.isValue) {
		return false
	}
	isShown := false
	for k, c := range cells {
		if !c.isWord() && (k > 0 || c.text != "") {
			return false
		}
		isName := !c.isValue() || c.quoted && !next[k].quoted || slices.Contains(l.expected, c.text)
		isShown = isShown || c.isWord() && isName && next[k].isFinite()
	}
	return isShown
}

// isNumberedHeader reports whether cells are pandas' default names 0, 1, …, in a form that no row has.
func isNumberedHeader(cells, next []cell) bool {
	if len(cells) == 0 || len(cells) != len(next) {
		return false
	}
	if labelName.MatchString(cells[0].text) {
		return countsFrom(0, cells[1:]) && (next[0].isCount() || !next[0].isValue())
	}
	return countsFrom(0, cells) && cells[0].quoted && !next[0].quoted
}

// checkDefaultNames refuses a first row 0, 1, … above rows that are all written otherwise.
func (l *layout) checkDefaultNames(rows []line) error {
	const fewestRows = 4
	numbers := slices.DeleteFunc(l.delimiter.split(nil, rows[0].text), func(c cell) bool { return c.isWord() && !c.isValue() })
	if len(rows) < fewestRows || !countsFrom(0, numbers) || len(numbers) == 1 && l.width > 1 {
		return nil
	}
	for _, row := range rows[1:] {
		if slices.ContainsFunc(l.delimiter.split(nil, row.text), cell.isCount) {
			return nil
		}
	}
	return textfile.Errorf(l.path, rows[0].number, 1, "%s may be a point or pandas' default column names; for a point write 0.0 in place of 0, and otherwise delete the line", textfile.Quote(rows[0].text))
}

// countsFrom reports whether the cells are start, start+1, and so on.
func countsFrom(start int, cells []cell) bool {
	for i, c := range cells {
		if c.text != strconv.Itoa(start+i) {
			return false
		}
	}
	return len(cells) > 0
}

// column returns cell k of each row that has one.
func (l *layout) column(rows []line, k int) []cell {
	var column []cell
	for _, row := range rows {
		if cells := l.delimiter.split(nil, row.text); k < len(cells) {
			column = append(column, cells[k])
		}
	}
	return column
}

// holdsLabels reports whether column k has only row numbers or text.
func (l *layout) holdsLabels(rows []line, k int) bool {
	return k < MaxColumns && !slices.ContainsFunc(l.column(rows, k), func(c cell) bool { return c.isNumber() && !c.isCount() })
}

// hasRowLabels reports whether the first column is surely row labels, though no name says so.
func (l *layout) hasRowLabels(rows []line) bool {
	isBareNumber := func(c cell) bool { return c.isNumber() && !c.quoted }
	return l.holdsLabels(rows, 0) && (l.countsRows(rows) || !slices.ContainsFunc(l.column(rows, 0), isBareNumber))
}

// countsRows reports whether the first column numbers the rows.
func (l *layout) countsRows(rows []line) bool {
	column := l.column(rows, 0)
	return countsFrom(0, column) || countsFrom(1, column)
}
