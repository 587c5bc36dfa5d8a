package main

import (
	"go/ast"
	"go/constant"
	"go/token"
	"strconv"
	"strings"
)

// swaps lists what each operator or keyword is changed to, one mutant for each entry.
var swaps = map[token.Token][]token.Token{
	token.ADD: {token.SUB},
	token.SUB: {token.ADD},
	token.MUL: {token.QUO},
	token.QUO: {token.MUL},
	token.REM: {token.MUL},

	token.AND:     {token.OR},
	token.OR:      {token.AND},
	token.XOR:     {token.AND},
	token.AND_NOT: {token.AND},
	token.SHL:     {token.SHR},
	token.SHR:     {token.SHL},

	// A comparison has its boundary moved, and is negated.
	token.LSS: {token.LEQ, token.GEQ},
	token.LEQ: {token.LSS, token.GTR},
	token.GTR: {token.GEQ, token.LEQ},
	token.GEQ: {token.GTR, token.LSS},
	token.EQL: {token.NEQ},
	token.NEQ: {token.EQL},

	token.LAND: {token.LOR},
	token.LOR:  {token.LAND},

	token.INC:        {token.DEC},
	token.DEC:        {token.INC},
	token.ADD_ASSIGN: {token.SUB_ASSIGN, token.ASSIGN},
	token.SUB_ASSIGN: {token.ADD_ASSIGN, token.ASSIGN},
	token.MUL_ASSIGN: {token.QUO_ASSIGN, token.ASSIGN},
	token.QUO_ASSIGN: {token.MUL_ASSIGN, token.ASSIGN},

	token.BREAK:    {token.CONTINUE},
	token.CONTINUE: {token.BREAK},
}

// An edit replaces the text between two positions.
type edit struct {
	from, to token.Pos
	text     string
	what     string // for the report
}

// edits returns the faults that can be planted in a node itself, leaving its children aside.
func (f *file) edits(node ast.Node) []edit {
	switch n := node.(type) {
	case *ast.BinaryExpr:
		return swap(n.OpPos, n.Op)
	case *ast.AssignStmt:
		return swap(n.TokPos, n.Tok)
	case *ast.IncDecStmt:
		return swap(n.TokPos, n.Tok)
	case *ast.BranchStmt:
		return swap(n.TokPos, n.Tok)
	case *ast.UnaryExpr:
		if n.Op == token.SUB || n.Op == token.NOT {
			return []edit{{n.OpPos, n.OpPos + 1, " ", "drop " + n.Op.String()}}
		}
	case *ast.BasicLit:
		return addOne(n)
	case *ast.IfStmt:
		return f.negate(n.Cond)
	case *ast.BlockStmt:
		return f.drop(n.List)
	case *ast.CaseClause:
		return f.drop(n.Body)
	case *ast.CommClause:
		return f.drop(n.Body)
	}
	return nil
}

func swap(at token.Pos, old token.Token) (edits []edit) {
	end := at + token.Pos(len(old.String()))
	for _, other := range swaps[old] {
		// The spaces keep a+-b from becoming a--b.
		edits = append(edits, edit{at, end, " " + other.String() + " ", old.String() + " to " + other.String()})
	}
	return edits
}

// addOne raises a number by one. A floating-point number stays one.
func addOne(n *ast.BasicLit) []edit {
	if n.Kind != token.INT && n.Kind != token.FLOAT {
		return nil
	}
	value := constant.BinaryOp(constant.MakeFromLiteral(n.Value, n.Kind, 0), token.ADD, constant.MakeInt64(1))
	text := value.ExactString()
	if n.Kind == token.FLOAT {
		x, _ := constant.Float64Val(value)
		text = strconv.FormatFloat(x, 'g', -1, 64)
		if !strings.ContainsAny(text, ".e") {
			text += ".0"
		}
	}
	return []edit{{n.Pos(), n.End(), text, n.Value + " to " + text}}
}

// negate inverts the condition of an if, unless another edit does just that.
func (f *file) negate(condition ast.Expr) []edit {
	switch c := condition.(type) {
	case *ast.UnaryExpr:
		return nil
	case *ast.BinaryExpr:
		if c.Op != token.LAND && c.Op != token.LOR {
			return nil
		}
	}
	from, to := condition.Pos(), condition.End()
	return []edit{{from, to, "!(" + f.between(from, to) + ")", "negate"}}
}

// drop disables each call and assignment. The text stays, so that its variables are still used.
func (f *file) drop(statements []ast.Stmt) (edits []edit) {
	for _, statement := range statements {
		switch s := statement.(type) {
		case *ast.ExprStmt, *ast.IncDecStmt:
		case *ast.AssignStmt:
			if s.Tok == token.DEFINE {
				continue
			}
		default:
			continue
		}
		from, to := statement.Pos(), statement.End()
		edits = append(edits, edit{from, to, "if false { " + f.between(from, to) + " }", "drop statement"})
	}
	return edits
}
