package lab

import (
	"fmt"
	"reflect"
	"strings"

	"fpflow/internal/results"
	"fpflow/internal/table"
)

// Origin is where a setting's value comes from.
type Origin string

// The paper's text or captions; the authors' public scripts, where the paper is silent
// or contradicts itself; or our own choice.
const (
	Paper   Origin = "paper"
	Scripts Origin = "scripts"
	Ours    Origin = "ours"

	quickScale  Origin = "quick scale"
	commandLine Origin = "command line"
	derived     Origin = "follows from a change"
)

// Setting describes a value that Options.Set can change.
type Setting struct {
	Key    Key
	Name   string
	Value  string // as Options.Set takes it, unless it is a rule in words
	Origin Origin
}

// Set records a setting and returns its value, which at quick scale is quick if that is given.
// The user cannot change it: for a number, use Param.
func Set[T any](p *Plan, origin Origin, name string, value T, quick ...T) T {
	value, origin = atScale(p, origin, value, quick)
	p.record("", name, format(value), origin)
	return value
}

// Param is Set for a number, or a list of them, that the user can change under a key.
func Param[T Number](p *Plan, key Key, origin Origin, name string, value T, quick ...T) T {
	value, origin = atScale(p, origin, value, quick)
	value, changed := offer(p, key, origin, name, value)
	if !changed {
		p.record(key.Name, name, format(value), origin)
	}
	return value
}

// Detail is Param for a number that another setting states in words, such as an entry of a
// drift matrix. So as not to say it twice, it is recorded only where the user changes it.
func Detail[T Number](p *Plan, key Key, origin Origin, name string, value T) T {
	value, _ = offer(p, key, origin, name, value)
	return value
}

// Instead records a rule in words, which the user can replace by a number. It returns that number, if there is one.
func Instead(p *Plan, key Key, origin Origin, name, rule string) (value float64, given bool) {
	value, given = offer(p, key, origin, name, 0.0)
	if !given {
		p.offered[len(p.offered)-1].Value = rule
		p.record(key.Name, name, rule, origin)
	}
	return value, given
}

const repsSetting = "repetitions"

var repsKey = Key{Name: "reps", Min: 1, Max: maxReps}

// Reps is Param for the number of repetitions, which Options.Reps overrides too.
func (p *Plan) Reps(origin Origin, reps, quick int) int {
	if p.reps == 0 {
		return Param(p, repsKey, origin, repsSetting, reps, quick)
	}
	if p.scale == PaperScale && p.reps < reps {
		p.scale = reducedScale
	}
	return Param(p, repsKey, commandLine, repsSetting, p.reps)
}

// Require refuses settings that do not go together, by ending the plan with a UsageError.
func (p *Plan) Require(ok bool, cause string, args ...any) {
	if !ok {
		panic(UsageError(fmt.Sprintf(cause, args...)))
	}
}

func atScale[T any](p *Plan, origin Origin, value T, quick []T) (T, Origin) {
	if p.scale == QuickScale && len(quick) > 0 {
		return quick[0], quickScale
	}
	return value, origin
}

// offer makes a key known. If the user has changed it, offer records and returns the new value.
func offer[T Number](p *Plan, key Key, origin Origin, name string, value T) (_ T, changed bool) {
	text, changed := p.changes[key.Name]
	shown := format(value)
	if changed {
		var err error
		value, err = parse(key, text, value)
		p.Require(err == nil, "%s: %v", key.Name, err)
		shown, origin = exactly(value, ", "), commandLine
		p.record(key.Name, name, shown, origin)
		p.set = append(p.set, key.Name+"="+exactly(value, ","))
	}
	p.offered = append(p.offered, Setting{Key: key, Name: name, Value: strings.ReplaceAll(shown, " ", ""), Origin: origin})
	return value, changed
}

func (p *Plan) record(key, name, value string, origin Origin) {
	p.settings = append(p.settings, results.Setting{Name: name, Key: key, Value: value, Origin: string(origin)})
}

// format writes a value, or a list of them, as a table's cells are written.
func format(value any) string {
	list := reflect.ValueOf(value)
	if list.Kind() != reflect.Slice {
		return table.Format(value)
	}
	items := make([]string, list.Len())
	for i := range items {
		items[i] = table.Format(list.Index(i).Interface())
	}
	return strings.Join(items, ", ")
}
