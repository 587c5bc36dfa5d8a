package study

import (
	"cmp"
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fpflow/core/exact"
	"fpflow/core/metric"
	"fpflow/core/sde"
	"fpflow/experiments/lab"
)

// CumulantNames are the columns of cumulants.csv, in the order of List.
var CumulantNames = []string{"mean", "std", "skew", "kurt"}

// List returns the four cumulants in order.
func List(c metric.Cumulants) [4]float64 { return [4]float64{c.Mean, c.Std, c.Skew, c.Kurt} }

// AddCumulants writes a row of cumulants.csv.
func AddCumulants(job *lab.Job, method, variable string, t float64, c metric.Cumulants) {
	job.Table("cumulants", append([]string{"method", "variable", "t"}, CumulantNames...)...).Add(method, variable, t, c.Mean, c.Std, c.Skew, c.Kurt)
}

// Cumulants records each variable's cumulants over time.
func (r Run) Cumulants() Probe {
	times := r.SeriesTimes()
	return Probe{times, func(i int, x sde.Ensemble) error {
		for k, variable := range r.Variables {
			AddCumulants(r.Job, r.Method, variable, times[i], metric.CumulantsOf(x[k]))
		}
		return nil
	}}
}

// Roughness records each cumulant's RMS second difference from step to step, over all variables.
func (r Run) Roughness() Probe {
	times, last := r.Every(r.Step), make([][2][4]float64, len(r.Variables))
	var squares [4]float64
	return Probe{times, func(i int, x sde.Ensemble) error {
		for k := range x {
			now := List(metric.CumulantsOf(x[k]))
			for c := range now {
				if second := now[c] - 2*last[k][1][c] + last[k][0][c]; i >= 2 {
					squares[c] += second * second / float64((len(times)-2)*len(x))
				}
			}
			last[k] = [2][4]float64{last[k][1], now}
		}
		if i == len(times)-1 {
			for c, name := range CumulantNames {
				r.Table("roughness", "method", "rep", "cumulant", "value").Add(r.Method, r.Rep, name, math.Sqrt(squares[c]))
			}
		}
		return nil
	}}
}

// Record writes a row of sweep.csv, or of another table with its columns.
func (r Run) Record(table, name string, value float64) {
	r.Table(table, "method", "dim", "n", "m", "rep", "metric", "value").Add(r.Method, len(r.Variables), r.N, r.M, r.Rep, name, value)
}

// Record takes the value of a metric at one time.
type Record func(metric string, value float64)

// Metrics measures at each of the times. Of every metric that measure records, it writes
// the mean over the times as NAME_avg, and the last value as NAME_final.
func (r Run) Metrics(table string, times []float64, measure func(i int, x sde.Ensemble, record Record) error) Probe {
	sums := map[string]float64{}
	return Probe{times, func(i int, x sde.Ensemble) error {
		return measure(i, x, func(metric string, value float64) {
			sums[metric] += value
			if i == len(times)-1 {
				r.Record(table, metric+"_avg", sums[metric]/float64(len(times)))
				r.Record(table, metric+"_final", value)
			}
		})
	}}
}

// GaussianMeasure compares particles with a Gaussian law.
type GaussianMeasure func(x sde.Ensemble, law sde.Gaussian, record Record) error

// Against returns what attaches a probe that measures a run of a linear system against its analytic law.
func (s System) Against(table string, times []float64, measure GaussianMeasure) func(Run) Probe {
	laws := Laws(*s.Linear, times)
	return func(r Run) Probe {
		return r.Metrics(table, times, func(i int, x sde.Ensemble, record Record) error { return measure(x, laws()[i], record) })
	}
}

// GaussianErrors records KL(law‖sample), between Gaussians, and the errors in mean and covariance.
// The metrics kl and cov_error divide the sample's covariance by N. Their _unbiased forms divide it by N − 1.
func GaussianErrors(x sde.Ensemble, law sde.Gaussian, record Record) error {
	plain := metric.Moments(x)
	unbiased := Unbiased(plain, x.Len())
	kl, errPlain := metric.GaussianKL(law, plain)
	klUnbiased, errUnbiased := metric.GaussianKL(law, unbiased)
	record("kl", kl)
	record("mean_error", floats.Distance(law.Mean, plain.Mean, 2))
	record("cov_error", covarianceError(law, plain))
	record("kl_unbiased", klUnbiased)
	record("cov_error_unbiased", covarianceError(law, unbiased))
	return cmp.Or(errPlain, errUnbiased)
}

// SetDivisor records that a figure is drawn and judged on the _unbiased metrics, as the authors' are.
func SetDivisor(p *lab.Plan) { lab.Set(p, lab.Scripts, "divisor of the covariance", "N − 1") }

// Unbiased turns the moments of n particles, with the covariance divided by n, into those with it divided by n − 1.
func Unbiased(plain sde.Gaussian, n int) sde.Gaussian {
	var cov mat.SymDense
	cov.ScaleSym(float64(n)/float64(n-1), plain.Cov)
	return sde.Gaussian{Mean: plain.Mean, Cov: &cov}
}

// covarianceError is the Frobenius norm of the difference of two covariances.
func covarianceError(a, b sde.Gaussian) float64 {
	var gap mat.Dense
	gap.Sub(a.Cov, b.Cov)
	return mat.Norm(&gap, 2)
}

// Laws returns the analytic law at each time, computed when first asked for.
func Laws(process exact.OU, times []float64) func() []sde.Gaussian {
	return sync.OnceValue(func() (laws []sde.Gaussian) {
		for _, t := range times {
			laws = append(laws, process.At(t))
		}
		return laws
	})
}
