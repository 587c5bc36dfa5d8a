// Package model loads the TOML file in which a user states an equation, its start and
// what to compute. docs/model-file.md describes the format.
package model

import (
	"fpflow/core/sde"
	"fpflow/internal/expression"
	"fpflow/internal/textfile"
)

// Model is a model file, checked and compiled.
type Model struct {
	Path        string
	Source      string // the file's text, as UTF-8
	Variables   []string
	Equation    sde.Equation // in Itô's sense, whichever calculus the file uses
	Start       sde.Start    // a Gaussian, a Uniform or the Samples, not yet wrapped or cut by the boundaries
	Samples     sde.Ensemble // the initial particles, if the file names some
	SamplesPath string
	Times       []float64
	Observables []Observable // in the order of the file
	Solver      Solver
	// DriftCost and NoiseCost are the work of evaluating f and G at one point, in about nanoseconds.
	DriftCost, NoiseCost float64
	// Set holds the values given on the command line, by names such as gamma, solver.seed and time.end.
	Set      map[string]any
	Warnings []string
}

// Observable is a function of time and state whose mean is wanted.
type Observable struct {
	Name string
	Func sde.Scalar
}

// Load reads the model file at path. Each of sets is NAME=VALUE, and replaces a parameter or a
// key of [solver] or [time]. Its errors are of type *textfile.Error.
func Load(path string, sets ...string) (*Model, error) {
	source, err := textfile.Read(path, MaxFileBytes)
	if err != nil {
		return nil, err
	}
	return Parse(path, source, sets...)
}

// Parse is Load for a text at hand. Path names it in errors and locates its sample file.
func Parse(path, source string, sets ...string) (*Model, error) {
	m, err := parse(path, source, sets)
	if err != nil {
		return nil, blameSets(err, path, source, sets)
	}
	return m, nil
}

func parse(path, source string, sets []string) (*Model, error) {
	root, err := parseDocument(path, source)
	if err != nil {
		return nil, err
	}
	l := loader{Model: Model{Path: path, Source: source}, root: root, sets: sets}
	for _, read := range []func(root entry){
		l.checkKeys, l.applySets, l.readVariables, l.unifySpellings, l.readParameters, l.readDefinitions,
		l.readDrift, l.readNoise, l.readCalculus, l.readTime, l.readBoundaries,
		l.readInitial, l.checkStart, l.readObservables, l.readSolver, l.recordSets, l.findBreaks,
		l.checkUse,
	} {
		if read(root); l.err != nil {
			return nil, l.err
		}
	}
	return &l.Model, nil
}

// loader fills in a Model, section by section. It keeps the first error, and its methods
// return harmless values after one, so that a section reads as a list of its rules.
type loader struct {
	Model
	root     entry
	sets     []string
	scope    expression.Scope
	dynamics []dynamic
	err      error
}
