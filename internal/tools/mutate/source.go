package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// A pkg is a package as `go list` describes it.
type pkg struct {
	ImportPath, Name, Dir     string
	Export                    string // the file of its compiled interface
	DepOnly                   bool
	GoFiles                   []string
	TestGoFiles, XTestGoFiles []string

	files []*file
}

// A file is one parsed source file.
type file struct {
	pkg       *pkg
	path      string // absolute
	name      string // from the project's root
	text      string
	syntax    *ast.File
	positions *token.File
}

func (f *file) between(from, to token.Pos) string {
	return f.text[f.positions.Offset(from):f.positions.Offset(to)]
}

// source is the code to mutate.
type source struct {
	packages []*pkg
	imports  types.Importer
}

func goCommand(ctx context.Context, args ...string) ([]byte, error) {
	var complaints bytes.Buffer
	cmd := exec.CommandContext(ctx, "go", args...)
	cmd.Stderr = &complaints
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("go %s: %w\n%s", args[0], err, &complaints)
	}
	return out, nil
}

func list(ctx context.Context, args ...string) ([]*pkg, error) {
	out, err := goCommand(ctx, append([]string{"list", "-json"}, args...)...)
	if err != nil {
		return nil, err
	}
	var packages []*pkg
	for decoder := json.NewDecoder(bytes.NewReader(out)); decoder.More(); {
		p := new(pkg)
		if err := decoder.Decode(p); err != nil {
			return nil, err
		}
		packages = append(packages, p)
	}
	return packages, nil
}

// load parses the files that this platform compiles.
func load(ctx context.Context, patterns []string) (*source, error) {
	packages, err := list(ctx, append([]string{"-deps", "-export"}, patterns...)...)
	if err != nil {
		return nil, err
	}
	root, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	s := new(source)
	compiled := map[string]string{}
	for _, p := range packages {
		compiled[p.ImportPath] = p.Export
		if p.DepOnly {
			continue
		}
		s.packages = append(s.packages, p)
		for _, name := range p.GoFiles {
			path := filepath.Join(p.Dir, name)
			text, err := os.ReadFile(path)
			if err != nil {
				return nil, err
			}
			if err := p.add(path, strings.TrimPrefix(path, root+"/"), string(text)); err != nil {
				return nil, err
			}
		}
	}
	s.imports = importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(compiled[path])
	})
	return s, nil
}

func (p *pkg) add(path, name, text string) error {
	set := token.NewFileSet()
	syntax, err := parser.ParseFile(set, name, text, parser.ParseComments)
	if err != nil {
		return err
	}
	p.files = append(p.files, &file{p, path, name, text, syntax, set.File(syntax.Pos())})
	return nil
}

// mutants lists every mutant of the code that is not generated, numbered from 1.
func (s *source) mutants() (all []*mutant) {
	for _, p := range s.packages {
		for _, f := range p.files {
			if ast.IsGenerated(f.syntax) {
				continue
			}
			for _, declaration := range f.syntax.Decls {
				function, _ := declaration.(*ast.FuncDecl)
				for node := range ast.Preorder(declaration) {
					for _, e := range f.edits(node) {
						all = append(all, &mutant{edit: e, number: len(all) + 1, file: f, function: function})
					}
				}
			}
		}
	}
	return all
}

// markInvalid finds the mutants that do not compile, such as a subtraction of strings.
func (s *source) markInvalid(mutants []*mutant) {
	together := map[*pkg][]*mutant{}
	for _, m := range mutants {
		if m.switchable() {
			together[m.file.pkg] = append(together[m.file.pkg], m)
		} else if len(s.faultyFiles(m.file.pkg, m.alone())) > 0 {
			m.fate = invalid
		}
	}
	for p, group := range together {
		faulty := s.faultyFiles(p, weave(group))
		for _, m := range group {
			if faulty[m.label()] {
				m.fate = invalid
			}
		}
	}
}

// faultyFiles checks a package's types, and returns the file names that its errors give.
func (s *source) faultyFiles(p *pkg, changed overlay) map[string]bool {
	faulty := map[string]bool{}
	set := token.NewFileSet()
	var files []*ast.File
	for _, f := range p.files {
		text, ok := changed[f.path]
		if !ok {
			text = f.text
		}
		syntax, err := parser.ParseFile(set, f.name, text, parser.SkipObjectResolution)
		if err != nil {
			faulty[f.name] = true
		}
		files = append(files, syntax)
	}
	variable, _ := parser.ParseFile(set, "", fmt.Sprintf("package %s; var %s int", p.Name, switchName), 0)
	config := types.Config{Importer: s.imports, Error: func(err error) {
		faulty[filepath.Base(set.Position(err.(types.Error).Pos).Filename)] = true
	}}
	_, _ = config.Check(p.ImportPath, set, append(files, variable), nil) // Error has seen every error
	return faulty
}
