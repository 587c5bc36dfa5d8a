package cost

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distmv"

	"fpflow/core/exact"
	"fpflow/core/metric"
	"fpflow/core/montecarlo"
	"fpflow/core/sde"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// judge returns the error of the particles at output i, counted from 0.
type judge func(job *lab.Job, i int, x sde.Ensemble) (float64, error)

// byDensity judges by W1 to the finite-volume solution.
func byDensity(p problem) judge {
	truth := study.FiniteVolume(p.Equation, p.Start, p.times()[1:])
	return func(job *lab.Job, i int, x sde.Ensemble) (float64, error) {
		densities, err := truth(job)
		if err != nil {
			return 0, err
		}
		return metric.W1Density(x[0], densities[i].Edges, densities[i].Mass), nil
	}
}

// moments holds the mean and the standard deviation of each coordinate, at each output time.
type moments [outputs][]metric.Cumulants

// byMoments judges by the mean absolute error of those, in units of the standard deviation.
func byMoments(compute func(*lab.Job) (*moments, error)) judge {
	truth := study.Shared(compute)
	return func(job *lab.Job, i int, x sde.Ensemble) (sum float64, err error) {
		all, err := truth(job)
		for k := 0; err == nil && k < x.Dim(); k++ {
			got, want := metric.CumulantsOf(x[k]), all[i][k]
			sum += (math.Abs(got.Mean-want.Mean) + math.Abs(got.Std-want.Std)) / want.Std
		}
		return sum / float64(2*x.Dim()), err
	}
}

func byClosedForm(p problem, process exact.OU) judge {
	return byMoments(func(*lab.Job) (*moments, error) {
		var m moments
		for i, t := range p.times()[1:] {
			law := process.At(t)
			for k, mean := range law.Mean {
				m[i] = append(m[i], metric.Cumulants{Mean: mean, Std: math.Sqrt(law.Cov.At(k, k))})
			}
		}
		return &m, nil
	})
}

// byPaths pools batches of second-order Monte Carlo, with so many steps per output interval.
func byPaths(plan *lab.Plan, p problem, batches, steps int) judge {
	const paths = 1 << 16
	return byMoments(func(job *lab.Job) (*moments, error) {
		dim, weight := len(p.Variables), 1/float64(batches*paths)
		first, second := sde.NewEnsemble(outputs+1, dim), sde.NewEnsemble(outputs+1, dim)
		for batch := range batches {
			rng, i := plan.Stream("reference", p.Name, batch), 0
			scheme := montecarlo.Weak2{Step: p.End / outputs / float64(steps), Seed: rng.Uint64(), Antithetic: true}
			err := scheme.Integrate(job, p.Equation, mirrored(p.Start, paths, rng), p.times(), func(_ float64, x sde.Ensemble) error {
				for k, column := range x {
					first[i][k] += weight * floats.Sum(column)
					second[i][k] += weight * floats.Dot(column, column)
				}
				i++
				return nil
			})
			if err != nil {
				return nil, err
			}
		}
		var m moments
		for i := range m {
			for k, mean := range first[i+1] {
				m[i] = append(m[i], metric.Cumulants{Mean: mean, Std: math.Sqrt(second[i+1][k] - mean*mean)})
			}
		}
		return &m, nil
	})
}

// byGrid solves the Fokker–Planck equation of a planar system with additive noise, by
// fourth-order differences on side × side points within ±reach. Sampling could not match
// it: the limit cycle would need 10⁹ paths.
func byGrid(p problem, side int, reach ...float64) judge {
	return byMoments(func(job *lab.Job) (*moments, error) {
		points, drift, density := sde.NewEnsemble(2, side*side), sde.NewEnsemble(2, side*side), make([]float64, side*side)
		strides, spacing := [2]int{side, 1}, [2]float64{2 * reach[0] / float64(side-1), 2 * reach[1] / float64(side-1)}
		start, _ := distmv.NewNormal(p.Start.Mean, p.Start.Cov, nil) // it is not singular
		for i := range density {
			points[0][i], points[1][i] = float64(i/side)*spacing[0]-reach[0], float64(i%side)*spacing[1]-reach[1]
			density[i] = start.Prob([]float64{points[0][i], points[1][i]})
		}
		p.Equation.Drift(drift, 0, points)
		var diffusion [2]float64 // D/2, and like the drift in units of 12 spacings
		for _, term := range p.Equation.Noise {
			diffusion[term.Row] = term.Value * term.Value / (24 * spacing[term.Row] * spacing[term.Row])
		}
		fastest := 0.0
		for k, f := range drift {
			floats.Scale(1/(12*spacing[k]), f)
			fastest += 17*floats.Norm(f, math.Inf(1)) + 64*diffusion[k]
		}
		// advance sets dst = density + h·Lq, with a border of two points left as it is.
		advance := func(dst, q []float64, h float64) {
			copy(dst, density)
			for k, s := range strides {
				f, d := drift[k], diffusion[k]
				for row := 2; row < side-2; row++ {
					for i := row*side + 2; i < (row+1)*side-2; i++ {
						dst[i] += h * (f[i+2*s]*q[i+2*s] - f[i-2*s]*q[i-2*s] - 8*(f[i+s]*q[i+s]-f[i-s]*q[i-s]) +
							d*(16*(q[i+s]+q[i-s])-q[i+2*s]-q[i-2*s]-30*q[i]))
					}
				}
			}
		}
		var m moments
		steps, a, b := math.Ceil(p.End/outputs*fastest/2.5), slices.Clone(density), slices.Clone(density)
		for i, h := 0, p.End/outputs/steps; i < outputs && job.Err() == nil; i++ {
			for range int(steps) { // exp(hL) to fourth order, by Horner's rule
				advance(a, density, h/4)
				advance(b, a, h/3)
				advance(a, b, h/2)
				advance(b, a, h)
				density, b = b, density
			}
			for _, coordinate := range points {
				mean, std := stat.PopMeanStdDev(coordinate, density)
				m[i] = append(m[i], metric.Cumulants{Mean: mean, Std: std})
			}
		}
		return &m, job.Err()
	})
}
