package study

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/stat/distuv"

	"fpflow/core/exact"
	"fpflow/core/metric"
	"fpflow/core/sde"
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

// Truth is a one-dimensional system's law at some times: by S∞, as in the paper, and by finite volumes.
type Truth struct {
	times     []float64
	snapshots func(*lab.Job) ([]sde.Ensemble, error)
	densities func(*lab.Job) ([]exact.Density, error)
}

// Truth prepares the law at so many even times after the start.
func (s System) Truth(paths, count int) Truth {
	times := s.Every(s.End / float64(count))[1:]
	return Truth{times, s.Snapshots(paths, times...), FiniteVolume(s.Equation, s.Start, times)}
}

// Measure compares a sorted sample with the two forms of the truth.
type Measure func(x, many []float64, density exact.Density) []float64

// Probe records the metrics w1 and w1_exact, and those that measure adds under names.
func (t Truth) Probe(r Run, table string, measure Measure, names ...string) Probe {
	return r.Metrics(table, append([]string{"w1", "w1_exact"}, names...), t.times, func(i int, x sde.Ensemble) ([]float64, error) {
		snapshots, err := t.snapshots(r.Job)
		if err != nil {
			return nil, err
		}
		densities, err := t.densities(r.Job)
		if err != nil {
			return nil, err
		}
		sorted, many, density := slices.Sorted(slices.Values(x[0])), snapshots[i][0], densities[i]
		distances := []float64{metric.W1(sorted, many), metric.W1Density(sorted, density.Edges, density.Mass)}
		return append(distances, measure(sorted, many, density)...), nil
	})
}
