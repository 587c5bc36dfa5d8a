package sde

import "math/rand/v2"

// Start is an initial law: a Gaussian, a Uniform, or an Ensemble of equally likely points.
type Start interface {
	// Sample returns n points of the law.
	Sample(n int, src rand.Source) Ensemble
}

// Uniform is the uniform law on a box. A coordinate whose two ends are equal has no spread.
type Uniform struct{ Lower, Upper []float64 }

// Sample returns n independent draws.
func (u Uniform) Sample(n int, src rand.Source) Ensemble {
	rng := rand.New(src)
	x := NewEnsemble(len(u.Lower), n)
	for i := range n {
		for k := range x {
			x[k][i] = u.Lower[k] + rng.Float64()*(u.Upper[k]-u.Lower[k])
		}
	}
	return x
}

// Sample returns as many whole copies of e as fit into n points, and draws the rest from e at random.
func (e Ensemble) Sample(n int, src rand.Source) Ensemble {
	rng := rand.New(src)
	x, copied := NewEnsemble(e.Dim(), n), n-n%e.Len()
	for i := range n {
		from := i % e.Len()
		if i >= copied {
			from = rng.IntN(e.Len())
		}
		for k := range x {
			x[k][i] = e[k][from]
		}
	}
	return x
}

// Sample returns n points of the start as the domain leaves it at time t: see Confine.
// It fails with ErrOutside if hardly any of the start lies inside.
func (d Domain) Sample(start Start, t float64, n int, src rand.Source) (Ensemble, error) {
	const (
		leastBatch = 1000
		maxBatches = 1000
	)
	x := d.Confine(start.Sample(n, src), t)
	for batch := 0; x.Len() < n; batch++ {
		if batch == maxBatches {
			return nil, ErrOutside
		}
		more := d.Confine(start.Sample(max(n, leastBatch), src), t)
		wanted := min(more.Len(), n-x.Len())
		for k := range x {
			x[k] = append(x[k], more[k][:wanted]...)
		}
	}
	return x, nil
}

// Confine wraps the periodic coordinates of x, and drops the points that lie beyond any other
// side at time t. It returns the rest, in the memory of x.
func (d Domain) Confine(x Ensemble, t float64) Ensemble {
	for k, r := range d {
		lower, upper := r.At(t)
		kept := 0
		for i := range x.Len() {
			if x[k][i] = r.Wrap(x[k][i]); x[k][i] < lower || x[k][i] > upper {
				continue
			}
			for _, column := range x {
				column[kept] = column[i]
			}
			kept++
		}
		x = x.Slice(0, kept)
	}
	return x
}
