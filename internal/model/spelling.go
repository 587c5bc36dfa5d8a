package model

import (
	"slices"
	"strings"

	"fpflow/internal/expression"
)

// unifySpellings lets a name be typed in either of two encodings, such as the micro sign µ and
// the Greek μ, by giving each use the spelling of its declaration. If both are declared, they stay apart.
func (l *loader) unifySpellings(root entry) {
	declared := slices.Clone(l.Variables)
	for _, e := range slices.Concat(root.get("parameters").entries(), root.get("definitions").entries()) {
		declared = append(declared, e.key)
	}
	root.eachExpression(func(source string) string { return expression.Respell(source, declared) })
	for _, name := range byVariable {
		section := root.get(name)
		for _, e := range section.entries() {
			if twin := expression.Twin(e.key, l.Variables); !section.get(twin).given() {
				section.put(twin, e.value, e.place)
				delete(section.value.(map[string]any), e.key)
			}
		}
	}
}

// swallowed has the commands of LaTeX that start with an escape of TOML, by what TOML makes of them.
var swallowed = map[string]string{
	"\beta": `\beta`, "\x1bta": `\eta`, "\x1bpsilon": `\epsilon`, "\x1bxp": `\exp`, "\frac": `\frac`, "\nu": `\nu`,
	"\rho": `\rho`, "\right": `\right`, "\tau": `\tau`, "\theta": `\theta`, "\times": `\times`, "\tan": `\tan`,
}

// withBackslashes returns a text of the document as it was typed. TOML reads "\nu" as a new line and u.
func (l *loader) withBackslashes(text string) string {
	for read, typed := range swallowed {
		if strings.Contains(text, read) && strings.Contains(l.Source, typed) {
			text = strings.ReplaceAll(text, read, typed)
		}
	}
	return text
}
