package samples

import (
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// delimiter separates cells. A space stands for any run of spaces and tabs.
type delimiter byte

// delimiters are in order of precedence: where two fit equally well, a comma is a decimal comma.
const delimiters = "\t;|, "

// mostCellsInRow bounds the memory of a row. Cells beyond it cannot be chosen.
const mostCellsInRow = 1 << 16

// line is a line of the file that is not empty.
type line struct {
	number int
	text   string
}

var (
	opensQuote  = regexp.MustCompile(`(^|[,;\t])"([^"]|"")*$`)
	closesQuote = regexp.MustCompile(`^([^"]|"")*"([,;\t\n]|$)`)
)

// linesOf yields the lines of text, but for those with nothing in any cell.
// Where a quoted cell has line breaks, its row is one line.
func linesOf(text string) iter.Seq[line] {
	return func(yield func(line) bool) {
		hasQuotes := strings.Contains(text, `"`)
		for number, rest := 1, text; rest != ""; number++ {
			l := line{number: number}
			l.text, _, _ = strings.Cut(rest, "\n")
			if hasQuotes && strings.Count(l.text, `"`)%2 == 1 && !l.isComment() {
				l.text = wholeRow(l.text, rest)
				number += strings.Count(l.text, "\n")
			}
			rest = rest[min(len(l.text)+1, len(rest)):]
			isEmpty := strings.TrimLeftFunc(l.text, isFiller) == "" && !l.isEmptyCell()
			if !isEmpty && !yield(l) {
				return
			}
		}
	}
}

// wholeRow extends first, the first line of text, to where its quotes are closed. A stray quote extends nothing.
func wholeRow(first, text string) string {
	const longestCell = 1 << 16
	row := first
	for strings.Count(row, `"`)%2 == 1 {
		next := text[len(row):min(len(text), longestCell+len(first))]
		if !strings.Contains(next, `"`) || !opensQuote.MatchString(row) {
			return first
		}
		closed := closesQuote.FindString(next)
		if closed == "" {
			return first
		}
		end := len(row) + len(strings.TrimSuffix(closed, "\n"))
		tail, _, _ := strings.Cut(text[end:], "\n")
		row = text[:end+len(tail)]
		if len(row) > longestCell+len(first) {
			return first
		}
	}
	return row
}

// isEmptyCell reports a lone "", which is how pandas writes a missing value in a single column.
func (l line) isEmptyCell() bool { return strings.TrimSpace(l.text) == `""` }

// withoutSpacers drops the empty cells that have words below them, as between a title and a header.
func withoutSpacers(heading []line) []line {
	end := len(heading)
	for end > 0 && heading[end-1].isEmptyCell() {
		end--
	}
	return append(slices.DeleteFunc(slices.Clone(heading[:end]), line.isEmptyCell), heading[end:]...)
}

func isFiller(r rune) bool { return r == '"' || r == ',' || r == ';' || r == '|' || isPadding(r) }

func isPadding(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' }

// comment returns the text of a comment line, and whether l is one.
func (l line) comment() (string, bool) {
	text := strings.TrimLeft(l.text, " \t")
	if text == "" {
		return "", false
	}
	switch text[0] {
	case '#', '%':
		return strings.TrimLeft(text, "#%/ \t"), !spreadsheetError.MatchString(text)
	case '/':
		return strings.TrimLeft(text, "#%/ \t"), strings.HasPrefix(text, "//")
	case '`': // a Markdown fence, copied with the table
		return "", strings.HasPrefix(text, "```")
	case '@':
		return "", l.isGrace()
	case '&': // the end of one of Grace's data sets
		return "", strings.TrimSpace(text) == "&"
	}
	return "", false
}

func (l line) isComment() bool {
	_, ok := l.comment()
	return ok
}

// split appends the cells of text to dst, without the empty ones at the end or a closing remark.
func (d delimiter) split(dst []cell, text string) []cell {
	if before, _, found := strings.Cut(text, " # "); found && strings.Count(before, `"`)%2 == 0 {
		text = before
	}
	filled := len(dst)
	for more := true; more; {
		var c cell
		c, text, more = d.cut(text)
		if dst = append(dst, c); c.text != "" {
			filled = len(dst)
		}
		more = more && len(dst) < mostCellsInRow
	}
	return dst[:filled]
}

// makes reports whether text has n cells at least, counting the empty ones at its end. Spaces make no such cells.
func (d delimiter) makes(n int, text string) bool {
	for more := d != ' '; more; n-- {
		_, text, more = d.cut(text)
	}
	return n <= 0
}

// cut takes the first cell off text.
func (d delimiter) cut(text string) (c cell, rest string, more bool) {
	for text != "" && (text[0] == ' ' || text[0] == '\t' && d != '\t') {
		text = text[1:]
	}
	closing := 0
	if strings.HasPrefix(text, `"`) {
		closing = 1 + strings.IndexByte(text[1:], '"')
		for closing > 0 && strings.HasPrefix(text[closing+1:], `"`) {
			closing += 2 + strings.IndexByte(text[closing+2:], '"')
		}
	}
	end := closing + d.index(text[closing:])
	c.text = strings.TrimFunc(text[:end], isPadding)
	if last := len(c.text) - 1; last > 0 && c.text[0] == c.text[last] && (c.text[0] == '"' || c.text[0] == '\'') {
		c = cell{text: strings.ReplaceAll(strings.TrimFunc(c.text[1:last], isPadding), `""`, `"`), quoted: true}
	}
	return c, text[min(end+1, len(text)):], end < len(text)
}

// index returns the place of the first delimiter in text, or else its length.
func (d delimiter) index(text string) int {
	if d != ' ' {
		if i := strings.IndexByte(text, byte(d)); i >= 0 {
			return i
		}
		return len(text)
	}
	for i := range len(text) {
		if b := text[i]; b <= ' ' && (b == ' ' || b == '\t') {
			return i
		}
	}
	return len(text)
}
