// Package samples reads a table of points as other tools save it: delimited text, or
// NumPy's .npy. A file that can be read in two ways is refused, with the way to fix it.
//
// Reading has three steps: find the file's layout, pick its columns, and read those.
// All errors are of type *textfile.Error.
package samples

import (
	"fmt"

	"fpflow/core/sde"
	"fpflow/internal/textfile"
)

// The limits of a sample file. Columns and cells count only if they are read.
const (
	MaxBytes   = 1 << 30
	MaxRows    = 10_000_000
	MaxColumns = 50
	MaxCells   = 100_000_000
)

// Table is what was read from a sample file: at least one point, with finite coordinates.
type Table struct {
	Path     string
	Names    []string // nil without a header
	Points   sde.Ensemble
	Weights  []float64 // nil if they are equal; otherwise none is negative, and some are positive
	Warnings []error   // reasons to think that the file was not meant to be read so

	columns        []int // where in the file each coordinate stands, from 0
	namesInComment bool  // so they may be just a remark
}

// describe names coordinate k in a message.
func (t Table) describe(k int) string {
	if t.Names == nil {
		return fmt.Sprint("column ", t.columns[k]+1)
	}
	return fmt.Sprintf("column %d (%s)", t.columns[k]+1, textfile.Quote(t.Names[k]))
}

// checkSize refuses a table that is empty or beyond the limits.
func (f *file) checkSize(rows, columns int) error {
	switch {
	case rows == 0 || columns == 0:
		return errNoRows(f.path)
	case columns > MaxColumns && f.names != nil:
		return f.errorf("%d columns exceed the limit of %d; choose fewer, as in %s", columns, MaxColumns, f.suggestColumns(nil))
	case columns > MaxColumns:
		return f.errorf("%d columns exceed the limit of %d; each point takes one row, so the table may need transposing%s",
			columns, MaxColumns, f.ifFlags(", or else choose some with --columns", ""))
	case rows > MaxRows:
		return f.errorf("%d rows exceed the limit of %d", rows, MaxRows)
	case rows*columns > MaxCells:
		return f.errorf("%d rows of %d columns exceed the limit of %d cells%s", rows, columns, MaxCells, f.ifFlags("; choose fewer with --columns", ""))
	}
	return nil
}

func errNoRows(path string) error {
	return textfile.Errorf(path, 0, 0, "the file has no rows of numbers")
}
