package samples

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
)

// role is what a column seems to hold, in the words of a warning.
type role string

const (
	coordinate role = ""
	clock      role = "time or a counter"
	weight     role = "weights"
	diagnostic role = "a sampler's diagnostics"
)

// roleNames are what the common samplers and simulators call their other columns.
var roleNames = []struct {
	role    role
	pattern *regexp.Regexp
}{
	{clock, regexp.MustCompile(`^(?i:t|time([_/(\[].*)?|time_?(step|stamp)|step|frame|\.?(iter|iteration|draw|chain)|walker|index|id)$`)},
	{weight, regexp.MustCompile(`^(?i:\.?(log_?|ln_?|sample_|importance_)?weights?|logw|wt|multiplicity)$`)},
	{diagnostic, regexp.MustCompile(`__$|\.(r?bias|rct|work)$|^(?i:lp|lprior|deviance|diverging|chi2(__.*)?|(minus|-)?(log|ln)_?(p|l|post|posterior|prior|prob|like|lik|likelihood)(__.*)?)$`)},
}

// fewestToTell is the number of rows below which a pattern in a column may well be chance.
const fewestToTell = 5

func (l *layout) roleByName(k int) role {
	if l.names == nil {
		return coordinate
	}
	name := withoutUnit(l.names[k])
	for _, known := range roleNames {
		if known.pattern.MatchString(name) {
			return known.role
		}
	}
	return coordinate
}

// roleByValues guesses at coordinate k from its values alone.
func roleByValues(t Table, k int) role {
	const rounding = 1e-4 // of a sum of weights that were printed with few digits
	x := t.Points[k]
	switch {
	case len(x) < fewestToTell || t.Points.Dim() == 1:
		return coordinate
	case risesEvenly(x):
		return clock
	case floats.Min(x) >= 0 && math.Abs(floats.Sum(x)-1) < rounding:
		return weight
	case t.Names == nil && t.columns[k] == 0 && isWhole(x) && floats.Min(x) == 1 && !isWhole(t.Points[1]):
		return weight // a chain counts how long it stayed at each point
	}
	return coordinate
}

func risesEvenly(x []float64) bool {
	const rounding = 0.1 // of a step
	step := (x[len(x)-1] - x[0]) / float64(len(x)-1)
	for i := range len(x) - 1 {
		if !(math.Abs(x[i+1]-x[i]-step) < rounding*step) {
			return false
		}
	}
	return true
}

func isWhole(x []float64) bool {
	return !slices.ContainsFunc(x, func(value float64) bool { return value != math.Trunc(value) })
}

// doubt warns of whatever suggests that t is not the samples that the user has in mind.
func (f *file) doubt(t Table) {
	const fewestToTranspose = 3 // a single point in the plane is likely meant
	if rows, dim := t.Points.Len(), t.Points.Dim(); t.Names == nil && f.Columns == nil && rows < dim && dim >= fewestToTranspose {
		points := fmt.Sprint(rows, " points")
		if rows == 1 {
			points = "one point"
		}
		f.warn("read as %s in %d dimensions; each point takes one row, so the table may need transposing", points, dim)
	}
	if f.Columns == nil {
		f.doubtCoordinates(t)
	}
	for _, k := range f.allColumns() {
		if f.weights < 0 && f.roleByName(k) == weight && !slices.Contains(t.columns, k) {
			f.warn("%s looks like weights, but every row counts the same%s", list(f.names[k:k+1]), f.adviseOnWeights(k))
		}
	}
}

// doubtCoordinates warns of columns that were read only because nobody left them out.
func (f *file) doubtCoordinates(t Table) {
	suspects := map[role][]int{}
	var unwanted []int
	for k, column := range t.columns {
		if f.variables != nil && slices.Contains(f.named(f.variables[k]), column) {
			continue
		}
		r := f.roleByName(column)
		if r == coordinate {
			r = roleByValues(t, k)
		}
		if r != coordinate {
			suspects[r], unwanted = append(suspects[r], k), append(unwanted, column)
		}
	}
	var findings []string
	for _, r := range []role{clock, weight, diagnostic} {
		switch found := suspects[r]; {
		case len(found) == 1:
			findings = append(findings, fmt.Sprintf("%s looks like %s", t.describe(found[0]), r))
		case len(found) > 1:
			findings = append(findings, fmt.Sprintf("%s and %d more look like %s", t.describe(found[0]), len(found)-1, r))
		}
	}
	if findings == nil {
		return
	}
	flag := f.suggestColumns(unwanted)
	if f.names == nil && suspects[weight] != nil {
		flag = "--columns" // a chain has diagnostics too, and nothing shows which they are
	}
	advice := f.ifFlags("choose the coordinates with "+flag, "name the model's variables as the file names its columns")
	if found := suspects[weight]; found != nil && f.weights < 0 {
		advice += f.adviseOnWeights(t.columns[found[0]])
	}
	f.warn("%s, but every column is taken as a coordinate; %s", strings.Join(findings, ", and "), advice)
}

// adviseOnWeights names the flag that makes column k the weights, if it holds no logarithms.
func (f *file) adviseOnWeights(k int) string {
	item := fmt.Sprint(k + 1)
	if f.names != nil && safeInShell.MatchString(f.names[k]) {
		item = f.names[k]
	}
	if name := strings.ToLower(item); strings.Contains(name, "log") || strings.HasPrefix(name, "ln") {
		return ""
	}
	return f.ifFlags("; distance can weigh the rows with --weights "+item, "")
}
