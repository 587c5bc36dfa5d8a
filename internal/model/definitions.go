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
				l.fail(e, "a parameter cannot use the definition %q; move one of them to the other's section", name)
			}
		}
		l.scope.Constants[e.key] = l.number(e)
	})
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
