package expression

// timeline lists the subexpressions that depend on time alone, each after its operands.
// A definition that is used twice is listed once, so nesting cannot multiply the work.
type timeline []term

// term is an operation on earlier terms or, if it has no name, a number or the time itself.
type term struct {
	name     string
	f        function
	operands [3]int // zeroTerm beyond the arity of f
	number   float64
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
	return line.add(result)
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
