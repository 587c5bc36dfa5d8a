package model

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"fpflow/internal/expression"
	"fpflow/internal/textfile"
)

// settable lists the sections that --set reaches. A bare name belongs to the first that has it.
var settable = []string{"parameters", "solver", "time"}

// applySets writes each NAME=VALUE into the document, so that it is checked as the file's own values are.
func (l *loader) applySets(root entry) {
	for i, set := range l.sets {
		from := &place{offset: len(l.Source) + i, flag: "--set " + set}
		name, text, _ := strings.Cut(set, "=")
		name, text = strings.TrimSpace(name), strings.TrimSpace(text)
		if name == "" || text == "" {
			l.fail(entry{place: from}, "write NAME=VALUE, as in --set end=10")
			return
		}
		section, key, err := findSettable(root, name)
		if err != nil {
			l.fail(entry{place: from}, "%v", err)
			return
		}
		if !root.get(section).given() {
			root.put(section, map[string]any{}, &place{offset: -1})
		}
		root.get(section).put(key, setValue(section, key, text), from)
	}
}

func findSettable(root entry, name string) (section, key string, err error) {
	var valid []string
	for _, section := range settable {
		keys := slices.Clone(fixedKeys[section])
		if keys == nil {
			for _, e := range root.get(section).entries() {
				keys = append(keys, e.key)
			}
		}
		for _, key := range keys {
			switch full := section + "." + key; {
			case name == key || name == full:
				return section, key, nil
			case strings.Contains(name, "."):
				valid = append(valid, full)
			default:
				valid = append(valid, key)
			}
		}
	}
	if twin := expression.Twin(name, valid); twin != name {
		return findSettable(root, twin)
	}
	advice := suggest(name, valid)
	if len(name) == 1 && name != "N" { // m or T is more likely a mass or a temperature than a setting
		advice = expression.Suggest(name, valid)
	}
	return "", "", errors.New(textfile.Quote(name) + " is not a parameter, nor a key of [solver] or [time]; " + advice)
}

// setValue returns what the file would hold. Text serves for numbers too, since it is read as an expression.
func setValue(section, key, text string) any {
	text = strings.Trim(text, `"'`)
	if whole, err := strconv.ParseInt(text, 10, 64); err == nil {
		return whole
	}
	if section != "solver" || key != "length_scale" || !strings.ContainsAny(text, "[,") {
		return text
	}
	var list []any
	for item := range strings.SplitSeq(strings.Trim(text, "[]"), ",") {
		list = append(list, item)
	}
	return list
}

// put adds or replaces a key of the section e.
func (e entry) put(key string, value any, from *place) {
	e.value.(map[string]any)[key] = value
	if e.place.inner == nil {
		e.place.inner = map[string]*place{}
	}
	e.place.inner[key] = from
}

// recordSets fills in Model.Set, with each value as it was understood.
func (l *loader) recordSets(root entry) {
	if len(l.sets) == 0 {
		return
	}
	l.Set = map[string]any{}
	for _, section := range settable {
		for _, e := range root.get(section).entries() {
			switch {
			case e.place.flag == "":
			case section == "parameters":
				l.Set[e.key] = l.scope.Constants[e.key]
			case e.key == "method":
				l.Set[e.label] = l.Solver.Method
			case e.key == "placement":
				l.Set[e.label] = l.Solver.Placement
			case e.key == "seed":
				l.Set[e.label] = l.Solver.Seed
			case e.key == "length_scale":
				l.Set[e.label] = l.Solver.LengthScale
			default:
				l.Set[e.label] = l.number(e)
			}
		}
	}
}

// blameSets moves a fault from a line of the file to the flag that brings it about, if one does.
// For instance, --set mass=0 may make the drift divide by zero.
func blameSets(err error, path, source string, sets []string) error {
	fault, ok := errors.AsType[*textfile.Error](err)
	if !ok || fault.Path != path {
		return err
	}
	for i := len(sets) - 1; i >= 0; i-- {
		if _, without := parse(path, source, sets[:i]); without == nil {
			return textfile.Errorf("--set "+sets[i], 0, 0, "with this value, %s", fault.Cause)
		}
	}
	return err
}
