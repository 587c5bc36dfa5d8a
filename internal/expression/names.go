package expression

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"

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

// Suggest returns advice on a word that is not among the valid ones:
// the nearest of them, and a list too unless that one is close.
func Suggest(word string, valid []string) string {
	if len(valid) == 0 {
		return "none is defined"
	}
	word = strings.ToLower(word[:min(len(word), longestName)])
	nearest, least := "", math.MaxInt
	for _, candidate := range valid {
		if distance := levenshtein.ComputeDistance(word, strings.ToLower(candidate)); distance < least {
			nearest, least = candidate, distance
		}
	}
	if 2*least <= utf8.RuneCountInString(word) {
		return fmt.Sprintf("did you mean %q?", nearest)
	}
	const longestList = 20
	if len(valid) > longestList {
		valid = append(valid[:longestList:longestList], "…")
	}
	return fmt.Sprintf("the nearest is %q, out of %s", nearest, strings.Join(valid, ", "))
}

func (s Scope) constant(name string) (float64, bool) {
	if x, ok := s.Constants[name]; ok {
		return x, true
	}
	x, ok := builtinConstants[name]
	return x, ok
}

// checkNames reports the first name that is unknown, or that is a function used as a value or the reverse.
func (s Scope) checkNames(tokens []token) error {
	for _, t := range tokens {
		_, isFunction := functions[t.text]
		_, isConstant := s.constant(t.text)
		_, isDefined := s.definitions[t.text]
		isValue := isConstant || isDefined || t.text == timeName || slices.Contains(s.Variables, t.text)
		switch {
		case t.kind == callToken && !isFunction && isValue:
			return errorAt(t, "%s is not a function; for a product write %[1]s*(…)", t.text)
		case t.kind == callToken && !isFunction:
			return errorAt(t, "unknown function %s; %s", textfile.Quote(t.text), Suggest(t.text, slices.Sorted(maps.Keys(functions))))
		case t.kind != nameToken || isValue:
		case isFunction:
			return errorAt(t, "%s is a function; write %[1]s(…)", t.text)
		case t.text == "e":
			return errorAt(t, `unknown name "e"; for the exponential write exp(…)`)
		default:
			known := slices.Concat(s.Variables, slices.Sorted(maps.Keys(s.Constants)), slices.Sorted(maps.Keys(s.definitions)), []string{timeName, "pi"})
			return errorAt(t, "unknown name %s; %s", textfile.Quote(t.text), Suggest(t.text, known))
		}
	}
	return nil
}
