package expression

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"fpflow/internal/textfile"
)

// The rules for names that the model does not have.

var (
	differentialPattern = regexp.MustCompile(`^(dt|d[WBZw](_?t|_?\d+|[₀-₉]+|_.|[xyzv])?)$`)
	randomNumbers       = []string{"randn", "rand", "rnorm", "random", "normal", "normrnd", "noise"}
	whiteNoises         = []string{"xi", "eta", "zeta", "W"} // when written as a function of t
	derivativePattern   = regexp.MustCompile(`^(?:d(.+?)(?:_?dt)?|(.+?)_?d?dot)$`)
	fortranNumber       = regexp.MustCompile(`^[\d.]+[dD][-+]?\d`)

	// otherNames has what other languages call our functions.
	otherNames = map[string]string{
		"arcsin": "asin", "arccos": "acos", "arctan": "atan", "arctg": "atan", "arctan2": "atan2",
		"arcsinh": "asinh", "arccosh": "acosh", "arctanh": "atanh", "arsinh": "asinh", "arcosh": "acosh", "artanh": "atanh",
		"sine": "sin", "cosine": "cos", "tg": "tan", "ctg": "cot", "cotan": "cot", "cosec": "csc", "cosech": "csch",
		"sgn": "sign", "signum": "sign", "fabs": "abs", "absolute": "abs", "power": "pow", "ceiling": "ceil",
		"maximum": "max", "minimum": "min", "fmax": "max", "fmin": "min", "pmax": "max", "pmin": "min",
	}
	// formulas has the functions of a, b and c that are easily written out.
	formulas = map[string]string{
		"heaviside": "(a > 0)", "relu": "max(a, 0)", "square": "(a^2)", "exp2": "(2^a)",
		"sigmoid": "(1/(1 + exp(-a)))", "expit": "(1/(1 + exp(-a)))",
		"where": "(a ? b : c)", "ifelse": "(a ? b : c)", "clip": "min(max(a, b), c)", "clamp": "min(max(a, b), c)",
	}
	formulaArgument = regexp.MustCompile(`\b[abc]\b`)
)

// differential is for an equation copied whole, as in -k*x*dt + s*dW.
func (d draft) differential(i int) *slip {
	name := d.at(i).text
	switch {
	case d.at(i).kind == numberToken && fortranNumber.MatchString(d.text[d.at(i).offset:]):
		return advise("a d follows the number; an exponent is written like 1e-3, and a product needs *")
	case !d.isUnknown(i) || d.is(i-1, "/"):
		return nil
	case differentialPattern.MatchString(name):
		s := advise("unknown name %q; leave out dt and dW: the factor of dt goes under [drift], and the amplitude of dW under [noise]", name)
		if d.isValue("d") && d.isValue(name[1:]) {
			s.advice += fmt.Sprintf("; if it is a product, write d*%s", name[1:])
		}
		return s
	case d.is(i+1, "(") && d.is(i, randomNumbers...), d.span(i+1, i+3) == "(t)" && slices.Contains(whiteNoises, skeleton(name)):
		return advise("unknown function %q; leave out a random term, and put its amplitude under [noise]", name)
	}
	return nil
}

func (d draft) unknownName(i int) *slip {
	if d.at(i).kind != nameToken || !d.isUnknown(i) {
		return nil
	}
	name, known := d.at(i).text, d.ownNames()
	unknown := "unknown name " + textfile.Quote(name)
	if meant, ok := only(known, func(other string) bool { return skeleton(other) == skeleton(name) }); ok {
		return d.mend(advise("%s%s; the file spells it %s%s", unknown, codePoint(name), meant, codePoint(meant)), i, i, meant)
	}
	stem, isOfTime := strings.CutSuffix(name, "_t")
	derivative := derivativePattern.FindStringSubmatch(name)
	switch lower := strings.ToLower(name); {
	case isOfTime && slices.Contains(d.Variables, stem):
		return d.mend(advise("%s; a variable goes by its name alone", unknown), i, i, stem)
	case derivative != nil && slices.Contains(d.Variables, derivative[1]+derivative[2]) && (!d.isValue("d") || d.is(i+2, "dt")):
		return advise("%s; if it is a derivative, write it out or make it a variable of its own, and otherwise define it under [parameters]", unknown)
	case name == "time":
		return d.mend(advise("%s; time is t", unknown), i, i, timeName)
	case lower == "pi":
		return d.mend(advise("%s; 3.14159… is pi", unknown), i, i, "pi")
	case name == "e":
		return advise("%s; Euler's number is exp(1), and anything else is defined under [parameters]", unknown)
	case lower == "inf" || lower == "nan":
		return advise("%s; every value must be a finite number", unknown)
	}
	if meant, ok := only(known, func(other string) bool { return isTypo(name, other) }); ok {
		return advise("%s; did you mean %q?", unknown, meant)
	}
	if s := d.gluedNames(i); s != nil {
		return s
	}
	return advise("%s; define %s under [parameters], or use one of the model's names: %s",
		unknown, strings.Trim(textfile.Quote(name), `"`), list(known))
}

// codePoint shows the first letter beyond ASCII, which may look just like another.
func codePoint(name string) string {
	for _, r := range name {
		if r > unicode.MaxASCII {
			return fmt.Sprintf(" (%U)", r)
		}
	}
	return ""
}

// unknownFunction guesses no name that merely looks alike: sinc is not sinh, nor is erfi erf.
func (d draft) unknownFunction(i int) *slip {
	if d.at(i).kind != callToken || !d.isUnknown(i) {
		return nil
	}
	name, all := strings.ToLower(d.at(i).text), slices.Sorted(maps.Keys(functions))
	unknown := "unknown function " + textfile.Quote(d.at(i).text)
	if ours, ok := only(all, func(f string) bool { return f == name || f == otherNames[name] }); ok {
		return d.mend(advise("%s; here it is called %s", unknown, ours), i, i, ours)
	}
	if formula := formulas[name]; formula != "" {
		return d.writeOut(advise("%s; write it out as %s", unknown, formula), i, formula)
	}
	if name == "sqr" {
		return advise(`%s; did you mean "sqrt"? For a square, write ^2`, unknown)
	}
	if meant, ok := only(all, func(f string) bool { return isSwap(name, f) }); ok {
		return advise("%s; did you mean %q?", unknown, meant)
	}
	if s := d.gluedNames(i); s != nil {
		return s
	}
	return advise("%s; write it out with these: %s", unknown, strings.Join(all, " "))
}

// writeOut replaces the call at i by a formula, if it has as many arguments as that.
func (d draft) writeOut(s *slip, i int, formula string) *slip {
	var arguments []string
	last := i + 1
	for d.is(last, "(", ",") {
		next := d.find(last, 1, ",")
		arguments, last = append(arguments, d.grouped(last+1, next-1)), next
	}
	index := func(letter string) int { return int(letter[0] - 'a') }
	if !d.is(last, ")") || len(arguments) != 1+index(slices.Max(formulaArgument.FindAllString(formula, -1))) {
		return s
	}
	return d.mend(s, i, last, formulaArgument.ReplaceAllStringFunc(formula, func(letter string) string { return arguments[index(letter)] }))
}
