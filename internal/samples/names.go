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
	unit      = regexp.MustCompile(`\s+(\(.*\)|\[.*\])$`)
	indices   = regexp.MustCompile(`^(\.\d+)+$|^\[\d+(, ?\d+)*\]$`)
	punctuate = strings.NewReplacer(".", "_", "[", "_", ", ", "_", ",", "_", "]", "")
)

// plainName spells Theta[1], theta.1 and theta_1 alike.
func plainName(name string) string { return punctuate.Replace(strings.ToLower(name)) }

func withoutUnit(name string) string { return unit.ReplaceAllString(name, "") }

// named returns the columns that have a name. It tries a looser spelling only if a stricter one finds none.
func (l *layout) named(name string) []int {
	plain := plainName(name)
	for _, fits := range []func(string) bool{
		func(ours string) bool { return ours == name },
		func(ours string) bool { return strings.EqualFold(ours, name) },
		func(ours string) bool { return plainName(ours) == plain },
		func(ours string) bool { return plainName(withoutUnit(ours)) == plain },
	} {
		if found := l.columnsWhere(fits); found != nil {
			return found
		}
	}
	return nil
}

// elementsOf returns the columns of an array: theta.1, theta.2, … or theta[1], theta[2], ….
func (l *layout) elementsOf(array string) []int {
	return l.columnsWhere(func(ours string) bool {
		rest, isPrefix := strings.CutPrefix(ours, array)
		return isPrefix && indices.MatchString(rest)
	})
}

func (l *layout) columnsWhere(fits func(name string) bool) (found []int) {
	for k := l.labels; k < len(l.names); k++ {
		if l.names[k] != "" && fits(l.names[k]) {
			found = append(found, k)
		}
	}
	return found
}

// namesOf returns the names of columns, or nil if none has any. Among others, one without goes by its number.
func (l *layout) namesOf(columns []int) []string {
	if l.names == nil || !slices.ContainsFunc(columns, func(k int) bool { return l.names[k] != "" }) {
		return nil
	}
	names := make([]string, len(columns))
	for i, k := range columns {
		if names[i] = l.names[k]; names[i] == "" {
			names[i] = strconv.Itoa(k + 1)
		}
	}
	return names
}

// checkNames refuses a header with a gap or a repeat, unless the user has chosen the columns.
func (f *file) checkNames(columns []int) error {
	if f.Columns != nil || f.names == nil || f.namesInComment {
		return nil
	}
	orChoose := f.ifFlags(", or choose the columns by number with --columns", "")
	isSeen := map[string]bool{}
	for _, k := range columns {
		switch name := f.names[k]; {
		case name == "":
			return textfile.Errorf(f.path, f.header.number, k+1, "the column has no name; name it, delete it if it is an index%s", orChoose)
		case isSeen[name]:
			return textfile.Errorf(f.path, f.header.number, k+1, "two columns are named %s; rename one%s", textfile.Quote(name), orChoose)
		}
		isSeen[f.names[k]] = true
	}
	return nil
}

// list writes names for a message, and only the first of many.
func list(names []string) string {
	const most = 12
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, textfile.Quote(name))
	}
	text := strings.Join(quoted, ", ")
	if len(names) > most {
		text += fmt.Sprintf(" and %d more", len(names)-most)
	}
	return text
}
