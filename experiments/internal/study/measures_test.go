package study_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"fpflow/core/exact"
	"fpflow/core/metric"
	"fpflow/core/sde"
	"fpflow/experiments/internal/labtest"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// scripted is a run of four particles in the plane, up to T = 1 in steps of 0.1.
func scripted(t *testing.T, script labtest.Script) study.Run {
	system := study.New(new(lab.Plan), study.System{Variables: []string{"x", "y"}, Start: sde.Isotropic(1, 0, 0), End: 1, Step: 0.1})
	system.D = func(study.Run) sde.Integrator { return script }
	return study.Run{Job: &lab.Job{Context: t.Context()}, System: system, Trial: study.Trial{Method: study.Deterministic, N: 4, M: 7, Rep: 3}}
}

func resting(at sde.Ensemble) labtest.Script {
	return func(_ float64, x sde.Ensemble) { x.CopyFrom(at) }
}

// A quantity a·t² has the second difference 2a·dt². The mean of y has a = 3, and its std a = 5.
// Those of x are linear in time, so the RMS over both variables is 2a·dt²/√2.
func TestRoughnessIsTheRMSSecondDifference(t *testing.T) {
	r := scripted(t, func(t float64, x sde.Ensemble) {
		for i, side := range []float64{-1, -1, 1, 1} {
			x[0][i], x[1][i] = 7*t+side*(1+t), 3*t*t+side*(1+5*t*t)
		}
	})
	require.NoError(t, r.Simulate(r.Roughness()))
	assert.InDeltaSlice(t, []float64{0.06 / math.Sqrt2, 0.1 / math.Sqrt2, 0, 0}, r.Table("roughness").Floats("value"), 1e-8)
	assert.Equal(t, []string{"mean", "std", "skew", "kurt"}, r.Table("roughness").Labels("cumulant"))
}

// A coin that shows 4 a quarter of the time, and otherwise 0, has the mean 1, std √3, skewness 2/√3 and kurtosis −2/3.
func TestCumulantsOfEachVariable(t *testing.T) {
	r := scripted(t, resting(sde.Ensemble{{-1, 1, -1, 1}, {0, 0, 4, 0}}))
	require.NoError(t, r.Simulate(r.Cumulants()))
	rows := r.Table("cumulants").Rows
	require.Len(t, rows, 2*11)
	assert.Equal(t, []string{"deterministic", "y", "1", "1", "1.7320508", "1.1547005", "-0.66666667"}, rows[len(rows)-1])
	assert.Equal(t, [4]float64{1, 2, 3, 4}, study.List(metric.Cumulants{Mean: 1, Std: 2, Skew: 3, Kurt: 4}))
}

func TestAMetricIsStoredAsItsMeanAndItsLastValue(t *testing.T) {
	r := scripted(t, func(t float64, x sde.Ensemble) { x[1][3] = t })
	require.NoError(t, r.Simulate(r.Metrics("sweep", []float64{0.1, 0.19, 0.9}, func(_ int, x sde.Ensemble, record study.Record) error {
		record("time", x[1][3])
		return nil
	})))
	assert.Equal(t, [][]string{
		{"deterministic", "2", "4", "7", "3", "time_avg", "0.4"}, // 0.19 is rounded to a step
		{"deterministic", "2", "4", "7", "3", "time_final", "0.9"},
	}, r.Table("sweep").Rows)
}

// The sample has the mean (3, 4), and the variances 1 and 4 when divided by N. The law is N(0, I).
// KL(law‖sample) is ½ Σ [(1 + mean²)/variance − 1 + ln variance].
func TestGaussianErrors(t *testing.T) {
	got := map[string]float64{}
	x := sde.Ensemble{{2, 2, 4, 4}, {2, 6, 2, 6}}
	require.NoError(t, study.GaussianErrors(x, sde.Isotropic(1, 0, 0), func(name string, value float64) { got[name] = value }))
	assert.InDeltaMapValues(t, map[string]float64{
		"mean_error":         5,
		"cov_error":          3,
		"cov_error_unbiased": math.Hypot(1.0/3, 13.0/3),
		"kl":                 (10 + 17.0/4 - 2 + math.Log(4)) / 2,
		"kl_unbiased":        (7.5 + 51.0/16 - 2 + math.Log(64.0/9)) / 2,
	}, got, 1e-12)
}

func TestARunMeetsTheLawOfEachTime(t *testing.T) {
	r := scripted(t, nil)
	r.System = r.WithProcess(exact.OU{A: mat.NewDiagDense(2, []float64{-1, -2}), G: mat.NewDiagDense(2, []float64{1, 1}), Start: sde.Isotropic(1, 1, 1)})
	probe := r.Against("sweep", []float64{0.5, 1}, func(_ sde.Ensemble, law sde.Gaussian, record study.Record) error {
		record("mean", law.Mean[1])
		return nil
	})
	require.NoError(t, r.Simulate(probe(r)))
	assert.InDeltaSlice(t, []float64{(math.Exp(-1) + math.Exp(-2)) / 2, math.Exp(-2)}, r.Table("sweep").Floats("value"), 1e-7)
}

// A bin has its lower edge and not its upper one. Particles outside still count towards N.
func TestHistogramsAreDensities(t *testing.T) {
	r := scripted(t, resting(sde.Ensemble{{-0.01, 0, 0.5, 1}, {0, 0, 0, 0}}))
	require.NoError(t, r.Simulate(r.Histograms([]float64{0.5, 1}, []study.Bins{{Lo: 0, Hi: 1, Count: 2}, {Lo: -2, Hi: 2, Count: 2}})))
	assert.Equal(t, []float64{0.25, 0.75, -1, 1}, r.Table("histograms").Floats("x"))
	assert.Equal(t, []float64{0.5, 0.5, 0.125, 0.375}, r.Table("histograms").Floats("density"))
}

func TestJointMassesOfParticlesAndOfALaw(t *testing.T) {
	plane := study.Plane{A: 1, B: 0, X: study.Bins{Lo: 0, Hi: 4, Count: 2}, Y: study.Bins{Lo: 0, Hi: 1, Count: 2}}
	r := scripted(t, resting(sde.Ensemble{{0.7, 0.7, 0.2, 9}, {1, 1, 3, 1}}))
	require.NoError(t, r.Simulate(r.Joint(1, plane)))
	plane.AddLaw(r.Job, 1, func(x, y float64) float64 { return x * y / 4 })
	assert.Equal(t, []float64{0, 0.5, 0.25, 0, 0.0625, 0.1875, 0.1875, 0.5625}, r.Table("joint").Floats("mass"))
	assert.Equal(t, study.Bins{Lo: -4.9, Hi: 4.9, Count: 7}, study.Around(-1.01, 1, 7))
}

// For dX = −X dt + ½ dW from N(1, 0.2²), the mean is e⁻ᵗ and the variance 1/8 − 0.085 e⁻²ᵗ.
func TestTheTruthInOneVariableIsOfTheRightTime(t *testing.T) {
	process := exact.OU{A: mat.NewDense(1, 1, []float64{-1}), G: mat.NewDense(1, 1, []float64{0.5}), Start: sde.Isotropic(0.2, 1)}
	var laws []study.Law
	labtest.Run(t, func(p *lab.Plan) {
		system := study.New(p, study.System{End: 0.2, Step: 0.01}).WithProcess(process)
		system.S = func(study.Run) sde.Integrator {
			return labtest.Script(func(t float64, x sde.Ensemble) { copy(x[0], []float64{9, t, 5}) })
		}
		truth := system.Truth(3)
		system.Add("run", study.Trial{Method: study.Stochastic, N: 3}, func(r study.Run) []study.Probe {
			return []study.Probe{truth.Probe(r, "sweep", func(x []float64, law study.Law, _ study.Record) {
				assert.Equal(t, law.Paths, x)
				laws = append(laws, law)
			})}
		})
	}, "times=2")
	require.Len(t, laws, 2)
	for i, when := range []float64{0.1, 0.2} {
		mean := math.Exp(-when)
		assert.Equal(t, []float64{when, 5, 9}, laws[i].Paths)
		assert.InDelta(t, mean, laws[i].Density.Moment(1), 1e-5)
		assert.InDelta(t, 0.125-0.085*mean*mean, laws[i].Density.Moment(2)-mean*mean, 1e-5)
	}
}

func TestTheDoubleWell(t *testing.T) {
	force := sde.NewEnsemble(1, 2)
	study.DoubleWellForce(force, 0, sde.Ensemble{{0.5, -3}})
	assert.Equal(t, []float64{1.5, 96}, force[0])
	assert.Equal(t, 63.0, study.DoubleWell(-3))
}
