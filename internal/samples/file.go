package samples

import (
	"strings"

	"fpflow/internal/textfile"
)

// file is a sample file whose layout is known, but whose rows are not yet read.
// Its columns count from 0, row labels included.
type file struct {
	Options
	layout
	text     string
	array    *npyArray // in place of text
	weights  int       // the column, or -1
	warnings []error
}

func (o Options) open(path string) (*file, error) {
	var raw string
	var err error
	isStdin := path == "-" && o.Stdin != nil
	if isStdin {
		path = "standard input"
		raw, err = textfile.ReadStream(path, o.Stdin, MaxBytes)
	} else {
		raw, err = textfile.ReadRaw(path, MaxBytes)
	}
	if err != nil {
		return nil, err
	}
	f, err := o.parse(path, raw)
	if err != nil {
		return nil, err
	}
	if f.names == nil && f.array == nil && !isStdin {
		f.nameFromGetDist()
	}
	return f, nil
}

// parse finds the layout of a file's content.
func (o Options) parse(path, raw string) (f *file, err error) {
	f = &file{Options: o, layout: layout{path: path}, weights: -1}
	if strings.HasPrefix(raw, npyMagic) {
		return f, f.parseNPY(raw)
	}
	if f.text, err = textfile.Decode(path, raw); err != nil {
		return nil, err
	}
	if f.layout, err = findLayout(path, f.text, o.variables); err != nil {
		return nil, err
	}
	f.nameFromComments()
	return f, nil
}

func (f *file) errorf(format string, args ...any) error {
	return textfile.Errorf(f.path, 0, 0, format, args...)
}

func (f *file) warn(format string, args ...any) {
	f.warnings = append(f.warnings, f.errorf(format, args...))
}

// ifFlags picks the advice for a command's file, or else that for a model's.
func (f *file) ifFlags(advice, otherwise string) string {
	if f.variables != nil {
		return otherwise
	}
	return advice
}

// adviseOnMissing says what to do about a row with a missing value.
func (f *file) adviseOnMissing() string {
	return f.ifFlags("fill it in, or leave out such rows with --skip-missing", "fill it in or delete the row")
}

// reportSkipped says how many rows --skip-missing left out. The place is that of the first.
func (f *file) reportSkipped(skipped, kept int, place string) error {
	switch {
	case skipped > 0 && kept == 0:
		return f.errorf("every row has a missing value; leave out the columns that have most with --columns")
	case skipped > 0:
		f.warn("skipped %d of %d rows for missing values, the first at %s", skipped, skipped+kept, place)
	}
	return nil
}

const negativeWeight = "is negative, so it is no weight; --weights takes the weights themselves, not their logarithms"
