package samples

import (
	"regexp"
	"slices"
	"strings"

	"fpflow/internal/textfile"
)

// probeLines is how many lines from the top decide the layout.
const probeLines = 500

// layout is how a text file arranges its table.
type layout struct {
	path           string
	delimiter      delimiter
	width          int // cells in a row, labels included
	labels         int // leading cells that only name the row
	firstRow       int // line number
	names          []string
	hasHeader      bool
	namesInComment bool
}

var (
	separatorLine = regexp.MustCompile(`^"?(?i:sep)=([;\t|, ])"?[;,\t]*$`)
	integerPair   = regexp.MustCompile(`^\s*[-+−]?\d+(,\d+([eE][-+]?\d+)?)?\s*$`)
	// Two columns of integers would have no leading zero, no -0 and no exponent.
	surelyDecimal = regexp.MustCompile(`,0\d|[-−]0,|[eE]`)
)

func findLayout(path, text string) (layout, error) {
	var probe, comments []line
	candidates := delimiters
	for l := range linesOf(text) {
		if declared := separatorLine.FindStringSubmatch(l.text); declared != nil && probe == nil {
			candidates = declared[1]
		} else if !l.isComment() {
			probe = append(probe, l)
		} else if probe == nil {
			comments = append(comments[:0], l)
		}
		if len(probe) == probeLines {
			break
		}
	}
	l := layout{path: path, delimiter: bestDelimiter(probe, candidates)}
	first := l.findWidth(probe)
	if first < 0 {
		return layout{}, checkSize(path, 0, 0)
	}
	above, rows := withoutSpacers(probe[:first]), probe[first:]
	if l.delimiter == ',' && len(candidates) > 1 {
		if err := l.settleCommas(slices.Concat(comments, above), rows); err != nil {
			return layout{}, err
		}
	}
	if err := l.readHeading(above, rows); err != nil {
		return layout{}, err
	}
	if len(above) == 0 && len(comments) > 0 {
		l.namesFromComment(comments[0])
	}
	return l, nil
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
	case numbers == 0:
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
	for i, row := range probe {
		cells, isLast := l.delimiter.split(nil, row.text), i == len(probe)-1
		if !isLast && isNumberedHeader(cells, l.delimiter.split(nil, probe[i+1].text)) {
			return i + 1
		}
		// "Run 3" looks like a labelled row, but a header follows it.
		isLabelled := scores[i] > 0 && len(cells) == l.width && rowScore(cells[1:]) > 1 && (isLast || scores[i+1] > 0)
		if scores[i] > 1 || isLabelled {
			return i
		}
	}
	// Every row has a fault, which reading will name.
	return slices.IndexFunc(scores, func(score int) bool { return score > 0 })
}

// settleCommas decides whether rows such as 1,5 are two integers or one decimal number.
func (l *layout) settleCommas(above, rows []line) error {
	if slices.ContainsFunc(rows, func(row line) bool { return !integerPair.MatchString(row.text) }) {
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
