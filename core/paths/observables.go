package paths

import (
	"math"
	"slices"

	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

// conservedSpread is the least spread of an observable, as a share of its size. A conserved one has none.
const conservedSpread = 0.03

func (c *comparison) compareObservable(name string, observable sde.Scalar, laws [2]batch, sample sde.Ensemble) {
	indicator := true
	for m, law := range laws {
		observable(c.values[m], c.time, law.x)
		indicator = indicator && !slices.ContainsFunc(c.values[m], func(v float64) bool { return v != 0 && v != 1 })
	}
	if indicator {
		for m, values := range c.values {
			simd.Multiply(values, values, c.living[m])
		}
		c.note(statistic{"mean", name}, probabilityTolerance)
		return
	}
	c.standardise(c.values, c.values, conservedSpread*size(observable, c.time, sample))
	c.noteMoment(statistic{"standardised mean", name})
}

// size returns how large an observable is when each coordinate comes from a different path,
// which breaks any conservation. It returns 0 if the observable is not defined there.
func size(observable sde.Scalar, t float64, x sde.Ensemble) float64 {
	mixed, values := make(sde.Ensemble, x.Dim()), make([]float64, x.Len())
	for k, column := range x {
		mixed[k] = slices.Concat(column[k%len(column):], column[:k%len(column)])
	}
	observable(values, t, mixed)
	for i, v := range values {
		values[i] = math.Abs(v)
	}
	slices.Sort(values)
	if median := values[len(values)/2]; finite(median) {
		return median
	}
	return 0
}
