// Package expression compiles formulas in a model's variables, its parameters and time
// into functions over columns of particles. Parsing is left to expr-lang. Evaluation is
// not, because a virtual machine run once per particle would cost more than the solver.
package expression

import (
	"errors"
	"fmt"
	"math"

	"fpflow/core/sde"
)

// The limits of one expression.
const (
	MaxLength = 10_000 // bytes
	MaxDepth  = 100    // nested parentheses
)

// Scope holds the names that an expression may use, besides t and pi.
type Scope struct {
	Variables []string // in the order of the ensemble's columns
	Constants map[string]float64

	definitions map[string]tree
}

// Expression is a compiled formula.
type Expression struct {
	Eval     sde.Scalar // safe for concurrent use; allocates nothing
	Constant bool       // whether it depends on neither time nor state
	Value    float64    // the finite value, if Constant
	// OfTime is the same function, if it does not depend on the state, and otherwise nil.
	OfTime func(t float64) float64
	// Cost is the work of Eval for one particle, in about nanoseconds.
	Cost float64

	tree     tree
	usesTime bool
}

// Number returns the expression with a constant value.
func Number(x float64) Expression {
	eval := func(dst []float64, _ float64, _ sde.Ensemble) { fill(dst, x) }
	return Expression{Eval: eval, Constant: true, Value: x, OfTime: func(float64) float64 { return x }}
}

// Compile translates source. Outside its domain a function gives NaN.
func (s Scope) Compile(source string) (Expression, error) { return s.compile(source, false) }

// CompileNoise is Compile for a noise amplitude, in which a square root or fractional power
// of a negative number is 0: a discrete path may step just outside the domain that the exact
// one never leaves. Constants are exempt, as a negative one is a mistake in the model.
func (s Scope) CompileNoise(source string) (Expression, error) { return s.compile(source, true) }

func (s Scope) compile(source string, truncate bool) (Expression, error) {
	e, err := s.translate(source, truncate)
	if err != nil {
		return Expression{}, s.explain(source, err)
	}
	return e, nil
}

func (s Scope) translate(source string, truncate bool) (Expression, error) {
	tree, err := parse(source)
	if err != nil {
		return Expression{}, err
	}
	if err := s.checkNames(tree.tokens); err != nil {
		return Expression{}, err
	}
	c := newCompiler(s, tree, truncate)
	result, err := c.compile(tree.root)
	var e Expression
	switch {
	case err != nil:
		return Expression{}, err
	case !result.isUniform():
		e = Expression{Eval: c.finish(result)}
	case !result.isConstant():
		e = Expression{Eval: c.finish(result), OfTime: c.timeline.function(result)}
	case math.IsInf(result.d, 0):
		return Expression{}, errors.New("the value is infinite")
	default:
		e = Number(result.d)
	}
	e.tree, e.usesTime, e.Cost = tree, c.usesTime, c.cost
	return e, nil
}

// Names returns the names that source uses as values.
func Names(source string) []string {
	tokens, _ := scan(source) // Compile reports any fault
	var names []string
	for _, token := range tokens {
		if token.kind == nameToken {
			names = append(names, token.text)
		}
	}
	return names
}

func errorAt(t token, format string, args ...any) error {
	return fmt.Errorf("at character %d: %s", t.position, fmt.Sprintf(format, args...))
}
