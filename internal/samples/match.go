package samples

import (
	"slices"
	"strconv"

	"fpflow/internal/textfile"
)

// match returns the file's column for each coordinate of other: by name if it can, and else by position.
func (f *file) match(other Table) ([]int, error) {
	own, chooseErr := f.chosen()
	byName, absent := f.namedAll(other.Names)
	if other.Names != nil && absent == "" {
		return byName, f.checkLeftOver(own, byName, other)
	}
	wasChosen := f.Columns != nil && chooseErr == nil
	if chooseErr != nil { // the file may hold just the chosen columns
		own = f.allColumns()
	}
	byNumber := f.Columns != nil && !slices.ContainsFunc(f.Columns, func(item string) bool { return !numberOrRange.MatchString(item) })
	names := f.namesOf(own)
	areBothNamed := names != nil && other.Names != nil
	mayBeRemark := (f.namesInComment || other.namesInComment) && len(byName) == 0
	namesDisagree := areBothNamed && !wasChosen && !byNumber && !mayBeRemark
	switch fits := len(own) == len(other.columns); {
	case chooseErr != nil && (namesDisagree || !fits):
		return nil, chooseErr
	case namesDisagree || areBothNamed && !fits && !wasChosen:
		return nil, f.errNotNamed(absent, other)
	case !fits:
		return nil, f.errorf("the number of columns is %d, but must be %d as in %s; %s", len(own), len(other.columns), other.Path,
			f.ifFlags("choose the same number in both with --columns", "to take only some, add a header that names the variables"))
	case areBothNamed && !slices.Equal(names, other.Names):
		f.warn("%s are matched by position to %s of %s", list(names), list(other.Names), other.Path)
	}
	return own, nil
}

// namedAll returns the columns of those names that have exactly one, and the first name that has not.
func (f *file) namedAll(names []string) (columns []int, absent string) {
	for _, name := range names {
		found := f.named(name)
		if k, err := strconv.Atoi(name); err == nil && found == nil && 0 < k && k <= len(f.names) && f.names[k-1] == "" {
			found = []int{k - 1} // see namesOf
		}
		if len(found) == 1 && !slices.Contains(columns, found[0]) {
			columns = append(columns, found[0])
		} else if absent == "" {
			absent = name
		}
	}
	return columns, absent
}

func (f *file) errNotNamed(name string, other Table) error {
	if len(f.named(name)) > 1 {
		return f.errorf("two columns are named %s; rename one", textfile.Quote(name))
	}
	return f.errorf("no column is named %s: the file has %s, and %s has %s; %s", textfile.Quote(name), list(f.namesOf(f.allColumns())), other.Path, list(other.Names),
		f.ifFlags("give --columns the names that both have, or numbers to match by position", "rename the columns, or delete the header to match by position"))
}

// checkLeftOver refuses to drop a column that the user has not left out. A model's variables leave out the rest.
func (f *file) checkLeftOver(own, matched []int, other Table) error {
	if f.variables != nil || len(own) <= len(matched) {
		return nil
	}
	extra := slices.DeleteFunc(own, func(k int) bool { return slices.Contains(matched, k) })
	return f.errorf("column %d (%s) is not in %s; choose the columns that both have with --columns", extra[0]+1, textfile.Quote(f.names[extra[0]]), other.Path)
}

// findWeights sets the column of weights in each file that has the one of --weights. At least one must.
func findWeights(a, b *file) error {
	if a.Weights == "" {
		return nil
	}
	if a.width-a.labels < b.width-b.labels {
		a, b = b, a
	}
	errA, errB := a.takeWeights(a.Weights), b.takeWeights(a.Weights)
	if errA != nil && errB != nil {
		return errA
	}
	for _, f := range []*file{a, b} {
		if f.weights < 0 && f.names == nil && a.width == b.width {
			f.warn("the columns have no names, so every row counts the same; if it has weights too, give --weights a number")
		}
	}
	if a.weights < 0 || !numberOrRange.MatchString(a.Weights) {
		return nil
	}
	// Nearly any file has a column 1, so a number alone does not show that b has weights too.
	isNarrower := b.width-b.labels < a.width-a.labels
	areBothNamed := a.names != nil && b.names != nil
	if areBothNamed && len(b.named(a.names[a.weights])) == 1 {
		return b.takeWeights(a.names[a.weights])
	}
	if isNarrower && (areBothNamed || b.Columns == nil || !b.hasChosen()) {
		b.weights = -1
	}
	return nil
}

func (f *file) takeWeights(item string) error {
	found, err := f.lookUp("--weights", item)
	switch {
	case err != nil:
		return err
	case len(found) > 1:
		return f.errorf("--weights takes one column, and %s stands for %d", textfile.Quote(item), len(found))
	case f.width-f.labels == 1:
		return f.errorf("--weights takes the only column, which leaves no coordinate")
	}
	f.weights = found[0]
	return nil
}
