package paths

import (
	"fmt"
	"math"
	"slices"

	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

// What the step may change.
const (
	probabilityTolerance = 0.003
	spreadTolerance      = 0.01  // in a mean or a standard deviation, as a share of the latter
	samplingTolerance    = 0.004 // the standard error of 62,500 paths: a heavy tail's moments are no surer
)

// The distribution function is compared between these of its quantiles, which come from so many paths.
var levels = []float64{0.002, 0.01, 0.04, 0.12, 0.25, 0.42, 0.58, 0.75, 0.88, 0.96, 0.99, 0.998}

const (
	quantilePaths = 1024
	thinnestTail  = 0.01
)

const (
	// narrowestRamp, as a share of the spread, keeps an atom that moves by a hair from counting in full.
	narrowestRamp = 0.1
	// A law narrower than pointLike times its extent is a point. It is given a spread of pointSpread times that.
	pointLike, pointSpread = 1e-8, 1e-2
)

// comparison measures the gap between the coarse and the fine law. Every statistic is a mean
// over paths, to which an absorbed path adds 0, so pairs that stay close give a small standard error.
type comparison struct {
	*system
	observables []sde.Scalar
	names       []string // of the variables, then the observables
	gap         gap
	least, most []float64 // of each coordinate so far, but for the far tails

	time     float64
	look     look
	survival float64
	living   [2][]float64    // 1 or 0 for each coarse and each fine path
	values   [2][]float64    // of the statistic in hand
	scores   [2]sde.Ensemble // the coordinates, standardised
}

func (s Solver) newComparison(sys *system, start sde.Ensemble) *comparison {
	n := start.Len()
	c := &comparison{system: sys, observables: s.Observables, names: slices.Clone(s.Names)}
	for k := len(c.names); k < sys.dim; k++ {
		c.names = append(c.names, fmt.Sprint("variable ", k+1))
	}
	for i := len(c.names) - sys.dim; i < len(s.Observables); i++ {
		c.names = append(c.names, fmt.Sprint("observable ", i+1))
	}
	for m := range 2 {
		c.living[m], c.values[m], c.scores[m] = make([]float64, n), make([]float64, n), sde.NewEnsemble(sys.dim, n)
	}
	for _, column := range start {
		c.least, c.most = append(c.least, slices.Min(column)), append(c.most, slices.Max(column))
	}
	return c
}

func (c *comparison) extents() []extent {
	extents := make([]extent, c.dim)
	for k := range extents {
		extents[k] = extent{centre: (c.least[k] + c.most[k]) / 2, width: c.most[k] - c.least[k]}
	}
	return extents
}

func (c *comparison) compare(t float64, l look, laws [2]batch) {
	c.time, c.look = t, l
	c.compareFates(laws)
	sample := laws[1].survivors(quantilePaths)
	if sample.Len() == 0 {
		return
	}
	for i, observable := range c.observables {
		c.compareObservable(c.names[c.dim+i], observable, laws, sample)
	}
	for k, sorted := range sample {
		slices.Sort(sorted)
		c.compareCoordinate(k, [2][]float64{laws[0].x[k], laws[1].x[k]}, sorted)
		for l := range k {
			for m, scores := range c.scores {
				simd.Multiply(c.values[m], scores[k], scores[l])
			}
			c.noteMoment(statistic{"correlation", c.names[l] + " and " + c.names[k]})
		}
	}
}

// note adds the difference between the means of c.values to the gap.
func (c *comparison) note(s statistic, tolerance float64) {
	simd.AddScaled(c.values[0], -1, c.values[1])
	d := simd.Summarise(c.values[0])
	c.gap.add(difference{s, c.time, d.Mean, d.Std / math.Sqrt(float64(len(c.values[0])))}, tolerance/float64(c.look))
}

// noteMoment is note for standardised values. Few survivors have a wider tolerance, as they have a larger error.
func (c *comparison) noteMoment(s statistic) {
	scatter := max(simd.Summarise(c.values[0]).Std, simd.Summarise(c.values[1]).Std)
	c.note(s, max(spreadTolerance*math.Sqrt(c.survival), samplingTolerance*scatter))
}

func (c *comparison) compareFates(laws [2]batch) {
	indicate := func(dst [2][]float64, wanted fate) {
		for m, law := range laws {
			for i, f := range law.fates {
				dst[m][i] = 0
				if f == wanted {
					dst[m][i] = 1
				}
			}
		}
	}
	indicate(c.living, alive)
	c.survival = simd.Summarise(c.living[1]).Mean
	if !c.Domain.Has(sde.Absorbing) {
		return
	}
	indicate(c.values, alive)
	c.note(statistic{"chance", "survival"}, probabilityTolerance)
	for k := range c.Domain {
		indicate(c.values, exitAt(k, lower))
		c.note(statistic{"chance of the lower exit", c.names[k]}, probabilityTolerance)
		indicate(c.values, exitAt(k, upper))
		c.note(statistic{"chance of the upper exit", c.names[k]}, probabilityTolerance)
	}
}

func (c *comparison) compareCoordinate(k int, x [2][]float64, sorted []float64) {
	quantile := func(p float64) float64 { return sorted[int(p*float64(len(sorted)))] }
	low, high := quantile(0.01), quantile(0.99)
	c.least[k], c.most[k] = min(c.least[k], low), max(c.most[k], high)
	spread, floor := (high-low)/4.65, 0.0 // as for a Gaussian
	if size := c.most[k] - c.least[k]; spread <= pointLike*size+1e-12*math.Abs(high) {
		floor = max(pointSpread*size, 1e-9*math.Abs(high))
	}
	scores := [2][]float64{c.scores[0][k], c.scores[1][k]}
	c.standardise(scores, x, floor)
	copy(c.values[0], scores[0])
	copy(c.values[1], scores[1])
	c.noteMoment(statistic{"standardised mean", c.names[k]})
	if floor > 0 {
		return
	}
	for m := range scores {
		for i, z := range scores[m] {
			c.values[m][i] = (z*z - c.living[m][i]) / 2
		}
	}
	c.noteMoment(statistic{"relative spread", c.names[k]})

	// A law of one sign may span orders of magnitude, and each of them counts.
	// Next to an edge they do not: no step resolves them all.
	relative := (sorted[0] > 0 || sorted[len(sorted)-1] < 0) && !slices.ContainsFunc(c.edges, func(e edge) bool { return e.row == k })
	for i, p := range levels[1:] {
		from, to := quantile(levels[i]), quantile(p)
		narrowest := narrowestRamp * spread
		if relative {
			narrowest = narrowestRamp * min(spread, math.Abs(from+to)/2)
		}
		c.ramp(x, (from+to)/2, math.Copysign(max(to-from, narrowest), p-0.5))
		// A thin tail has a tighter tolerance, as its sampling error is smaller.
		tail := max(simd.Summarise(c.values[1]).Mean, thinnestTail)
		c.note(statistic{"distribution function", c.names[k]}, min(probabilityTolerance, spreadTolerance*math.Sqrt(tail)))
	}
}

// ramp sets c.values to a step that is spread over a width, upwards if that is positive. Its mean is
// the tail probability averaged over the width, and it varies far less within a pair than a sharp step.
func (c *comparison) ramp(x [2][]float64, centre, width float64) {
	for m, values := range c.values {
		simd.Affine(values, x[m], centre, 1/width)
		for i, v := range values {
			values[i] = min(max(v+0.5, 0), 1)
		}
		simd.Multiply(values, values, c.living[m])
	}
}

// standardise shifts and scales x by the mean and spread of the survivors of both laws together, so
// that no outlier makes a difference large. The spread is at least floor.
func (c *comparison) standardise(dst, x [2][]float64, floor float64) {
	var count, mean, squares float64
	for m := range x {
		for i, value := range x[m] {
			if c.living[m][i] > 0 {
				count++
				mean += value
			}
		}
	}
	mean /= count
	for m := range x {
		for i, value := range x[m] {
			dst[m][i] = 0
			if c.living[m][i] > 0 {
				dst[m][i] = value - mean
				squares += (value - mean) * (value - mean)
			}
		}
	}
	for m := range dst {
		simd.Affine(dst[m], dst[m], 0, 1/max(math.Sqrt(squares/count), floor))
	}
}
