package samples

import (
	"regexp"
	"slices"
	"strings"
)

// The lines from the top that decide the layout: 500, or fewer if they are very long.
const (
	probeLines      = 500
	probeBytes      = 1 << 20
	leastProbeLines = 10
	mostComments    = 10_000 // that are searched for names
)

// layout is how a file arranges its table.
type layout struct {
	path           string
	width          int      // cells in a row, labels included
	labels         int      // leading cells that only name the row
	names          []string // nil, or one for each cell; some may be empty
	namesInComment bool     // or anywhere else but in a header row

	// The rest is only for text.
	delimiter delimiter
	comments  []line // above all other lines
	hasTitle  bool
	header    line         // numbered 0 if there is none
	firstRow  int          // line number
	probe     []line       // the first rows
	isNumeric map[int]bool // see holdsNumbers
	isPlumed  bool
	expected  []string // names that a header is known to have
}

var separatorLine = regexp.MustCompile(`^"?(?i:sep)=([;\t|, ])"?[;,\t]*$`)

func findLayout(path, text string, expected []string) (layout, error) {
	l := layout{path: path, expected: expected}
	probe, candidates := l.readTop(text)
	l.delimiter = bestDelimiter(probe, candidates)
	first := l.findWidth(probe)
	if first < 0 {
		return layout{}, errNoRows(path)
	}
	above := withoutSpacers(probe[:first])
	l.probe, l.hasTitle = probe[first:], len(above) > 0
	if l.delimiter == ',' && len(candidates) > 1 {
		if err := l.settleCommas(slices.Concat(l.comments, above), l.probe); err != nil {
			return layout{}, err
		}
	}
	l.widenToHeader(above)
	err := l.readHeading(above, l.probe)
	return l, err
}

// readTop keeps the opening comments. It returns the first other lines, and the delimiters that they may have.
func (l *layout) readTop(text string) (probe []line, candidates string) {
	candidates = delimiters
	size := 0
	for next := range linesOf(text) {
		declared := separatorLine.FindStringSubmatch(next.text)
		switch {
		case declared != nil && probe == nil:
			candidates = declared[1]
		case !next.isComment():
			probe, size = append(probe, next), size+len(next.text)
		case probe == nil:
			l.comments = append(l.comments[:min(len(l.comments), mostComments)], next)
		case plumedNames(next) != nil: // a restart, which may have other columns
			return probe, candidates
		}
		if len(probe) == probeLines || len(probe) >= leastProbeLines && size > probeBytes {
			break
		}
	}
	return probe, candidates
}

// bestDelimiter returns the candidate that makes rows of numbers out of most lines.
func bestDelimiter(probe []line, candidates string) delimiter {
	var best delimiter
	most := -1
	for _, d := range []delimiter(candidates) {
		score := 0
		for _, l := range probe {
			// With tabs alone, two in a row enclose a missing value.
			if d == ' ' && !strings.Contains(l.text, " ") {
				score += rowScore(delimiter('\t').split(nil, l.text))
			} else {
				score += rowScore(d.split(nil, l.text))
			}
		}
		if score > most {
			best, most = d, score
		}
	}
	return best
}

// rowScore is 0 for cells that are no row of data. Otherwise it is higher for several
// numbers than for one, and for those than for a row with a label or a damaged cell.
func rowScore(cells []cell) int {
	numbers := 0
	for _, c := range cells {
		if c.isNumber() {
			numbers++
		}
	}
	switch {
	case numbers == 0 && !slices.ContainsFunc(cells, cell.isGrouped):
		return 0
	case numbers < len(cells):
		return 1
	case numbers == 1:
		return 2
	}
	return 3
}

// findWidth sets the width to that of most rows, and returns the index of the first line
// that is plainly a row, or -1. The first row cannot be trusted for the width: it may be damaged.
func (l *layout) findWidth(probe []line) int {
	votes := map[int]int{}
	scores := make([]int, len(probe))
	for i, row := range probe {
		cells := l.delimiter.split(nil, row.text)
		scores[i] = rowScore(cells)
		if votes[len(cells)] += scores[i]; votes[len(cells)] > votes[l.width] {
			l.width = len(cells)
		}
	}
	fallback := -1
	for i, row := range probe {
		cells, isLast := l.delimiter.split(nil, row.text), i == len(probe)-1
		if !isLast && l.isHeaderOfValues(cells, l.delimiter.split(nil, probe[i+1].text)) {
			return i + 1
		}
		// "Run 3" looks like a row with text in it, but a header follows it.
		isRow := scores[i] > 0 && len(cells) == l.width && (isLast || scores[i+1] > 0)
		if scores[i] > 1 || isRow && rowScore(cells[1:]) > 1 {
			return l.backOverRows(probe, i)
		}
		if isRow && fallback < 0 {
			fallback = i
		}
	}
	// Every row has text or a gap.
	if fallback < 0 {
		fallback = slices.IndexFunc(scores, func(score int) bool { return score > 0 })
	}
	return l.backOverRows(probe, fallback)
}

// backOverRows moves the index of the first row up, past rows that have text or a gap.
func (l *layout) backOverRows(probe []line, first int) int {
	for ; first > 0; first-- {
		cells := l.delimiter.split(nil, probe[first-1].text)
		if len(cells) > l.width || !slices.ContainsFunc(cells, cell.isValue) {
			break
		}
	}
	return first
}

// widenToHeader counts in the last columns of a header, where most rows leave them empty.
func (l *layout) widenToHeader(above []line) {
	if len(above) == 0 {
		return
	}
	names := l.delimiter.split(nil, above[len(above)-1].text)
	if len(names) > l.width && !slices.ContainsFunc(names, cell.isValue) && !slices.ContainsFunc(names, cell.isProse) && l.delimiter.makes(len(names), l.probe[0].text) {
		l.width = len(names)
	}
}

// holdsNumbers reports whether column k has a number in the first rows, as an array always has.
func (l *layout) holdsNumbers(k int) bool {
	if l.isNumeric == nil {
		l.isNumeric = map[int]bool{}
		for _, row := range l.probe {
			for k, c := range l.delimiter.split(nil, row.text) {
				l.isNumeric[k] = l.isNumeric[k] || c.isFinite()
			}
		}
	}
	return l.probe == nil || l.isNumeric[k]
}
