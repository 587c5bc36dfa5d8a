package expression

import "slices"

// timeline lists the subexpressions that depend on time alone, each after its operands.
// A definition that is used twice is listed once, so nesting cannot multiply the work.
type timeline []term

// term is an operation on earlier terms or, if it has no name, a number or the time itself.
type term struct {
	name     string
	f        function
	operands [3]int // zeroTerm beyond the arity of f
	number   float64
	isState  bool // whether the number stands for a variable
	isGated  bool // whether it is a condition, or a product that has one as a factor
}

// Every timeline starts with these two.
const (
	zeroTerm = iota
	timeTerm
)

func newTimeline() timeline { return timeline{zeroTerm: {}, timeTerm: {}} }

// add appends a term, and returns it as a value.
func (line *timeline) add(t term) value {
	*line = append(*line, t)
	return value{term: len(*line) - 1}
}

// apply appends f of uniform operands.
func (line *timeline) apply(name string, f function, operands ...value) value {
	result := term{name: name, f: f}
	for i, operand := range operands {
		if operand.isConstant() {
			operand = line.add(term{number: operand.d})
		}
		result.operands[i] = operand.term
	}
	left, right := (*line)[result.operands[0]].isGated, (*line)[result.operands[1]].isGated
	switch {
	case slices.Contains(conditions, name), name == "/" && left:
		result.isGated = true
	case name == "*" && (left || right):
		result.isGated, result.f = true, gatedProduct(left, right)
	}
	return line.add(result)
}

// gatedProduct is 0 while a gate is shut, whatever the other factor. Otherwise a pulse such as
// (t > 5)*exp(-(t - 5)/0.001) would be 0·∞, which is NaN, long before it begins.
func gatedProduct(left, right bool) function {
	return function{two: func(a, b float64) float64 {
		if left && a == 0 || right && b == 0 {
			return 0
		}
		return a * b
	}}
}

// evaluate writes the value of every term at time t to now.
func (line timeline) evaluate(now []float64, t float64) {
	now[timeTerm] = t
	for i := timeTerm + 1; i < len(line); i++ {
		if term := &line[i]; term.name == "" {
			now[i] = term.number
		} else {
			now[i] = term.f.at(now[term.operands[0]], now[term.operands[1]], now[term.operands[2]])
		}
	}
}

// function returns a uniform value as a function of time, which is safe for concurrent use.
func (line timeline) function(v value) func(t float64) float64 {
	const usualLength = 32 // this many terms are kept on the stack
	return func(t float64) float64 {
		now := append(make([]float64, 0, usualLength), make([]float64, len(line))...)
		line.evaluate(now, t)
		return v.at(now)
	}
}
