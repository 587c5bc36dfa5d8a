package model

import (
	"slices"
	"strings"

	"fpflow/core/sde"
	"fpflow/internal/expression"
)

var (
	settings = []string{"variables", "calculus"}
	sections = []string{"parameters", "definitions", "drift", "noise", "boundaries", "initial", "time", "observables", "solver"}
	// fixedKeys lists the keys of the sections in which the user does not choose them.
	fixedKeys = map[string][]string{
		"initial": {"mean", "std", "covariance", "lower", "upper", "samples"},
		"time":    {"end", "every"},
		"solver":  {"method", "particles", "seed", "dt", "inducing", "placement", "length_scale", "lambda"},
	}
)

// checkKeys goes first, so that a misspelt key is reported as that and not as a missing one.
func (l *loader) checkKeys(root entry) {
	l.allowOnly(root, slices.Concat(settings, sections))
	for _, name := range sections {
		section := root.get(name)
		table, isTable := section.value.(map[string]any)
		switch {
		case section.given() && !isTable:
			l.fail(section, "must be a section: a line [%s] with its keys below it", name)
		case len(table) > MaxDefinitions:
			l.fail(section, "%d keys exceed the limit of %d", len(table), MaxDefinitions)
		case fixedKeys[name] != nil:
			l.allowOnly(section, fixedKeys[name])
		}
		// TOML puts a key under the last heading above it, however far that is.
		for _, key := range settings {
			if e := section.get(key); e.given() && !root.get(key).given() {
				l.fail(e, "%s belongs %s", key, home(key))
			}
		}
	}
}

func (l *loader) allowOnly(section entry, valid []string) {
	for _, e := range section.entries() {
		if l.err == nil && !slices.Contains(valid, e.key) {
			l.fail(e, "%s", l.keyAdvice(section, e, valid))
		}
	}
}

func (l *loader) checkName(e entry, name string) {
	if err := expression.CheckName(name); err != nil {
		l.fail(e, "%v", err)
	}
}

func (l *loader) readVariables(root entry) {
	variables := root.get("variables")
	items, _ := variables.items()
	switch {
	case len(items) == 0:
		l.fail(variables, `the file must start with a list of names, such as variables = ["x", "v"]`)
	case len(items) > MaxDimensions:
		l.fail(variables, "%d variables exceed the limit of %d", len(items), MaxDimensions)
		return
	}
	for _, item := range items {
		name := strings.TrimSpace(l.text(item))
		l.checkName(item, name)
		if slices.Contains(l.Variables, name) {
			l.fail(item, "%q is listed twice", name)
		}
		l.Variables = append(l.Variables, name)
	}
	columns := momentColumns(l.Variables)
	slices.Sort(columns)
	for i := 1; i < len(columns); i++ {
		if columns[i] == columns[i-1] {
			l.fail(variables, "two columns of moments.csv would be named %q; rename a variable", columns[i])
		}
	}
	l.scope = expression.Scope{Variables: l.Variables, Constants: map[string]float64{}}
}

func (l *loader) readObservables(root entry) {
	taken := append(momentColumns(l.Variables), l.absorptionColumns()...)
	for _, e := range root.get("observables").entries() {
		if slices.Contains(taken, e.key) {
			l.fail(e, "moments.csv has a column %q already; choose another name", e.key)
		}
		l.checkName(e, e.key)
		l.Observables = append(l.Observables, Observable{Name: e.key, Func: l.formula(e, l.scope.Compile).Eval})
	}
}

// absorptionColumns returns the names that absorbing bounds add to moments.csv.
func (l *loader) absorptionColumns() []string {
	var columns []string
	for k, r := range l.Equation.Domain {
		if r.Has(sde.Absorbing) {
			columns = append(columns, "survival", "exit_lower_"+l.Variables[k], "exit_upper_"+l.Variables[k])
		}
	}
	return columns
}

// momentColumns returns the names that moments.csv always has.
func momentColumns(variables []string) []string {
	columns := []string{"t", "entropy_rate"}
	for k, x := range variables {
		columns = append(columns, "mean_"+x, "std_"+x, "skew_"+x, "kurt_"+x)
		for _, y := range variables[k+1:] {
			columns = append(columns, "cov_"+x+"_"+y)
		}
	}
	return columns
}
