package main

import (
	"fmt"
	"go/ast"
	"go/token"
	"slices"
)

type fate int

const (
	survived  fate = iota
	unreached      // no test runs the changed code, so it survives too
	failed         // a test failed or crashed
	runaway        // a test passed its limit of processor time
	invalid        // it does not compile, and is not counted
)

// A mutant is the code with one edit.
type mutant struct {
	edit
	number   int
	file     *file
	function *ast.FuncDecl // nil outside a function
	fate     fate
}

func (m *mutant) position() token.Position { return m.file.positions.Position(m.from) }
func (m *mutant) place() string            { return fmt.Sprintf("%s:%d", m.file.name, m.position().Line) }
func (m *mutant) label() string            { return fmt.Sprint("mutant", m.number) }

func (m *mutant) inBody() bool {
	return m.function != nil && m.function.Body != nil && m.from > m.function.Body.Pos()
}

// scope returns the innermost braces or case around a mutant in a function's body.
// A test that runs nothing in them cannot notice it.
func (m *mutant) scope() block {
	var from, to token.Pos
	for node := range ast.Preorder(m.function) {
		inside := node.Pos() < m.from && m.to <= node.End()
		switch n := node.(type) {
		case *ast.BlockStmt:
			if inside && !holdsCases(n) {
				from, to = n.Pos(), n.End()
			}
		case *ast.CaseClause:
			if inside && n.Colon < m.from {
				from, to = n.Colon, n.End()
			}
		}
	}
	return block{m.file.positions.Position(from), m.file.positions.Position(to)}
}

// holdsCases tells the braces of a switch, whose conditions run even if none of its cases does.
func holdsCases(braces *ast.BlockStmt) bool {
	return slices.ContainsFunc(braces.List, func(s ast.Stmt) bool {
		_, isCase := s.(*ast.CaseClause)
		return isCase
	})
}

// between returns a stretch of the source that holds the edit, with the edit made.
func (m *mutant) between(from, to token.Pos) string {
	return m.file.between(from, m.from) + m.text + m.file.between(m.to, to)
}

// An overlay maps paths to the texts that the compiler reads in their place.
type overlay map[string]string

// alone returns the code with just this mutant.
func (m *mutant) alone() overlay {
	return overlay{m.file.path: m.between(m.file.syntax.FileStart, m.file.syntax.FileEnd)}
}
