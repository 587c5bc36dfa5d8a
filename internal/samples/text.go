package samples

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"fpflow/core/sde"
	"fpflow/internal/textfile"
)

// rowReader reads some columns of a delimited table.
type rowReader struct {
	*file
	wanted []int // the columns, by the first header
	at     []int // where they stand by the latest header, which a restart may change
	length int   // the cells in a row, likewise
	points sde.Ensemble
	cells  []cell
	marks  decimalMarks

	rows, skipped, firstSkipped int
	firstSetRows                int // before Grace's first &
}

// readText counts the rows first, so as to check the limits and allocate once.
func (f *file) readText(wanted []int) (sde.Ensemble, error) {
	rows := 0
	for row := range linesOf(f.text) {
		if f.isRow(row) {
			rows++
		}
	}
	if err := f.checkSize(rows, min(len(wanted), MaxColumns)); err != nil { // weights may be one more
		return nil, err
	}
	// A cell takes two bytes at least; with more rows than that allows, some are not kept.
	points := sde.NewEnsemble(len(wanted), min(rows, len(f.text)/(2*len(wanted))+2))
	r := rowReader{file: f, wanted: wanted, at: slices.Clone(wanted), length: f.width, points: points}
	for l := range linesOf(f.text) {
		var err error
		if f.isRow(l) {
			err = r.read(l)
		} else if l.number > f.firstRow {
			err = r.readComment(l)
		}
		if err != nil {
			return nil, err
		}
	}
	if err := r.finish(); err != nil {
		return nil, err
	}
	return r.points.Slice(0, r.rows), nil
}

// isRow is false also for the header, which files that were joined have more than once.
func (l *layout) isRow(row line) bool {
	return row.number >= l.firstRow && !row.isComment() && row.text != l.header.text
}

func (r *rowReader) read(row line) error {
	r.cells = r.delimiter.split(r.cells[:0], row.text)
	if len(r.cells) != r.length {
		if before, fields, found := strings.Cut(row.text, plumedFields); found { // a run was killed in mid-row, and restarted
			if err := r.skipShort(line{row.number, before}); err != nil {
				return err
			}
			return r.readComment(line{row.number, plumedFields + fields})
		}
		if len(r.cells) < r.length && !r.delimiter.makes(r.length, row.text) {
			return r.skipShort(row)
		}
	}
	isComplete := true
	for i, k := range r.at {
		c := cellAt(r.cells, k)
		x, ok := c.number()
		switch {
		case ok && x < 0 && r.wanted[i] == r.weights:
			return textfile.Errorf(r.path, row.number, k+1, "%s %s", textfile.Quote(c.text), negativeWeight)
		case ok && isFinite(x):
			r.marks.note(sighting{row.number, k + 1, c.text}, r.delimiter)
			r.points[i][r.rows] = x
		case r.SkipMissing && c.isMissing():
			isComplete = false
		default:
			return textfile.Errorf(r.path, row.number, k+1, "%s", r.complaint(c, r.wanted[i], row))
		}
	}
	switch {
	case len(r.cells) > r.length:
		return textfile.Errorf(r.path, row.number, r.length+1, "the row has %d cells but the table has %d columns; look for a stray delimiter or a decimal comma", len(r.cells), r.length)
	case isComplete:
		r.rows++
	default:
		r.skip(row)
	}
	return nil
}

func (r *rowReader) skip(row line) {
	if r.skipped == 0 {
		r.firstSkipped = row.number
	}
	r.skipped++
}

// skipShort skips or refuses a row with too few cells. None of them can be trusted: any may be the one that is missing.
func (r *rowReader) skipShort(row line) error {
	cells := r.delimiter.split(nil, row.text)
	if first := cellAt(cells, r.labels); slices.Contains(r.at, r.labels) && !first.isNumber() && !first.isMissing() && !r.SkipMissing {
		return textfile.Errorf(r.path, row.number, r.labels+1, "%s", r.complaint(first, r.labels, row))
	}
	if !r.SkipMissing {
		return textfile.Errorf(r.path, row.number, len(cells)+1, "the value is missing, as the row ends after %d of %d cells; %s", len(cells), r.length, r.adviseOnMissing())
	}
	r.skip(row)
	return nil
}

// complaint says why a cell of column k is not a finite number, and what would help.
func (r *rowReader) complaint(c cell, k int, row line) string {
	x, _ := c.number()
	text, mayBeName := textfile.Quote(c.text), ""
	if row.number == r.firstRow && r.names == nil && !slices.ContainsFunc(r.cells, func(c cell) bool { return !c.isWord() }) {
		mayBeName = "; if the line holds names, put each in quotes"
	}
	switch {
	case c.isGrouped():
		return text + " has thousands separators; save the numbers without them"
	case math.IsInf(x, 0):
		return text + " is infinite; correct it or delete the row" + mayBeName
	case c.isMissing() && !r.holdsNumbers(k):
		return "the value is missing, here and below; " + r.ifFlags("leave out such rows with --skip-missing, or the column with "+r.suggestColumns(nil), "fill in the column")
	case c.text == "":
		return "the value is missing; " + r.adviseOnMissing()
	case c.isMissing():
		return fmt.Sprintf("the value is missing (%s); %s%s", text, r.adviseOnMissing(), mayBeName)
	case !r.holdsNumbers(k):
		return text + " is not a number; " + r.ifFlags("leave out a column of text, as with "+r.suggestColumns(nil), "the column of a variable must hold numbers")
	}
	return text + " is not a number; correct it, " + r.ifFlags("leave out its column with --columns, ", "") + "or start a remark with #"
}

// readComment heeds what programs write between the rows.
func (r *rowReader) readComment(comment line) error {
	switch text := strings.TrimSpace(comment.text); {
	case text == "&" && r.firstSetRows == 0:
		r.firstSetRows = r.rows
	case text == "# Adaptation terminated" && r.rows > 0 && r.savesWarmUp():
		r.warn("the rows above line %d are Stan's warm-up, but are taken as samples; delete them, or sample without save_warmup", comment.number)
	case r.isPlumed && plumedNames(comment) != nil:
		return r.restart(comment, plumedNames(comment))
	case r.namesInComment && !r.isPlumed:
		if names := r.namesIn(comment); slices.Equal(slices.Sorted(slices.Values(names)), slices.Sorted(slices.Values(r.names))) {
			return r.restart(comment, names)
		}
	}
	return nil
}

// restart follows the wanted columns to their places under a new header.
func (r *rowReader) restart(header line, names []string) error {
	r.length = len(names)
	for i, k := range r.wanted {
		if k < len(names) && names[k] == r.names[k] {
			r.at[i] = k
		} else if r.at[i] = slices.Index(names, r.names[k]); r.at[i] < 0 {
			return textfile.Errorf(r.path, header.number, 0, "from here on the column %s is gone; split the file%s",
				textfile.Quote(r.names[k]), r.ifFlags(", or leave the column out with --columns", ""))
		}
	}
	return nil
}

// finish judges the table as a whole.
func (r *rowReader) finish() error {
	if err := r.reportSkipped(r.skipped, r.rows, fmt.Sprint("line ", r.firstSkipped)); err != nil {
		return err
	}
	if err := r.marks.check(r.path); err != nil {
		return err
	}
	if 0 < r.firstSetRows && r.firstSetRows < r.rows {
		r.warn("& divides the file into data sets, which are taken together; split the file if they are different quantities")
	}
	if r.names == nil && r.header.number == 0 && r.Columns == nil && r.wanted[0] == 0 && r.width > 1 && areRowNumbers(r.points[0][:r.rows]) {
		return textfile.Errorf(r.path, r.firstRow, 1, "the first column counts the rows, so it may be an index; %s, or add a header that names it if it is a coordinate",
			r.ifFlags("leave it out with "+r.suggestColumns([]int{0}), "delete it"))
	}
	return nil
}

func areRowNumbers(column []float64) bool {
	if len(column) < fewestToTell || column[0] != 0 && column[0] != 1 {
		return false
	}
	for i, x := range column {
		if x != column[0]+float64(i) {
			return false
		}
	}
	return true
}
