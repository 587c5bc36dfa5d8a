package solve

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"fpflow/core/auto"
	"fpflow/core/density"
	"fpflow/core/grid"
	"fpflow/core/internal/parallel"
	"fpflow/core/metric"
	"fpflow/core/paths"
	"fpflow/core/sde"
)

const (
	mostIntervals = 100  // between frames
	gridPoints    = 2048 // quantiles that stand for a grid's law, where the check needs points
)

// recorder turns a solver's states into the rows and frames of an attempt.
type recorder struct {
	*task
	job
	result *attempt
	team   parallel.Team
	scores sde.Ensemble // scratch memory of describe
}

func (t *task) newRecorder(a *attempt, j job) *recorder {
	return &recorder{task: t, job: j, result: a, scores: make(sde.Ensemble, t.dim)}
}

// isFrame reports whether output i of 0 … last is one of the frames, which are spread evenly.
func isFrame(i, last int) bool {
	return i == 0 || int64(i)*mostIntervals/int64(last) > int64(i-1)*mostIntervals/int64(last)
}

func (t *task) frameTimes() (times []float64) {
	for i, time := range t.Times {
		if isFrame(i, len(t.Times)-1) {
			times = append(times, time)
		}
	}
	return times
}

func (r *recorder) atFrame() bool { return isFrame(len(r.result.Rows), len(r.times)-1) }

func (r *recorder) add(f Frame) {
	if r.atFrame() {
		r.result.Frames = append(r.result.Frames, f)
	}
	r.result.Rows = append(r.result.Rows, f.Row)
}

func (r *recorder) particles(time float64, x sde.Ensemble) error {
	f := r.measure(time, x)
	f.EntropyRate = r.entropyRate(time, x)
	r.add(f)
	return nil
}

func (r *recorder) paths(s paths.State) error {
	f := r.measure(s.Time, s.X)
	f.Survival = float64(s.X.Len()) / float64(s.Paths)
	switch cloud := s.X.Slice(0, min(s.X.Len(), r.entropyPaths())); {
	case f.Exits != nil: // an absorbing wall takes entropy too, which the estimate does not know
	case r.stage == solving:
		f.EntropyRate = r.entropyRate(s.Time, cloud)
	case r.Method == Best:
		r.result.clouds = append(r.result.clouds, cloud.Clone())
	}
	for k := range min(len(f.Exits), len(s.Exits)) {
		for side, count := range s.Exits[k] {
			f.Exits[k][side] = float64(count) / float64(s.Paths)
		}
	}
	for k := range f.Errors {
		f.Errors[k] = f.standardErrors(k)
	}
	r.add(f)
	return nil
}

func (r *recorder) grid(s grid.State) error {
	f := r.empty(s.Time)
	if len(s.Mass) > 0 {
		lower, upper := r.Equation.Domain.Range(0).At(s.Time)
		marginal := density.FromCells(s.Edges, s.Mass, lower, upper)
		if r.atFrame() {
			f = r.measure(s.Time, quantilePoints(marginal, gridPoints))
		}
		f.Marginals, f.Quantiles[0] = []density.Marginal{marginal}, quantiles(marginal)
		f.Cumulants[0], f.Means, f.EntropyRate = s.Cumulants, slices.Clone(s.Means), s.EntropyRate
	}
	f.Survival = s.Survival
	if f.Exits != nil {
		f.Exits[0] = [2]float64{s.ExitLower, s.ExitUpper}
	}
	r.add(f)
	return nil
}

// empty returns a frame in which nothing is defined yet.
func (r *recorder) empty(time float64) Frame {
	nan := math.NaN()
	undefined := func(count int) []float64 { return slices.Repeat([]float64{nan}, count) }
	row := Row{
		Time: time, Survival: 1, EntropyRate: nan,
		Cumulants:   slices.Repeat([]metric.Cumulants{{Mean: nan, Std: nan, Skew: nan, Kurt: nan}}, r.dim),
		Quantiles:   slices.Repeat([][]float64{undefined(len(Levels()))}, r.dim),
		Covariances: undefined(r.dim * (r.dim - 1) / 2),
		Means:       undefined(len(r.Observables)),
	}
	if r.Equation.Domain.Has(sde.Absorbing) {
		row.Exits = make([][2]float64, r.dim)
	}
	return Frame{Row: row}
}

// measure describes equally likely points. It leaves out what only a frame needs, unless this is one.
func (r *recorder) measure(time float64, x sde.Ensemble) Frame {
	f := r.empty(time)
	if x.Len() == 0 {
		return f
	}
	f.Marginals = make([]density.Marginal, r.dim)
	r.team.Run(r.Workers, r.dim, func(_, k int) {
		lower, upper := r.Equation.Domain.Range(k).At(time)
		f.Marginals[k] = density.FromPoints(x[k], lower, upper)
		f.Cumulants[k], f.Quantiles[k] = metric.CumulantsOf(x[k]), quantiles(f.Marginals[k])
	})
	covariance := metric.Moments(x).Cov
	for i, pair := range pairs(r.dim) {
		f.Covariances[i] = covariance.At(pair[0], pair[1])
	}
	if r.atFrame() {
		f.sample, f.Errors = r.describe(x, f), make([]metric.Cumulants, r.dim)
		if r.dim > 1 {
			f.Joint = new(density.Pair(x[0], x[1], f.Marginals[0], f.Marginals[1]))
		}
	}
	var values []float64
	for i, observable := range r.Observables {
		values = slices.Grow(values[:0], x.Len())[:x.Len()]
		observable.Func(values, time, x)
		f.Means[i] = stat.Mean(values, nil)
		if r.atFrame() {
			f.observables = append(f.observables, describeValues(values))
		}
	}
	return f
}

// entropyPaths returns how many paths give an entropy rate. From N random points it is too high by about 1/N.
func (t *task) entropyPaths() int {
	const numbers = 1 << 16
	return max(numbers/max(2, t.dim), auto.Particles(t.dim))
}

func (t *task) entropyRate(time float64, x sde.Ensemble) float64 {
	if rate, defined := auto.EntropyRate(t.Equation, time, x); defined {
		return rate
	}
	return math.NaN()
}

func quantiles(m density.Marginal) []float64 {
	values := Levels()
	for i, p := range values {
		values[i] = m.Quantile(p)
	}
	return values
}

// quantilePoints returns n points that divide a law evenly.
func quantilePoints(m density.Marginal, n int) sde.Ensemble {
	x := sde.NewEnsemble(1, n)
	for i := range n {
		x[0][i] = m.Quantile((float64(i) + 0.5) / float64(n))
	}
	return x
}

// pairs lists the pairs of coordinates, in the order of Row.Covariances.
func pairs(dim int) (all [][2]int) {
	for j := range dim {
		for k := j + 1; k < dim; k++ {
			all = append(all, [2]int{j, k})
		}
	}
	return all
}
