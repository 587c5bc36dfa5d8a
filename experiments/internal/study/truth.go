package study

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"fpflow/core/exact"
	"fpflow/core/sde"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/lab"
)

// Shared returns a value that many jobs read and the first of them computes.
func Shared[T any](compute func(*lab.Job) (T, error)) func(*lab.Job) (T, error) {
	var once sync.Once
	var value T
	var err error
	return func(job *lab.Job) (T, error) {
		once.Do(func() { value, err = compute(job) })
		return value, err
	}
}

// Many is the trial of S∞ with so many paths.
func Many(paths int) Trial { return Trial{Method: Reference, N: paths} }

// Snapshots returns S∞ at each time, computed once for all jobs.
func (s System) Snapshots(paths int, times ...float64) func(*lab.Job) ([]sde.Ensemble, error) {
	return Shared(func(job *lab.Job) (clouds []sde.Ensemble, err error) {
		err = Run{job, s, Many(paths)}.Simulate(Probe{times, func(_ int, x sde.Ensemble) error {
			if x = x.Clone(); x.Dim() == 1 {
				slices.Sort(x[0]) // once, rather than in every W1
			}
			clouds = append(clouds, x)
			return nil
		}})
		return clouds, err
	})
}

// The finite-volume grid of the double-well systems. Its error in W1 is under 1e-5.
const (
	Wall  = 2.5
	Cells = 2000
)

// FiniteVolume solves a one-dimensional system at each time, once for all jobs.
func FiniteVolume(eq sde.Equation, start sde.Gaussian, times []float64) func(*lab.Job) ([]exact.Density, error) {
	return Shared(func(job *lab.Job) ([]exact.Density, error) {
		law := distuv.Normal{Mu: start.Mean[0], Sigma: math.Sqrt(start.Cov.At(0, 0))}
		densities, err := exact.FiniteVolume(job, eq, exact.Tabulate(-Wall, Wall, Cells, law.Prob), append([]float64{0}, times...))
		if err != nil {
			return nil, err
		}
		return densities[1:], nil
	})
}

// Law is a one-dimensional system's true law at one time, in two forms.
type Law struct {
	Paths   []float64     // S∞, sorted, as in the paper
	Density exact.Density // by finite volumes, which have no sampling noise
}

// Truth is that law at even times after the start.
type Truth struct {
	Paths     int
	times     []float64
	snapshots func(*lab.Job) ([]sde.Ensemble, error)
	densities func(*lab.Job) ([]exact.Density, error)
}

// mostKept limits the positions of S∞ that a Truth keeps, to 800 MB.
const mostKept = 100_000_000

// Truth prepares the law, with so many paths in S∞.
func (s System) Truth(paths int) Truth {
	count := lab.Param(s.plan, keys.Times, lab.Ours, "times at which W1 is measured", 100, 40)
	s.plan.Require(float64(paths)*float64(count) <= mostKept, "%d paths at %d times are too many to keep; their product may be up to %d", paths, count, mostKept)
	times := s.Every(s.End / float64(count))[1:]
	return Truth{paths, times, s.Snapshots(paths, times...), FiniteVolume(s.Equation, s.Start, times)}
}

// Measure compares a sorted sample with the true law. It must not keep x.
type Measure func(x []float64, truth Law, record Record)

// Probe measures a run at each time.
func (t Truth) Probe(r Run, table string, measure Measure) Probe {
	var sample sorter
	return r.Metrics(table, t.times, func(i int, x sde.Ensemble, record Record) error {
		snapshots, err := t.snapshots(r.Job)
		if err != nil {
			return err
		}
		densities, err := t.densities(r.Job)
		if err != nil {
			return err
		}
		measure(sample.sort(x[0]), Law{snapshots[i][0], densities[i]}, record)
		return nil
	})
}

// sorter sorts the same particles time after time. On the line, deterministic particles do not
// overtake each other, so their first order leaves little or nothing to sort.
type sorter struct {
	order  []int
	sorted []float64
}

// sort returns the values of x in order, in memory that the next call uses again.
func (s *sorter) sort(x []float64) []float64 {
	if s.order == nil {
		s.order, s.sorted = make([]int, len(x)), slices.Clone(x)
		floats.Argsort(s.sorted, s.order)
	}
	for rank, i := range s.order {
		s.sorted[rank] = x[i]
	}
	slices.Sort(s.sorted)
	return s.sorted
}
