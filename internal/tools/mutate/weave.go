package main

import (
	"fmt"
	"go/ast"
	"path/filepath"
	"slices"
	"strings"
)

const (
	switchName     = "activeMutant"  // the variable that weave adds to a package
	switchVariable = "FPFLOW_MUTANT" // the environment variable that sets it
	switchFile     = `package %s
import ("os"; "strconv")
var ` + switchName + `, _ = strconv.Atoi(os.Getenv("` + switchVariable + `"))
`
)

// weave puts many mutants into one build, since compiling takes far longer than most tests.
// Each gets a copy of its function, and the original hands over to the copy that is switched on:
//
//	func half(x int) int { switch activeMutant { case 7: return half_mutant7(x) }; return x / 2 }
//	func half_mutant7(x int) int { return x * 2 }
func weave(mutants []*mutant) overlay {
	cases := map[*ast.FuncDecl]string{}
	copies := map[*file][]string{}
	for _, m := range mutants {
		f, name := m.function, m.function.Name
		cases[f] += fmt.Sprintf("case %d: %s; ", m.number, m.handOver())
		// The line directive makes the compiler's errors name the mutant.
		head := fmt.Sprintf("\n//line %s:1\n%s_%[1]s", m.label(), m.file.between(f.Pos(), name.End()))
		copies[m.file] = append(copies[m.file], head+m.between(name.End(), f.End()))
	}
	woven := overlay{}
	for f, added := range copies {
		text := f.text
		for _, declaration := range slices.Backward(f.syntax.Decls) {
			if function, _ := declaration.(*ast.FuncDecl); cases[function] != "" {
				at := f.positions.Offset(function.Body.Lbrace) + 1
				text = text[:at] + " switch " + switchName + " { " + cases[function] + "};" + text[at:]
			}
		}
		woven[f.path] = text + strings.Join(added, "\n")
		woven[filepath.Join(f.pkg.Dir, "active_mutant.go")] = fmt.Sprintf(switchFile, f.pkg.Name)
	}
	return woven
}

// handOver returns the statement that calls the mutant's copy of its function.
func (m *mutant) handOver() string {
	f := m.function
	call := f.Name.Name + "_" + m.label()
	if f.Recv != nil {
		call = names(f.Recv)[0] + "." + call
	}
	if f.Type.TypeParams != nil {
		call += "[" + strings.Join(names(f.Type.TypeParams), ", ") + "]"
	}
	call += "(" + strings.Join(names(f.Type.Params), ", ") + ")"
	if f.Type.Results == nil {
		return call + "; return"
	}
	return "return " + call
}

// switchable reports whether weave can take the mutant. Otherwise it needs its own build.
func (m *mutant) switchable() bool {
	f := m.function
	if !m.inBody() {
		return false
	}
	if strings.Contains(m.file.between(f.Pos(), f.End()), "recover()") {
		return false // recover does not work one call further down
	}
	return !slices.Contains(names(f.Recv), "_") && !slices.Contains(names(f.Type.Params), "_")
}

// names returns parameters as the arguments of a call, with "_" for those without a name.
func names(fields *ast.FieldList) (all []string) {
	if fields == nil {
		return nil
	}
	for _, field := range fields.List {
		if len(field.Names) == 0 {
			all = append(all, "_")
		}
		for _, name := range field.Names {
			if _, variadic := field.Type.(*ast.Ellipsis); variadic && name.Name != "_" {
				all = append(all, name.Name+"...")
			} else {
				all = append(all, name.Name)
			}
		}
	}
	return all
}
