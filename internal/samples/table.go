// Package samples reads a table of points as other tools save it: delimited text, or
// NumPy's .npy. A file that can be read in two ways is refused, with the way to fix it.
package samples

import (
	"slices"
	"strings"

	"fpflow/core/sde"
	"fpflow/internal/textfile"
)

// The limits of a sample file.
const (
	MaxBytes   = 1 << 30
	MaxRows    = 10_000_000
	MaxColumns = 50
	MaxCells   = 100_000_000
)

// Table is a sample file: at least one point, with finite coordinates.
type Table struct {
	Path   string
	Names  []string // nil without a header
	Points sde.Ensemble

	namesInComment bool // so they may be just a remark
}

// Read reads the file at path. Its errors are of type *textfile.Error.
func Read(path string) (Table, error) {
	raw, err := textfile.ReadRaw(path, MaxBytes)
	if err != nil {
		return Table{}, err
	}
	return parse(path, raw)
}

func parse(path, raw string) (Table, error) {
	if strings.HasPrefix(raw, npyMagic) {
		return parseNPY(path, raw)
	}
	text, err := textfile.Decode(path, raw)
	if err != nil {
		return Table{}, err
	}
	return parseText(path, text)
}

// Match returns the table's dim columns, sharing their memory. If names is not nil and the
// table has names too, the columns come in the order of names; otherwise in that of the file.
func (t Table) Match(names []string, dim int) (sde.Ensemble, error) {
	t.Names = inCaseOf(names, t.Names)
	isWanted := func(name string) bool { return slices.Contains(names, name) }
	if names == nil || t.Names == nil || t.namesInComment && !slices.ContainsFunc(t.Names, isWanted) {
		if t.Points.Dim() != dim {
			return nil, textfile.Errorf(t.Path, 0, 0, "the number of columns is %d, but must be %d", t.Points.Dim(), dim)
		}
		return t.Points, nil
	}
	points := make(sde.Ensemble, len(names))
	for k, name := range names {
		found := slices.Index(t.Names, name)
		if found < 0 {
			return nil, textfile.Errorf(t.Path, 0, 0, "no column is named %q: the file has %q, and must have %q; rename the columns, or delete the header to match by position", name, t.Names, names)
		}
		points[k] = t.Points[found]
	}
	for _, name := range t.Names {
		if !isWanted(name) {
			return nil, textfile.Errorf(t.Path, 0, 0, "the column %q is not one of %q; delete it", name, names)
		}
	}
	return points, nil
}

// checkSize refuses a table that is empty or beyond the limits.
func checkSize(path string, rows, columns int) error {
	switch {
	case rows == 0 || columns == 0:
		return textfile.Errorf(path, 0, 0, "the file has no rows of numbers")
	case columns > MaxColumns:
		return textfile.Errorf(path, 0, 0, "%d columns exceed the limit of %d; each point takes one row, so the table may need transposing", columns, MaxColumns)
	case rows > MaxRows:
		return textfile.Errorf(path, 0, 0, "%d rows exceed the limit of %d", rows, MaxRows)
	case rows*columns > MaxCells:
		return textfile.Errorf(path, 0, 0, "%d rows of %d columns exceed the limit of %d cells", rows, columns, MaxCells)
	}
	return nil
}

// inCaseOf spells names as in wanted, where letter case is the only difference and tells no two apart.
func inCaseOf(wanted, names []string) []string {
	names = slices.Clone(names)
	for i, name := range names {
		differs := func(other string) bool { return !strings.EqualFold(name, other) }
		ours, theirs := slices.DeleteFunc(slices.Clone(names), differs), slices.DeleteFunc(slices.Clone(wanted), differs)
		if len(ours) == 1 && len(theirs) == 1 {
			names[i] = theirs[0]
		}
	}
	return names
}
