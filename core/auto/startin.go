package auto

import (
	"math"
	"math/rand/v2"
	"slices"

	"fpflow/core/sde"
)

// mostOffered bounds the memory, in values, of a Gaussian start that is drawn large and then cut.
const mostOffered = 1 << 22

// StartIn is Start for any initial law, as the domain leaves it at t = 0: periodic coordinates are
// wrapped, and what lies beyond another side is cut off. It fails with sde.ErrOutside if nothing
// is left. A uniform law, and a Gaussian that is not cut, keep their mean and covariance.
func StartIn(domain sde.Domain, start sde.Start, n int, seed uint64) (sde.Ensemble, error) {
	if n < 1 {
		panic("auto: no particles")
	}
	switch law := start.(type) {
	case sde.Gaussian:
		return gaussianIn(domain, law, n, seed)
	case sde.Uniform:
		return uniformIn(domain, law, n, seed)
	case sde.Ensemble:
		return resize(domain.Confine(law.Clone(), 0), n, seed)
	}
	return domain.Sample(start, 0, n, rand.NewPCG(seed, 0))
}

// gaussianIn offers more and more even points, until n of them are inside.
func gaussianIn(domain sde.Domain, law sde.Gaussian, n int, seed uint64) (sde.Ensemble, error) {
	const mostGrowth = 16 // for a round that finds too few inside to tell their share
	for offered := n; offered == n || offered*len(law.Mean) <= mostOffered; {
		inside := domain.Confine(Start(law, offered, seed), 0)
		if inside.Len() >= n {
			return resize(inside, n, seed)
		}
		offered = int(math.Ceil(float64(offered) * min(mostGrowth, float64(n)/float64(inside.Len()))))
	}
	return domain.Sample(law, 0, n, rand.NewPCG(seed, 0))
}

// uniformIn fills the part of the box that is inside.
func uniformIn(domain sde.Domain, law sde.Uniform, n int, seed uint64) (sde.Ensemble, error) {
	midpoints := make([]float64, n)
	for i := range midpoints {
		midpoints[i] = float64(i) - float64(n-1)/2
	}
	x := standardised(midpoints, len(law.Lower), seed)
	for k, column := range x {
		r, lower, upper := domain.Range(k), law.Lower[k], law.Upper[k]
		if !r.Has(sde.Periodic) {
			least, most := r.At(0)
			lower, upper = max(lower, least), min(upper, most)
		}
		if lower > upper || lower == upper && law.Lower[k] < law.Upper[k] {
			return nil, sde.ErrOutside
		}
		mean, std := (lower+upper)/2, (upper-lower)/math.Sqrt(12)
		for i, value := range column {
			column[i] = r.Wrap(min(max(mean+std*value, lower), upper))
		}
	}
	return x, nil
}

// resize returns n points of x: as many whole copies as fit, and a random subset for the rest.
func resize(x sde.Ensemble, n int, seed uint64) (sde.Ensemble, error) {
	if x.Len() == 0 {
		return nil, sde.ErrOutside
	}
	subset := rand.New(rand.NewPCG(seed, 0)).Perm(x.Len())[:n%x.Len()]
	slices.Sort(subset)
	resized := make(sde.Ensemble, x.Dim())
	for k, column := range x {
		resized[k] = slices.Repeat(column, n/x.Len())
		for _, i := range subset {
			resized[k] = append(resized[k], column[i])
		}
	}
	return resized, nil
}
