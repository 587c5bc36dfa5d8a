package expression

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"unicode/utf8"

	"fpflow/internal/textfile"
)

const (
	timeName    = "t"
	namePattern = `[\pL_][\pL\pM\p{Nd}_₀-₉]*`
	longestName = 100
)

var (
	wholeName        = regexp.MustCompile(`^` + namePattern + `$`)
	builtinConstants = map[string]float64{"pi": math.Pi, "π": math.Pi}
)

// CheckName says why name cannot be given to a variable or a parameter, if it cannot.
func CheckName(name string) error {
	switch {
	case name == timeName:
		return errors.New(`the name "t" is reserved for time`)
	case builtinConstants[name] != 0:
		return fmt.Errorf("the name %q is reserved for 3.14159…", name)
	case !wholeName.MatchString(name) || utf8.RuneCountInString(name) > longestName:
		return fmt.Errorf("%s is not a name; use up to %d letters, digits and _, with no digit first", textfile.Quote(name), longestName)
	}
	return nil
}

func (s Scope) constant(name string) (float64, bool) {
	if x, ok := s.Constants[name]; ok {
		return x, true
	}
	x, ok := builtinConstants[name]
	return x, ok
}

// isValue reports whether an expression may use name for a number.
func (s Scope) isValue(name string) bool {
	_, isConstant := s.constant(name)
	_, isDefined := s.definitions[name]
	return isConstant || isDefined || name == timeName || slices.Contains(s.Variables, name)
}

func isFunction(name string) bool {
	_, found := functions[name]
	return found
}

// ownNames returns the names that the model gives.
func (s Scope) ownNames() []string {
	return slices.Concat(s.Variables, slices.Sorted(maps.Keys(s.Constants)), slices.Sorted(maps.Keys(s.definitions)))
}

// checkNames reports the first name that is unknown, or that is a function used as a value or the reverse.
func (s Scope) checkNames(tokens []token) error {
	for _, t := range tokens {
		switch {
		case t.kind == callToken && !isFunction(t.text):
			return errorAt(t, "unknown function %s", textfile.Quote(t.text))
		case t.kind == nameToken && !s.isValue(t.text):
			return errorAt(t, "unknown name %s", textfile.Quote(t.text))
		}
	}
	return nil
}
