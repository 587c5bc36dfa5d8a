package samples

import (
	"io"
	"slices"

	"fpflow/internal/textfile"
)

// Options are what the flags of a command say about its files. Messages name those flags.
type Options struct {
	Columns     []string  // names, numbers from 1, or ranges such as 2-4; nil for all
	Weights     string    // the name or number of a column, for ReadPair
	SkipMissing bool      // leave out a row with a missing value, and do not refuse it
	Stdin       io.Reader // is read for the path "-"

	variables []string // of the model that names the file, which has no flags
}

// Read reads the samples at path.
func (o Options) Read(path string) (Table, error) {
	f, err := o.open(path)
	if err != nil {
		return Table{}, err
	}
	return f.samples()
}

// ReadLike reads points that have the coordinates of other, but need not be samples: a grid will do.
func (o Options) ReadLike(path string, other Table) (Table, error) {
	f, err := o.open(path)
	if err != nil {
		return Table{}, err
	}
	columns, err := f.match(other)
	if err != nil {
		return Table{}, err
	}
	return f.read(columns)
}

// ReadPair reads two sets of samples with the same coordinates, in the same order.
func (o Options) ReadPair(pathA, pathB string) (a, b Table, err error) {
	first, err := o.open(pathA)
	if err != nil {
		return a, b, err
	}
	second, err := o.open(pathB)
	if err != nil {
		return a, b, err
	}
	if err := findWeights(first, second); err != nil {
		return a, b, err
	}
	// A file to which --columns does not apply may hold just the chosen columns of the other.
	if !first.hasChosen() && second.hasChosen() {
		b, a, err = readInTurn(second, first)
		return a, b, err
	}
	return readInTurn(first, second)
}

func readInTurn(leader, follower *file) (a, b Table, err error) {
	if a, err = leader.samples(); err != nil {
		return a, b, err
	}
	b, err = follower.samplesLike(a)
	return a, b, err
}

// ReadVariables reads the start of a model: the columns that its variables name, and no others.
// A file without names must have a column for each variable, in their order.
func ReadVariables(path string, variables []string) (Table, error) {
	f, err := Options{variables: variables}.open(path)
	if err != nil {
		return Table{}, err
	}
	return f.samplesLike(Table{Path: "the model", Names: variables, columns: make([]int, len(variables))})
}

// samples reads the chosen columns.
func (f *file) samples() (Table, error) {
	columns, err := f.chosen()
	if err != nil {
		return Table{}, err
	}
	return f.readAndDoubt(columns)
}

// samplesLike reads the columns that match those of other.
func (f *file) samplesLike(other Table) (Table, error) {
	columns, err := f.match(other)
	if err != nil {
		return Table{}, err
	}
	return f.readAndDoubt(columns)
}

func (f *file) readAndDoubt(columns []int) (Table, error) {
	t, err := f.read(columns)
	if err != nil {
		return Table{}, err
	}
	f.doubt(t)
	t.Warnings = f.warnings
	return t, nil
}

// read returns the table of the given columns, with the weights if the file has any.
func (f *file) read(columns []int) (t Table, err error) {
	if err := f.checkNames(columns); err != nil {
		return Table{}, err
	}
	t = Table{Path: f.path, Names: f.namesOf(columns), columns: columns, namesInComment: f.namesInComment}
	if err := f.checkSize(1, len(columns)); err != nil {
		return Table{}, err
	}
	if slices.Contains(columns, f.weights) {
		return Table{}, f.errorf("column %d cannot be both the weights and a coordinate; change --weights or --columns", f.weights+1)
	}
	wanted := slices.Clone(columns)
	if f.weights >= 0 {
		wanted = append(wanted, f.weights)
	}
	if f.array != nil {
		t.Points, err = f.readArray(wanted)
	} else {
		t.Points, err = f.readText(wanted)
	}
	if err != nil {
		return Table{}, err
	}
	if f.weights >= 0 {
		t.Points, t.Weights = t.Points[:len(columns)], t.Points[len(columns)]
		if slices.Max(t.Weights) == 0 {
			return Table{}, textfile.Errorf(f.path, 0, f.weights+1, "every weight is 0; name another column with --weights")
		}
	}
	t.Warnings = f.warnings
	return t, nil
}
