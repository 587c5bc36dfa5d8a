package samples

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"fpflow/internal/textfile"
)

var (
	numberOrRange = regexp.MustCompile(`^(\d{1,9})(-(\d{0,9}))?$`)
	safeInShell   = regexp.MustCompile(`^[\pL_.][\pL\d_.]*$`)
)

// SplitColumns splits a value of --columns at its commas, but for those in brackets: a[1,2] is one name.
func SplitColumns(list string) []string {
	var items []string
	depth, start := 0, 0
	for i, r := range list {
		switch {
		case r == '[' || r == '(':
			depth++
		case r == ']' || r == ')':
			depth--
		case r == ',' && depth <= 0:
			items = append(items, strings.TrimSpace(list[start:i]))
			start = i + 1
		}
	}
	return append(items, strings.TrimSpace(list[start:]))
}

// allColumns returns the columns that are neither row labels nor weights.
func (f *file) allColumns() []int {
	var columns []int
	for k := f.labels; k < f.width; k++ {
		if k != f.weights {
			columns = append(columns, k)
		}
	}
	return columns
}

// chosen returns the columns of --columns in its order, or else all.
func (f *file) chosen() ([]int, error) {
	if f.Columns == nil {
		return f.allColumns(), nil
	}
	var columns []int
	isTaken := map[int]bool{}
	for _, item := range f.Columns {
		found, err := f.lookUp("--columns", item)
		if err != nil {
			return nil, err
		}
		for _, k := range found {
			if isTaken[k] {
				return nil, f.errorf("--columns takes column %d twice", k+1)
			}
			isTaken[k] = true
		}
		columns = append(columns, found...)
	}
	return columns, nil
}

func (f *file) hasChosen() bool {
	columns, err := f.chosen()
	return err == nil && !slices.Contains(columns, f.weights)
}

// lookUp returns the columns that one item in the value of a flag stands for.
func (f *file) lookUp(flag, item string) ([]int, error) {
	if parts := numberOrRange.FindStringSubmatch(item); parts != nil {
		first, _ := strconv.Atoi(parts[1])
		last := first
		if parts[3] != "" {
			last, _ = strconv.Atoi(parts[3])
		} else if parts[2] != "" {
			last = f.width
		}
		return f.numbered(flag+" "+item, first, last)
	}
	found := f.named(item)
	switch {
	case f.names == nil:
		return nil, f.errorf("the columns have no names, so none is %s; give %s numbers from 1 to %d", textfile.Quote(item), flag, f.width)
	case len(found) > 1:
		return nil, f.errorf("columns %d and %d are both named %s; give %s the number of one", found[0]+1, found[1]+1, textfile.Quote(item), flag)
	case found == nil:
		found = f.elementsOf(item)
	}
	if found == nil {
		return nil, f.errorf("no column is named %s; %s can take %s, or their numbers", textfile.Quote(item), flag, list(f.names[f.labels:]))
	}
	return found, nil
}

// numbered returns the columns from first to last, which count from 1.
func (f *file) numbered(asked string, first, last int) ([]int, error) {
	switch {
	case first < 1 || max(first, last) > f.width:
		return nil, f.errorf("%s is out of range: the columns count from 1 to %d", asked, f.width)
	case last < first:
		return nil, f.errorf("%s runs backwards; put the smaller number first", asked)
	case first <= f.labels:
		return nil, f.errorf("%s takes the row labels: the values are in columns %d to %d", asked, f.labels+1, f.width)
	}
	var columns []int
	for k := first - 1; k < last; k++ {
		columns = append(columns, k)
	}
	return columns, nil
}

// suggestColumns returns a --columns flag for the columns that seem to be coordinates, without those in unwanted.
func (f *file) suggestColumns(unwanted []int) string {
	const mostNames = 6
	columns := slices.DeleteFunc(f.allColumns(), func(k int) bool {
		return slices.Contains(unwanted, k) || f.roleByName(k) != coordinate || !f.holdsNumbers(k)
	})
	if len(columns) == 0 {
		return "--columns"
	}
	if len(columns) > MaxColumns {
		columns = columns[:2] // just an example
	}
	names := f.namesOf(columns)
	isAwkward := func(name string) bool { return !safeInShell.MatchString(name) || len(f.named(name)) != 1 }
	if names != nil && len(names) <= mostNames && !slices.ContainsFunc(names, isAwkward) {
		return "--columns " + strings.Join(names, ",")
	}
	return "--columns " + asRanges(columns)
}

// asRanges writes the columns 0, 1, 2, 4 as 1-3,5.
func asRanges(columns []int) string {
	var items []string
	for len(columns) > 0 {
		run := 1
		for run < len(columns) && columns[run] == columns[0]+run {
			run++
		}
		item := strconv.Itoa(columns[0] + 1)
		if run > 1 {
			item += fmt.Sprint("-", columns[0]+run)
		}
		items, columns = append(items, item), columns[run:]
	}
	return strings.Join(items, ",")
}
