package samples

import (
	"regexp"
	"slices"
	"strings"

	"fpflow/internal/textfile"
)

// This file tells a decimal comma from a delimiter, and from a thousands separator.

var (
	integerPair = regexp.MustCompile(`^\s*[-+−]?\d+(,\d+([eE][-+]?\d+)?)?\s*$`)
	// Two columns of integers would have no leading zero, no -0 and no exponent.
	surelyDecimal = regexp.MustCompile(`,0\d|[-−]0,|[eE]`)
)

// sighting is where a way of writing numbers first occurs; line 0 if nowhere.
type sighting struct {
	line, column int
	text         string
}

// decimalMarks records which marks a file's numbers have.
type decimalMarks struct {
	point, comma   sighting
	commaIsDecimal bool // some comma cannot be a thousands separator
}

func (m *decimalMarks) note(here sighting, d delimiter) {
	if m.point.line == 0 && strings.Contains(here.text, ".") {
		m.point = here
	}
	if !m.commaIsDecimal && strings.Contains(here.text, ",") {
		m.comma = here
		m.commaIsDecimal = d == ';' || !groupedByComma.MatchString(here.text)
	}
}

// check refuses numbers that, seen together, have a second reading.
func (m *decimalMarks) check(path string) error {
	switch comma := m.comma; {
	case comma.line > 0 && m.point.line > 0:
		return textfile.Errorf(path, comma.line, comma.column, "%s has a comma but %s on line %d has a point; use one decimal mark and no thousands separators",
			textfile.Quote(comma.text), textfile.Quote(m.point.text), m.point.line)
	case comma.line > 0 && !m.commaIsDecimal:
		return textfile.Errorf(path, comma.line, comma.column, "the comma in %s may mark decimals or thousands; save with decimal points and no thousands separators", textfile.Quote(comma.text))
	}
	return nil
}

// settleCommas decides whether rows such as 1,5 are two integers or one decimal number.
func (l *layout) settleCommas(above, rows []line) error {
	rows = slices.DeleteFunc(slices.Clone(rows), func(row line) bool { return !slices.ContainsFunc(l.delimiter.split(nil, row.text), cell.isFinite) })
	if len(rows) == 0 || slices.ContainsFunc(rows, func(row line) bool { return !integerPair.MatchString(row.text) }) {
		return nil
	}
	var header []cell
	if len(above) > 0 {
		last := above[len(above)-1]
		if remark, ok := last.comment(); ok {
			last.text = remark
		}
		header = l.delimiter.split(nil, last.text)
	}
	isDecimal := slices.ContainsFunc(rows, func(row line) bool { return surelyDecimal.MatchString(row.text) })
	hasOneName := len(header) == 1 && (header[0].quoted || !strings.Contains(header[0].text, " "))
	switch {
	case len(header) == 2:
	case isDecimal || hasOneName && !l.countsRows(rows):
		l.delimiter, l.width = '\t', 1
	default:
		example := rows[max(0, slices.IndexFunc(rows, func(row line) bool { return strings.Contains(row.text, ",") }))]
		return textfile.Errorf(l.path, example.number, 1, `%s may be two integers or one number with a decimal comma; start the file with the line "sep=," for two columns or "sep=;" for one`, textfile.Quote(example.text))
	}
	return nil
}
