package model

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"fpflow/core/sde"
)

const (
	// A larger share of the start is not wrapped or cut without a warning.
	negligibleShare = 0.001
	// Solvers draw from a cut start by rejection, which gives up at half of this share.
	leastShareInside = 0.002
)

// checkStart compares the start with the boundaries. The solvers do the wrapping and cutting.
func (l *loader) checkStart(root entry) {
	section := root.get("boundaries")
	walls := make(sde.Domain, len(l.Equation.Domain))
	var cut []string
	for k, r := range l.Equation.Domain {
		e, alone := section.get(l.Variables[k]), append(make(sde.Domain, k), r)
		lower, upper := r.At(0)
		inside := shareInside(l.Start, alone)
		switch {
		case r.Has(sde.Periodic):
			if 1-inside > negligibleShare {
				l.warn(e, "%.3g%% of the start lies outside [%g, %g], and is wrapped into it", 100*(1-inside), lower, upper)
			}
			continue
		case inside == 0:
			l.fail(e, "the start lies wholly outside the bounds, %g < %s < %g; move it or them", lower, e.key, upper)
		case inside < leastShareInside:
			l.fail(e, "the start lies almost wholly outside the bounds: only %.2g%% of it has %g < %s < %g; move it or them", 100*inside, lower, e.key, upper)
		case 1-inside > negligibleShare/float64(len(walls)):
			cut = append(cut, e.key)
		}
		walls[k] = r
	}
	if len(cut) == 0 {
		return
	}
	e, names := section.get(cut[0]), strings.Join(cut, " and ")
	switch inside := shareInside(l.Start, walls); {
	case inside < leastShareInside:
		l.fail(e, "the start lies outside the bounds of %s, taken together; move it or them", names)
	case l.Samples != nil && math.Round(inside*float64(l.Samples.Len())) < fewestParticles:
		l.fail(e, "only one row of the start lies inside the bounds of %s; to start at a point, give mean and std = 0", names)
	case 1-inside > negligibleShare:
		l.warn(e, "%.3g%% of the start lies outside the bounds of %s; it is cut off, and the rest is scaled to probability 1", 100*(1-inside), names)
	}
}

// shareInside returns the probability that the start gives to the domain at time 0.
func shareInside(start sde.Start, domain sde.Domain) float64 {
	// Enough to tell negligibleShare to a tenth of itself.
	const draws = 100_000
	share := 1.0
	switch start := start.(type) {
	case sde.Ensemble:
		return shareOfPoints(start, domain)
	case sde.Uniform:
		for k, r := range domain {
			law := distuv.Uniform{Min: start.Lower[k], Max: start.Upper[k]}
			share *= shareOfLaw(law.CDF, law.Min, law.Max-law.Min, r)
		}
	case sde.Gaussian:
		if correlatedWithin(start, domain) {
			return shareOfPoints(start.Sample(draws, rand.NewPCG(1, 1)), domain)
		}
		for k, r := range domain {
			law := distuv.Normal{Mu: start.Mean[k], Sigma: math.Sqrt(start.Cov.At(k, k))}
			share *= shareOfLaw(law.CDF, law.Mu, law.Sigma, r)
		}
	}
	return share
}

// correlatedWithin reports whether any two bounded coordinates are correlated.
func correlatedWithin(g sde.Gaussian, domain sde.Domain) bool {
	for k := range domain {
		for j := range k {
			if g.Cov.At(k, j) != 0 && domain[k:k+1].Bounded() && domain[j:j+1].Bounded() {
				return true
			}
		}
	}
	return false
}

// shareOfLaw is for one coordinate. A law without spread is the point at its location.
func shareOfLaw(cdf func(float64) float64, location, spread float64, r sde.Range) float64 {
	if spread == 0 {
		return shareOfPoints(sde.Ensemble{{location}}, sde.Domain{r})
	}
	lower, upper := r.At(0)
	return cdf(upper) - cdf(lower)
}

// shareOfPoints counts a point on a bound as inside, unless that bound absorbs it.
func shareOfPoints(x sde.Ensemble, domain sde.Domain) float64 {
	outside := make([]bool, x.Len())
	for k, r := range domain {
		lower, upper := r.At(0)
		for i, at := range x[k] {
			absorbed := at == lower && r.Lower.Kind == sde.Absorbing || at == upper && r.Upper.Kind == sde.Absorbing
			outside[i] = outside[i] || at < lower || at > upper || absorbed
		}
	}
	inside := slices.DeleteFunc(outside, func(isOutside bool) bool { return isOutside })
	return float64(len(inside)) / float64(x.Len())
}
