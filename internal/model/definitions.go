package model

import (
	"slices"
	"strings"

	"fpflow/internal/expression"
)

func (l *loader) readParameters(root entry) {
	section := root.get("parameters")
	for _, e := range section.entries() {
		l.checkNewName(e)
		l.scope.Constants[e.key] = 0 // known by name from here on, for suggestions
	}
	l.inOrderOfUse(section, func(e entry) {
		for _, name := range e.names() {
			if root.get("definitions").get(name).given() && !section.get(name).given() {
				l.fail(e, "a parameter cannot use the definition %q; %s belongs under [definitions]", name, e.key)
			}
		}
		value := l.formula(e, l.scope.Compile)
		if !value.Constant {
			l.fail(e, "a parameter must be a constant; %s depends on a variable or on t, so it belongs under [definitions]", e.key)
		}
		l.scope.Constants[e.key] = value.Value
	})
}

// checkUse warns of a parameter that has no effect. It is often a setting under the wrong heading.
func (l *loader) checkUse(root entry) {
	used := root.namesWithin()
	for _, e := range root.get("parameters").entries() {
		switch {
		case used[e.key]:
		case home(e.key) != "":
			l.warn(e, "this parameter is unused; as a setting, %s belongs %s", e.key, home(e.key))
		default:
			l.warn(e, "this parameter is unused, since no expression has its name")
		}
	}
}

func (l *loader) readDefinitions(root entry) {
	section := root.get("definitions")
	for _, e := range section.entries() {
		l.checkNewName(e)
		if root.get("parameters").get(e.key).given() {
			l.fail(e, "%q is a parameter already; rename one of the two", e.key)
		}
		l.scope.Constants[e.key] = 0 // for suggestions, until it is defined
	}
	l.inOrderOfUse(section, func(e entry) {
		delete(l.scope.Constants, e.key)
		defined := l.formula(e, func(source string) (expression.Expression, error) { return l.scope.Define(e.key, source) })
		if _, isText := e.value.(string); !isText {
			l.scope.Constants[e.key] = defined.Value
		}
	})
}

func (l *loader) checkNewName(e entry) {
	l.checkName(e, e.key)
	if slices.Contains(l.Variables, e.key) {
		l.fail(e, "%q is a variable already; rename one of the two", e.key)
	}
}

// inOrderOfUse reads each entry of a section after those that it uses, since TOML's keys have no order.
func (l *loader) inOrderOfUse(section entry, read func(entry)) {
	done := map[string]bool{}
	var visit func(e entry, users []string)
	visit = func(e entry, users []string) {
		if done[e.key] || l.err != nil {
			return
		}
		if start := slices.Index(users, e.key); start >= 0 {
			l.fail(e, "is defined by itself: %s → %s", strings.Join(users[start:], " → "), e.key)
			return
		}
		for _, name := range e.names() {
			if used := section.get(name); used.given() {
				visit(used, append(users, e.key))
			}
		}
		read(e)
		done[e.key] = true
	}
	for _, e := range section.entries() {
		visit(e, nil)
	}
}

// names returns the names that e uses, if it is an expression.
func (e entry) names() []string {
	source, _ := e.value.(string)
	return expression.Names(source)
}

// namesWithin returns the names that any expression within e uses.
func (e entry) namesWithin() map[string]bool {
	used := map[string]bool{}
	e.eachExpression(func(source string) string {
		for _, name := range expression.Names(source) {
			used[name] = true
		}
		return source
	})
	return used
}

// eachExpression replaces each expression within e by what visit makes of it, and returns the new value of e.
func (e entry) eachExpression(visit func(source string) string) any {
	const longestLabel = 1000 // bytes; a longer one belongs to keys nested deeper than the format allows
	words := []string{"variables", "calculus", "initial.samples", "solver.method", "solver.placement"}
	if slices.Contains(words, e.label) || len(e.label) > longestLabel {
		return e.value
	}
	switch value := e.value.(type) {
	case string:
		return visit(value)
	case []any:
		items, _ := e.items()
		for i, item := range items {
			value[i] = item.eachExpression(visit)
		}
	case map[string]any:
		for key := range value {
			value[key] = e.get(key).eachExpression(visit)
		}
	}
	return e.value
}
