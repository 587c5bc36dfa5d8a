package model

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"fpflow/internal/expression"
	"fpflow/internal/textfile"
)

// fail records a fault in e, unless there is one already.
func (l *loader) fail(e entry, format string, args ...any) {
	if l.err != nil {
		return
	}
	l.err = l.remark(e, format, args...)
}

// warn records a doubt about e.
func (l *loader) warn(e entry, format string, args ...any) {
	l.Warnings = append(l.Warnings, l.remark(e, format, args...).Error())
}

// remark puts the place of e before a message.
func (l *loader) remark(e entry, format string, args ...any) error {
	if e.place.flag != "" {
		return textfile.Errorf(e.place.flag, 0, 0, format, args...)
	}
	line := 0
	if e.place.offset >= 0 {
		line = 1 + strings.Count(l.Source[:e.place.offset], "\n")
	}
	return textfile.Errorf(l.Path, line, 0, "%s: %s", e.label, fmt.Sprintf(format, args...))
}

func (l *loader) text(e entry) string {
	text, ok := e.value.(string)
	if !ok {
		l.fail(e, "must be text in quotes")
	}
	return text
}

// choice returns one of the valid words, or "" if e is not given.
func (l *loader) choice(e entry, valid ...string) string {
	if !e.given() {
		return ""
	}
	word := strings.ToLower(strings.TrimSpace(l.text(e)))
	if !slices.Contains(valid, word) {
		l.fail(e, "unknown value %s; %s", textfile.Quote(word), suggest(word, valid))
	}
	return word
}

// formula returns a number, or a text translated by compile.
func (l *loader) formula(e entry, compile func(string) (expression.Expression, error)) expression.Expression {
	if l.err != nil {
		return expression.Number(0)
	}
	switch value := e.value.(type) {
	case int64:
		return expression.Number(float64(value))
	case float64:
		if math.Abs(value) <= math.MaxFloat64 {
			return expression.Number(value)
		}
		l.fail(e, "must be finite, not %v", value)
	case string:
		compiled, err := compile(value)
		typed := l.withBackslashes(value)
		switch {
		case err == nil && typed != value:
			l.warn(e, "TOML reads the backslash in \"%s\" as an escape, which leaves %q; drop the backslash", typed, value)
			return compiled
		case err == nil:
			return compiled
		case typed != value:
			if _, typedErr := compile(typed); typedErr != nil {
				value, err = typed, typedErr
			}
		}
		l.fail(e, "in %s, %v", textfile.Quote(value), err)
	case nil:
		l.fail(e, "missing; give it a value")
	default:
		l.fail(e, "must be a number, or an expression in quotes")
	}
	return expression.Number(0)
}

func (l *loader) number(e entry) float64 {
	compiled := l.formula(e, l.scope.Compile)
	if !compiled.Constant {
		l.fail(e, "must be a constant, but depends on a variable or on t")
	}
	return compiled.Value
}

func (l *loader) positive(e entry) float64 {
	x := l.number(e)
	if x <= 0 {
		l.fail(e, "must be positive, not %g", x)
	}
	return x
}

// count returns a whole number within the limits, which may be written like 1e6.
func (l *loader) count(e entry, least, most int) int {
	switch x := l.number(e); {
	case x > float64(most):
		l.fail(e, "%.10g exceeds the limit of %d", x, most)
	case x < float64(least) || x != math.Trunc(x):
		l.fail(e, "must be a whole number of at least %d, not %g", least, x)
	default:
		return int(x)
	}
	return least
}

// list returns the items of a list that has one for each variable.
func (l *loader) list(e entry) []entry {
	items, isList := e.items()
	switch variables := strings.Join(l.Variables, ", "); {
	case !isList:
		l.fail(e, "must be a list, with one entry for each variable (%s)", variables)
	case len(items) != len(l.Variables):
		l.fail(e, "has length %d, but needs one entry for each variable (%s)", len(items), variables)
	default:
		return items
	}
	return nil
}

// perVariable reads a list of numbers, or one number that serves all variables.
func (l *loader) perVariable(e entry, read func(entry) float64) []float64 {
	if _, isList := e.value.([]any); !isList {
		return slices.Repeat([]float64{read(e)}, len(l.Variables))
	}
	values := make([]float64, len(l.Variables))
	for k, item := range l.list(e) {
		values[k] = read(item)
	}
	return values
}
