package model

import (
	"math"
	"slices"

	"fpflow/core/sde"
	"fpflow/internal/expression"
)

var (
	boundaryKeys  = []string{"lower", "upper", "kind"}
	boundaryKinds = map[string]sde.Boundary{"reflecting": sde.Reflecting, "periodic": sde.Periodic, "absorbing": sde.Absorbing}
)

const boundaryExample = `{ lower = 0, upper = 1, kind = "reflecting" }`

func (l *loader) readBoundaries(root entry) {
	section := root.get("boundaries")
	for _, e := range section.entries() {
		if slices.Contains(boundaryKeys, e.key) && !slices.Contains(l.Variables, e.key) {
			l.fail(e, "name the variable, as in %s = %s", l.Variables[0], boundaryExample)
		}
	}
	l.allowOnly(section, l.Variables)
	domain := make(sde.Domain, len(l.Variables))
	for k, name := range l.Variables {
		if e := section.get(name); e.given() {
			domain[k] = l.variableRange(e)
			l.checkRange(e, k, domain[k])
		}
	}
	if domain.Bounded() {
		l.Equation.Domain = domain
	}
}

func (l *loader) variableRange(e entry) sde.Range {
	l.allowOnly(e, boundaryKeys)
	lower, upper, kind := e.get("lower"), e.get("upper"), e.get("kind")
	kinds, isList := kind.items()
	switch {
	case !lower.given() && !upper.given():
		l.fail(e, "needs lower, upper or both, as in %s = %s", e.key, boundaryExample)
	case !kind.given():
		l.fail(kind, `missing; give "reflecting", "periodic" or "absorbing"`)
	case !isList:
		return sde.Range{Lower: l.side(lower, kind), Upper: l.side(upper, kind)}
	case len(kinds) != 2 || !lower.given() || !upper.given():
		l.fail(kind, "a list is for two bounds, and has the kind of the lower and then that of the upper; otherwise give one word")
	default:
		return sde.Range{Lower: l.side(lower, kinds[0]), Upper: l.side(upper, kinds[1])}
	}
	return sde.Range{}
}

func (l *loader) side(bound, kind entry) sde.Side {
	if !bound.given() {
		return sde.Side{}
	}
	if isInfinity(bound.value) {
		l.fail(bound, "must be finite; leave out a side that is free")
	}
	side := sde.Side{Kind: boundaryKinds[l.choice(kind, "reflecting", "periodic", "absorbing")]}
	switch position := l.dynamicFormula(bound, l.scope.Compile); {
	case position.Constant:
		side.At = position.Value
	case position.OfTime == nil:
		l.fail(bound, "a bound may depend on t, but not on a variable")
	case side.Kind != sde.Absorbing:
		l.fail(bound, "only an absorbing bound may depend on t, and this one is %s", side.Kind)
	default:
		l.checkFinite(bound, position)
		side.At, side.Moving = position.OfTime(0), position.OfTime
	}
	return side
}

func isInfinity(value any) bool {
	return slices.Contains([]any{math.Inf(1), math.Inf(-1), "inf", "+inf", "-inf"}, value)
}

// checkFinite tries a moving bound at the output times, and on a grid in case those are few.
func (l *loader) checkFinite(bound entry, position expression.Expression) {
	const intervals = 1000
	times := slices.Clone(l.Times)
	for i := range intervals {
		times = append(times, l.end()*float64(i)/intervals)
	}
	slices.Sort(times)
	for _, t := range times {
		if x := position.OfTime(t); math.IsNaN(x) || math.IsInf(x, 0) {
			l.fail(bound, "must be finite until the end, but is %v at t = %.6g", x, t)
			return
		}
	}
}

// checkRange lets bounds cross after the start: one of them is then absorbing, and nothing survives.
func (l *loader) checkRange(e entry, k int, r sde.Range) {
	lower, upper := r.At(0)
	hasNoise := slices.ContainsFunc(l.Equation.Noise, func(term sde.Term) bool { return term.Row == k })
	switch {
	case r.Has(sde.Periodic) && r.Lower.Kind != r.Upper.Kind:
		l.fail(e, "a periodic variable needs lower and upper, both periodic, but its lower side is %s and its upper side %s", r.Lower.Kind, r.Upper.Kind)
	case lower >= upper:
		l.fail(e, "the bounds are crossed at the start: lower is %g, which is not below upper, %g", lower, upper)
	case r.Has(sde.Reflecting) && !hasNoise:
		l.fail(e, "%s has no noise, so probability would pile up on a reflecting wall; give it noise, or put a repelling force in the drift", e.key)
	}
}
