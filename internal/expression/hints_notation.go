package expression

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// The rules for the notation of print, LaTeX, Python and MATLAB.

var (
	modules      = []string{"np", "numpy", "jnp", "math", "Math", "torch", "scipy", "special", "sympy", "sp"}
	comparisons  = []string{"<", "<=", ">", ">=", "==", "!="}
	superscripts = regexp.MustCompile(`^⁻?[⁰¹²³⁴-⁹]+`)

	// characterAdvice is for the characters that can mean several things, and so cannot be mended.
	characterAdvice = map[string]string{
		"=": "; give only the right-hand side, and compare with ==, <= or >=",
		"@": "; give only the right-hand side, and write out a product of matrices",
		"%": "; a remainder is mod(a, b), and a comment goes after the closing quote, behind #",
		"#": "; a comment goes after the closing quote",
		"!": "; for the opposite of a condition c, write (c) == 0",
		"'": "; write a derivative out, or make it a variable of its own",
		"∂": "; write the derivative out",
		"∇": "; write the derivative out",
		".": "; a name has no dot, and a number at most one",
	}
)

func (d draft) strayCharacter(i int) *slip {
	t := d.at(i)
	if t.kind != strayToken {
		return nil
	}
	unexpected := func(advice string) *slip { return advise("unexpected %q%s", t.text, advice) }
	power, plain := superscripts.FindString(d.text[t.offset:]), norm.NFKC.String(t.text)
	switch {
	case t.text == `\`:
		return d.latex(i)
	case t.text == "[" || t.text == "{":
		return d.bracket(i)
	case t.text == "|":
		return d.bar(i)
	case t.text == "." && d.is(i-1, modules...) && d.at(i+1).isName():
		return d.mend(unexpected("; write sin(x) for "+d.at(i-1).text+".sin(x)"), i-1, i, "")
	case t.text == "." && d.is(i+1, "*", "/", "^"):
		return d.mend(unexpected("; an operator takes no dot"), i, i, "")
	case t.text == "~" && d.is(i+1, "="):
		return d.mend(unexpected("; write != for ~="), i, i+1, "!=")
	case t.text == "!" && d.at(i-1).endsOperand():
		return unexpected("") // a factorial, or Fortran's comment
	case t.text == "&":
		return d.mend(unexpected("; write &&"), i, i, "&&")
	case t.text == "√":
		return d.mend(unexpected("; write sqrt(…)"), i, i, "sqrt")
	case t.text == "$", t.text == ";" && d.is(i+1, ""), unicode.Is(unicode.Cf, []rune(t.text)[0]):
		return d.mend(unexpected("; delete it"), i, i, "")
	case power != "":
		exponent := "^" + typography.Replace(norm.NFKC.String(power))
		return d.mend(unexpected("; write "+exponent), i, i+len([]rune(power))-1, exponent)
	case plain != t.text && len(plain) == 1 && strings.Contains("+-*/^<>?:,()", plain):
		return d.mend(unexpected("; write the plain "+plain), i, i, plain)
	}
	return unexpected(characterAdvice[t.text])
}

// latex is for the backslash at i.
func (d draft) latex(i int) *slip {
	const found = `unexpected "\"; `
	command := d.at(i + 1).text
	stem, _, _ := strings.Cut(strings.TrimPrefix(command, "var"), "_")
	switch {
	case command == "frac":
		s, top := advise(found+`write a/b for \frac{a}{b}`), d.closer(i+2)
		if bottom := d.closer(top + 1); d.is(i+2, "{") && d.is(top+1, "{") && d.is(bottom, "}") {
			return d.mend(s, i, bottom, "("+d.grouped(i+3, top-1)+"/"+d.grouped(top+2, bottom-1)+")")
		}
		return s
	case d.is(i+1, "cdot", "times"):
		return d.mend(advise(found+`write * for \%s`, command), i, i+1, "*")
	case d.is(i+1, "left", "right", ",", ";", "!"):
		return d.mend(advise(found+`delete \%s`, command), i, i+1, "")
	case isGreek(stem) || isFunction(command):
		return d.mend(advise(found+"drop the backslash"), i, i, "")
	}
	return advise(found + "an expression is plain text, and divides with /")
}

// bracket is for the [ or { at i.
func (d draft) bracket(i int) *slip {
	s, before, last := advise("unexpected %q; group with ( )", d.at(i).text), d.at(i-1), d.closer(i)
	isArgument := isFunction(strings.ToLower(before.text))
	switch {
	case !d.is(last, "]", "}"):
		return s
	case strings.HasSuffix(before.text, "_") && last == i+2:
		return d.mend(advise("unexpected %q; a subscript is part of the name", d.at(i).text), i-1, last, before.text+d.at(i+1).text)
	case d.is(i, "[") && isArgument && d.is(last+1, "{"):
		return advise(`unexpected "["; write a root as a power, such as x^(1/4)`)
	case d.is(i, "[") && !isArgument && (before.isName() || last == i+2):
		return advise("%s, and call each variable by its name (%s)", s.advice, list(d.Variables))
	}
	return d.mend(s, i, last, "("+d.span(i+1, last-1)+")")
}

// bar is for the | at i, which opens an absolute value or stands between two conditions.
func (d draft) bar(i int) *slip {
	s, next := advise(`unexpected "|"; write abs(a) for |a|, and || for "or"`), d.find(i, 1, "|")
	mayBeOr := d.at(i-1).endsOperand() && d.is(d.find(i, 1, comparisons...), comparisons...)
	switch {
	case d.is(i-1, ")") && d.is(i+1, "(") && d.is(d.find(i+1, 1, comparisons...), comparisons...):
		return d.mend(s, i, i, "||")
	case d.is(next, "|") && d.at(next-1).endsOperand() && !mayBeOr:
		return d.mend(s, i, next, "abs("+d.span(i+1, next-1)+")")
	}
	return s
}

// pythonConditional is for a if c else b.
func (d draft) pythonConditional(i int) *slip {
	if !d.is(i, "if") || !d.isUnknown(i) {
		return nil
	}
	s := advise(`unexpected "if"; a choice is written with ?: (condition ? then : otherwise)`)
	first, otherwise := d.find(i, -1, ",", ":")+1, d.find(i, 1, "else")
	if first == i || !d.is(otherwise, "else") {
		return s
	}
	return d.mend(s, first, otherwise, d.span(i+1, otherwise-1)+" ? "+d.span(first, i-1)+" : ")
}

// keyword is for the words that are operators elsewhere.
func (d draft) keyword(i int) *slip {
	word := strings.ToLower(d.at(i).text)
	isOperator := d.at(i-1).endsOperand() && (d.at(i+1).startsOperand() || d.is(i+1, "-")) && !d.isValue(d.at(i).text)
	switch {
	case isOperator && (word == "and" || word == "or"):
		symbol := map[string]string{"and": "&&", "or": "||"}[word]
		s := advise("unexpected %q; between conditions write %s", d.at(i).text, symbol)
		// In Python, c and 2 or 3 is a number, and no condition.
		right := d.tokens[i+1 : min(len(d.tokens), d.find(i, 1, "and", "or", "?", ","))]
		if slices.ContainsFunc(right, func(t token) bool { return slices.Contains(comparisons, t.text) }) {
			return d.mend(s, i, i, symbol)
		}
		return s
	case isOperator && word == "mod" && d.is(d.find(i+1, 1, ","), "", ")"):
		return advise(`unexpected "mod"; write mod(a, b) for a mod b`)
	case word == "not" && d.isUnknown(i):
		return advise(`unexpected "not"%s`, characterAdvice["!"])
	case word == "lambda" && i == 0 && d.at(1).isName() && d.is(2, ":", ","):
		return advise(`unexpected "lambda"; give only what follows the colon`)
	}
	return nil
}

// bareFunction is for sin x and sin^2(x). It leaves sin x/2 and sin^-1(x), which have two readings.
func (d draft) bareFunction(i int) *slip {
	name := d.at(i).text
	if d.at(i).kind != nameToken || !isFunction(name) || d.isValue(name) {
		return nil
	}
	s, argument, power := advise("%s is a function; write %[1]s(…)", name), i+1, ""
	if d.is(i+1, "^") && strings.HasPrefix(strings.TrimLeft(d.text[d.end(i+1):], "( "), "-1") && isFunction("a"+name) {
		return advise("%s is a function; the inverse is a%[1]s(…), and the reciprocal 1/%[1]s(…)", name)
	}
	if d.is(i+1, "^", "**") && d.at(i+2).kind == numberToken {
		argument, power = i+3, "^"+d.at(i+2).text
	}
	switch last := d.operandEnd(argument); {
	case d.is(argument, "(") && d.is(last, ")"):
		return d.mend(s, i, last, name+d.span(argument, last)+power)
	case d.at(argument).startsOperand() && d.is(last+1, "", "+", "-", ")", ","):
		return d.mend(s, i, last, name+"("+d.span(argument, last)+")"+power)
	}
	return s
}

// powerOfE is for e^x. It leaves e^-k*t, where the exponent's end is in doubt.
func (d draft) powerOfE(i int) *slip {
	if !d.is(i, "e", "E", "ℯ") || !d.isUnknown(i) || !d.is(i+1, "^", "**") {
		return nil
	}
	s, first := advise("unknown name %q; for the exponential write exp(…)", d.at(i).text), i+2
	if d.is(first, "-") {
		first++
	}
	switch last := d.operandEnd(first); {
	case d.is(i+2, "(") && d.is(last, ")") && !d.is(last+1, "^", "**"):
		return d.mend(s, i, last, "exp"+d.span(i+2, last))
	case d.at(first).startsOperand() && d.is(last+1, "", "+", "-", ")", ","):
		return d.mend(s, i, last, "exp("+d.span(i+2, last)+")")
	}
	return s
}
