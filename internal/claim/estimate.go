// Package claim judges a statement of the paper from repeated measurements.
package claim

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"
)

const resamples = 4000

// Estimate is a measured value with its 95% interval.
type Estimate struct {
	Value float64 `json:"value"`
	Low   float64 `json:"low"`
	High  float64 `json:"high"`

	single bool // one repetition, which says nothing of the spread
}

// Statistic reduces samples, each with one value per repetition, to a number.
type Statistic func(samples [][]float64) float64

// Exact is a value without sampling error.
func Exact(value float64) Estimate { return Estimate{Value: value, Low: value, High: value} }

// Paired bootstraps a statistic of samples whose repetitions belong together.
func Paired(statistic Statistic, samples ...[]float64) Estimate {
	for _, sample := range samples {
		if len(sample) != len(samples[0]) {
			panic("paired samples differ in their number of repetitions")
		}
	}
	return bootstrap(statistic, samples, true)
}

// Unpaired bootstraps a statistic of independent samples.
func Unpaired(statistic Statistic, samples ...[]float64) Estimate {
	return bootstrap(statistic, samples, false)
}

// bootstrap gives the percentile interval. Its seed is fixed, so a verdict depends on the data alone.
func bootstrap(statistic Statistic, samples [][]float64, paired bool) Estimate {
	estimate, drawn := Estimate{Value: statistic(samples)}, make([][]float64, len(samples))
	for i, sample := range samples {
		drawn[i] = make([]float64, len(sample))
		estimate.single = estimate.single || len(sample) < 2
	}
	rng, values := rand.New(rand.NewPCG(1, 1)), make([]float64, 0, resamples)
	var picks []int
	for range resamples {
		for i, sample := range samples {
			if i == 0 || !paired {
				picks = picks[:0]
				for range sample {
					picks = append(picks, rng.IntN(len(sample)))
				}
			}
			for j, pick := range picks {
				drawn[i][j] = sample[pick]
			}
		}
		if value := statistic(drawn); !math.IsNaN(value) {
			values = append(values, value)
		}
	}
	slices.Sort(values)
	estimate.Low, estimate.High = math.Inf(-1), math.Inf(1)
	if len(values) > 0 {
		estimate.Low, estimate.High = stat.Quantile(0.025, stat.Empirical, values, nil), stat.Quantile(0.975, stat.Empirical, values, nil)
	}
	return estimate
}

// Mean estimates a sample's mean.
func Mean(sample []float64) Estimate {
	return Paired(func(s [][]float64) float64 { return stat.Mean(s[0], nil) }, sample)
}

// Ratio estimates the ratio of the means of two paired samples.
func Ratio(a, b []float64) Estimate { return Paired(MeanRatio, a, b) }

// MeanRatio is the first sample's mean over the second's.
func MeanRatio(s [][]float64) float64 { return stat.Mean(s[0], nil) / stat.Mean(s[1], nil) }

// Spread is the largest of the samples' means over the smallest.
func Spread(s [][]float64) float64 {
	lo, hi := math.Inf(1), math.Inf(-1)
	for _, sample := range s {
		mean := stat.Mean(sample, nil)
		lo, hi = min(lo, mean), max(hi, mean)
	}
	return hi / lo
}

// Exponent returns the statistic p of the fit mean ∝ xᵖ, for one sample at each x.
func Exponent(x []float64) Statistic {
	logX, logY := make([]float64, len(x)), make([]float64, len(x))
	return func(s [][]float64) float64 {
		for i := range x {
			logX[i], logY[i] = math.Log(x[i]), math.Log(stat.Mean(s[i], nil))
		}
		_, slope := stat.LinearRegression(logX, logY, nil, false)
		return slope
	}
}
