package expression

import (
	"errors"
	"math"
	"slices"

	"github.com/expr-lang/expr/ast"
)

// compiler turns a tree into a program. What is constant it computes at once,
// and what depends on time alone it keeps out of the loops over particles.
type compiler struct {
	program
	scope    Scope
	tree     tree
	truncate bool // roots of negative numbers are 0
	visited  int
	defined  map[string]value // the definitions used so far
	held     []float64        // if set, the variables have these values, and the whole expression goes into the timeline
	usesTime bool
}

var errTooManyTerms = errors.New("the expression has too many terms")

func newCompiler(s Scope, t tree, truncate bool) *compiler {
	p := program{variables: len(s.Variables), timeline: newTimeline()}
	return &compiler{program: p, scope: s, tree: t, truncate: truncate, defined: map[string]value{}}
}

func (c *compiler) compile(node ast.Node) (value, error) {
	// The parser shares b between the halves of a < b < c, so nesting can double the work at every level.
	if c.visited++; c.visited > 2*MaxLength {
		return value{}, errTooManyTerms
	}
	switch node := node.(type) {
	case *ast.IdentifierNode:
		return c.leaf(c.tree.token(node))
	case *ast.UnaryNode:
		operand, err := c.compile(node.Node)
		if node.Operator == "-" {
			operand = c.scaled(operand, -1)
		}
		return operand, err
	case *ast.BinaryNode:
		if node.Operator == "&&" || node.Operator == "||" {
			return c.logical(node)
		}
		return c.operation(c.tree.token(node), node.Operator, operators[node.Operator], node.Left, node.Right)
	case *ast.CallNode:
		return c.call(c.tree.token(node), node.Arguments)
	case *ast.ConditionalNode:
		return c.conditional(node)
	}
	return value{}, errors.New("this kind of expression is not supported")
}

func (c *compiler) leaf(t token) (value, error) {
	if t.kind == numberToken {
		x, err := t.number()
		return constant(x), err
	}
	if k := slices.Index(c.scope.Variables, t.text); k >= 0 && c.held != nil {
		return c.timeline.add(term{number: c.held[k], isState: true}), nil
	} else if k >= 0 {
		return linear(column(k)), nil
	}
	if x, ok := c.scope.constant(t.text); ok {
		return constant(x), nil
	}
	if _, ok := c.scope.definitions[t.text]; ok {
		return c.definition(t.text)
	}
	c.usesTime = true
	return value{term: timeTerm}, nil
}

func (c *compiler) call(name token, arguments []ast.Node) (value, error) {
	f := functions[name.text]
	if len(arguments) < f.arity() || len(arguments) > f.arity() && !f.chains {
		return value{}, errorAt(name, "%s takes %s, not %d", name.text, [...]string{1: "1 argument", 2: "2 arguments"}[f.arity()], len(arguments))
	}
	return c.operation(name, name.text, f, arguments...)
}

// logical skips the right side where a constant on the left settles the result, as in k > 0 && log(k) > 1.
func (c *compiler) logical(node *ast.BinaryNode) (value, error) {
	f := operators[node.Operator]
	left, err := c.compile(node.Left)
	if err != nil {
		return value{}, err
	}
	if settled := f.two(left.d, math.NaN()); left.isConstant() && !math.IsNaN(settled) {
		return constant(settled), nil
	}
	right, err := c.compile(node.Right)
	if err != nil {
		return value{}, err
	}
	return c.apply(node.Operator, f, left, right), nil
}

// conditional skips the branch that a constant condition rules out, since it may be undefined.
func (c *compiler) conditional(node *ast.ConditionalNode) (value, error) {
	condition, err := c.compile(node.Cond)
	switch {
	case err != nil:
		return value{}, err
	case condition.isConstant() && condition.d != 0:
		return c.compile(node.Exp1)
	case condition.isConstant():
		return c.compile(node.Exp2)
	}
	branches, err := c.compileAll(node.Exp1, node.Exp2)
	if err != nil {
		return value{}, err
	}
	return c.apply("?", operators["?"], condition, branches[0], branches[1]), nil
}

func (c *compiler) compileAll(nodes ...ast.Node) ([]value, error) {
	values := make([]value, len(nodes))
	for i, node := range nodes {
		var err error
		if values[i], err = c.compile(node); err != nil {
			return nil, err
		}
	}
	return values, nil
}

func (c *compiler) operation(at token, name string, f function, nodes ...ast.Node) (value, error) {
	operands, err := c.compileAll(nodes...)
	if err != nil {
		return value{}, err
	}
	if name == "/" && operands[1].isConstant() && operands[1].d == 0 {
		return value{}, errorAt(at, "division by zero")
	}
	result := operands[0]
	if len(operands) == 1 {
		result = c.apply(name, f, result)
	}
	for _, operand := range operands[1:] {
		result = c.binary(name, f, result, operand)
	}
	if result.isConstant() && math.IsNaN(result.d) {
		return value{}, errorAt(at, "%q is undefined at %g", name, operands[0].d)
	}
	return result, nil
}

// binary applies f, in a cheaper form where there is one.
func (c *compiler) binary(name string, f function, p, q value) value {
	if p.isUniform() && q.isUniform() {
		return c.apply(name, f, p, q)
	}
	switch name {
	case "+":
		return c.sum(p, q)
	case "-":
		return c.sum(p, c.scaled(q, -1))
	case "*":
		return c.product(p, q)
	case "/":
		// Only a power of two has an exact reciprocal.
		if fraction, _ := math.Frexp(q.d); q.isConstant() && math.Abs(fraction) == 0.5 {
			return c.product(p, constant(1/q.d))
		}
	case "^", "**", "pow":
		const largestByMultiplication = 64
		switch n := q.d; {
		case !q.isConstant() || math.Abs(n) > largestByMultiplication:
		case n == 0.5:
			return c.apply("sqrt", functions["sqrt"], p)
		case n == math.Trunc(n) && n > 0:
			return c.power(p, int(n))
		case n == math.Trunc(n) && n < 0:
			return c.apply("/", operators["/"], constant(1), c.power(p, int(-n)))
		}
	}
	return c.apply(name, f, p, q)
}

// apply evaluates f now, once per time, or once per particle, as its operands demand.
func (c *compiler) apply(name string, f function, operands ...value) value {
	all := [3]value{constant(0), constant(0), constant(0)}
	copy(all[:], operands)
	p, q, r := all[0], all[1], all[2]
	if p.isConstant() && q.isConstant() && r.isConstant() {
		return constant(f.at(p.d, q.d, r.d))
	}
	if c.truncate && f.inNoise != nil {
		f = *f.inNoise
	}
	if p.isUniform() && q.isUniform() && r.isUniform() {
		return c.timeline.apply(name, f, operands...)
	}
	inputs := make([]column, len(operands))
	for i, operand := range operands {
		inputs[i] = c.store(operand)
	}
	c.cost += extraCost(name)
	return linear(c.emit(f.kernel(), inputs...))
}
