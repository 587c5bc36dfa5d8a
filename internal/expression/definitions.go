package expression

import "fmt"

// Define lets later expressions use name for source, as if it stood there in parentheses.
// The definitions that source uses must have been made already.
func (s *Scope) Define(name, source string) (Expression, error) {
	compiled, err := s.Compile(source)
	if err != nil {
		return Expression{}, err
	}
	if s.definitions == nil {
		s.definitions = map[string]tree{}
	}
	s.definitions[name] = compiled.tree
	return compiled, nil
}

// definition compiles a definition where it is first used, and shares the result with later uses.
func (c *compiler) definition(name string) (value, error) {
	if v, done := c.defined[name]; done {
		return v, nil
	}
	user := c.tree
	c.tree = c.scope.definitions[name]
	v, err := c.compile(c.tree.root)
	c.tree = user
	if err != nil {
		return value{}, fmt.Errorf("with its definitions, %w", errTooManyTerms) // Define has found any other fault
	}
	c.defined[name] = v
	return v, nil
}
