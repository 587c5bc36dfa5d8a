package model

import "fpflow/core/sde"

func (l *loader) readDrift(root entry) {
	section := root.get("drift")
	l.allowOnly(section, l.Variables)
	components := make([]sde.Scalar, len(l.Variables))
	for k, name := range l.Variables {
		e := section.get(name)
		if !e.given() {
			l.fail(e, "the variable has no drift; if it is zero, write %s = 0 under [drift]", name)
		}
		formula := l.dynamicFormula(e, l.scope.Compile)
		components[k] = formula.Eval
		l.DriftCost += formula.Cost
	}
	l.Equation.Drift = func(dst sde.Ensemble, t float64, x sde.Ensemble) {
		for k, component := range components {
			component(dst[k], t, x)
		}
	}
}

// readNoise numbers the Wiener processes that the rows of G share first, and then those of single variables.
func (l *loader) readNoise(root entry) {
	section := root.get("noise")
	l.allowOnly(section, l.Variables)
	sources := l.sharedSources(section)
	for k, name := range l.Variables {
		e := section.get(name)
		row, isRow := e.items()
		for j, item := range row {
			l.addNoise(item, k, j)
		}
		if e.given() && !isRow && l.addNoise(e, k, sources) {
			sources++
		}
	}
	if sources > MaxNoiseSources {
		l.fail(section, "%d Wiener processes exceed the limit of %d", sources, MaxNoiseSources)
	}
}

// sharedSources returns the length of the rows of G.
func (l *loader) sharedSources(section entry) int {
	var first entry
	sources := 0
	for _, e := range section.entries() {
		switch row, isRow := e.value.([]any); {
		case !isRow:
		case len(row) == 0:
			l.fail(e, "the row is empty; leave out a variable that has no noise")
		case len(row) > MaxNoiseSources:
			l.fail(e, "%d Wiener processes exceed the limit of %d", len(row), MaxNoiseSources)
		case sources == 0:
			first, sources = e, len(row)
		case len(row) != sources:
			l.fail(e, "has length %d, but %s has length %d; every row needs one entry for each Wiener process", len(row), first.label, sources)
		}
	}
	return sources
}

// addNoise adds an entry to G and reports true, unless the entry is zero.
func (l *loader) addNoise(e entry, row, source int) bool {
	amplitude := l.dynamicFormula(e, l.scope.CompileNoise)
	term := sde.Term{Row: row, Source: source, Value: amplitude.Value}
	if !amplitude.Constant {
		term.Func = amplitude.Eval
		l.NoiseCost += amplitude.Cost
	} else if amplitude.Value == 0 {
		return false
	}
	l.Equation.Noise = append(l.Equation.Noise, term)
	return true
}

func (l *loader) readCalculus(root entry) {
	if l.choice(root.get("calculus"), "ito", "itô", "stratonovich") == "stratonovich" {
		l.Equation = sde.FromStratonovich(l.Equation)
		l.DriftCost += correctionCost(l.Equation.Noise, l.NoiseCost)
	}
}

// correctionCost estimates the work that Stratonovich's reading adds to the drift. For each
// term it evaluates that term, moves a stencil, and evaluates the term's column of G twice.
func correctionCost(noise sde.Noise, noiseCost float64) float64 {
	const stencilCost = 3
	if noise.Constant() {
		return 0
	}
	terms := float64(len(noise))
	return noiseCost + terms*(stencilCost+2*noiseCost/float64(noise.Sources()))
}

func (l *loader) readTime(root entry) {
	const defaultIntervals = 100
	section := root.get("time")
	end := l.positive(section.get("end"))
	every := end / defaultIntervals
	if e := section.get("every"); e.given() {
		const rounding = 1e-9
		if every = l.positive(e); every > end*(1+rounding) {
			l.warn(e, "%g is beyond the end, %g, so only the start and the end are written; it is the time between rows, and not their number", every, end)
		}
	}
	if rows := end/every + 1; !(rows <= MaxOutputRows) {
		l.fail(section.get("every"), "%.7g output rows exceed the limit of %d; use a wider spacing", rows, MaxOutputRows)
	}
	if l.err == nil {
		l.Times = sde.Times(end, every)
	}
}

func (l *loader) end() float64 { return l.Times[len(l.Times)-1] }
