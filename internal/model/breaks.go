package model

import (
	"math/rand/v2"

	"fpflow/internal/expression"
)

// dynamic is an expression of the drift, the noise or a bound.
type dynamic struct {
	entry
	expression.Expression
}

// dynamicFormula is formula for an expression whose changes in time a solver must not miss.
func (l *loader) dynamicFormula(e entry, compile func(string) (expression.Expression, error)) expression.Expression {
	compiled := l.formula(e, compile)
	l.dynamics = append(l.dynamics, dynamic{e, compiled})
	return compiled
}

func (l *loader) findBreaks(entry) {
	finder := expression.BreakFinder{Scope: l.scope, State: l.typicalState(), Times: l.Times}
	warned := false
	for _, d := range l.dynamics {
		if complete := finder.Add(d.Expression); !complete && !warned {
			warned = true
			l.warn(d.entry, "its jumps and pulses in time could not all be listed (the limit is %d), so a solver may step over a brief one; shorten the run, or write it more simply", expression.MaxBreaks)
		}
	}
	l.Equation.Breaks = finder.Breaks()
}

// typicalState returns a point of the start, moved off zero, where a factor x would hide a pulse.
func (l *loader) typicalState() []float64 {
	const nearZero = 0.123
	state := make([]float64, len(l.Variables))
	for k, column := range l.Start.Sample(1, rand.NewPCG(1, 1)) {
		if state[k] = column[0]; state[k] == 0 {
			state[k] = nearZero / float64(k+1)
		}
	}
	return state
}
