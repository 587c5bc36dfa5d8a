package expression

import (
	"slices"
	"strings"

	"fpflow/internal/textfile"
)

// The rules for products written without *, and for what only looks like one.

// gluedNames is for the unknown name at i, if it is made of known ones: kx, sinx, or ksin in ksin(x).
func (d draft) gluedNames(i int) *slip {
	const mostFactors = 4
	name, isCall := d.at(i).text, d.at(i).kind == callToken
	unknown := "unknown name " + textfile.Quote(name)
	if len(name) > longestName || isGreek(name) {
		return nil
	}
	for n := range len(name) {
		f, argument := name[:n], name[n:]
		if !isCall && isFunction(f) && slices.Contains(d.Variables, argument) && !slices.Contains([]string{"min", "max"}, f) {
			s := advise("%s; a function needs parentheses", unknown)
			if d.is(i+1, "^", "**", "/") {
				return s
			}
			return d.mend(s, i, i, f+"("+argument+")")
		}
	}
	splits := d.factorings(name, isCall, mostFactors)
	if len(splits) != 1 || !d.isPlausibleProduct(i, splits[0]) {
		return nil
	}
	product := strings.Join(splits[0], "*")
	switch isDivisor := d.is(i-1, "/"); {
	case d.isInExponent(i), d.followsDivision(i) && (!isDivisor || isCall || d.is(i+1, "^", "**")):
		return advise("%s; define it under [parameters], or write a product with * and parentheses", unknown)
	case isDivisor:
		product = "(" + product + ")"
	}
	return d.mend(advise("%s; if it is a product, write %s", unknown, product), i, i, product)
}

// factorings returns each way to cut name into known names. Before "(", the last may be a function.
func (d draft) factorings(name string, isCall bool, most int) (ways [][]string) {
	if d.isValue(name) || isCall && isFunction(name) {
		return [][]string{{name}}
	}
	for n := 1; n < len(name) && most > 1; n++ {
		if d.isValue(name[:n]) {
			for _, rest := range d.factorings(name[n:], isCall, most-1) {
				ways = append(ways, append([]string{name[:n]}, rest...))
			}
		}
	}
	return ways
}

// isPlausibleProduct reports whether the name at i has no other likely meaning than these factors.
func (d draft) isPlausibleProduct(i int, factors []string) bool {
	first, last := factors[0], factors[len(factors)-1]
	switch {
	case len(slices.Compact(slices.Sorted(slices.Values(factors)))) < len(factors): // xx
	case slices.ContainsFunc(d.ownNames(), func(other string) bool { return strings.EqualFold(other, d.at(i).text) }): // kt beside kT
	case slices.Contains(d.Variables, first) && last == timeName: // xt may be x at time t
	case first == "d" && slices.Contains(d.Variables, last) && d.is(i+2, "dt"): // dx/dt
	case d.is(i+1, "(") && isFunction(last):
		return first != "a" || !slices.Contains([]string{"sec", "csc", "cot", "sech", "csch", "coth"}, last) // acot is an inverse
	case d.is(i+1, "("):
		return d.isFactor(i + 1)
	default:
		return true
	}
	return false
}

// isFactor reports whether the group that opens at i is a sum such as (1 - x). After a name, anything
// else may well be an argument or an index: k(x), x(1), x(t - 1).
func (d draft) isFactor(i int) bool {
	last := d.closer(i)
	usesTime := slices.ContainsFunc(d.tokens[i:last], func(t token) bool { return t.text == timeName })
	return !usesTime && d.find(i+1, 1, "+", "-") < last && d.find(i, 1, ",") == last
}

// valueAsFunction is for a variable, parameter or definition before "(".
func (d draft) valueAsFunction(i int) *slip {
	name := d.at(i).text
	if d.at(i).kind != callToken || isFunction(name) || !d.isValue(name) {
		return nil
	}
	last := d.closer(i + 1)
	arguments := strings.Join(strings.Fields(d.span(i+2, last-1)), "")
	state := strings.Join(d.Variables, ",")
	_, isDefinition := d.definitions[name]
	isVariable := slices.Contains(d.Variables, name)
	switch {
	case isVariable && arguments == timeName,
		isDefinition && slices.Contains([]string{timeName, state, "t," + state, state + ",t"}, arguments):
		return d.mend(advise("%s is not a function; write it without (%s)", name, arguments), i+1, last, "")
	case isVariable && d.is(i+2, timeName):
		return advise("%s is not a function, and its value at another time cannot be used", name)
	case isVariable && d.at(i+2).kind == numberToken && last == i+3:
		return advise("%s has no index; call each variable by its name (%s)", name, list(d.Variables))
	case isDefinition || !d.isFactor(i+1):
		return advise("%s is not a function, and takes no argument; only if a product is meant, put * after it", name)
	case d.followsDivision(i) || d.isInExponent(i):
		return advise("%s is not a function; write a product with *, and with parentheses that show where it ends", name)
	}
	return d.mend(advise("%s is not a function; for a product write %[1]s*(…)", name), i, i, name+"*")
}

// missingOperator is for 2x and (a)(b). It leaves 1/2x and 2^k x, which have two readings.
func (d draft) missingOperator(i int) *slip {
	if !d.at(i-1).endsOperand() || !d.at(i).startsOperand() {
		return nil
	}
	s := advise("no operator between %s and %s", textfile.Quote(d.at(i-1).text), textfile.Quote(d.at(i).text))
	isPlainPower := d.at(i-1).kind == numberToken && d.is(i-2, "^", "**") && d.at(i-3).kind != numberToken // x^2 y
	switch {
	case d.at(i).kind == numberToken: // 1 000, or x² pasted as x 2
		return s
	case d.followsDivision(i - 1), d.isInExponent(i-1) && !isPlainPower:
		return advise("%s; write a product with *, and with parentheses that show where it ends", s.advice)
	}
	s.advice += "; a product needs *"
	s.mended = d.text[:d.end(i-1)] + "*" + d.text[d.at(i).offset:]
	return s
}

// followsDivision reports whether the term that token i ends has a / before it.
func (d draft) followsDivision(i int) bool {
	if d.is(i, ")") {
		i = d.find(i, -1)
	}
	for {
		i = d.find(i, -1, "/", "+", "-", ",", "?", ":")
		if isSign := d.is(i, "+", "-") && d.is(i-1, "*", "/", "^", "**"); !isSign {
			return d.is(i, "/")
		}
	}
}

// isInExponent reports whether token i is an exponent with no parentheses.
func (d draft) isInExponent(i int) bool {
	return d.is(i-1, "^", "**") || d.is(i-1, "+", "-") && d.is(i-2, "^", "**")
}
