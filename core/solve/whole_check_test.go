package solve

import (
	"context"
	"flag"
	"math"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"

	"fpflow/core/auto"
	"fpflow/core/metric"
	"fpflow/core/sde"
)

var checkRuns = flag.Int("check-runs", 1, "seeds on which the check's false alarms and misses are counted; more than one adds slower problems")

// distorted is auto, with what it reports at the last time changed.
type distorted func(x sde.Ensemble)

func (d distorted) Integrate(ctx context.Context, eq sde.Equation, x sde.Ensemble, times []float64, observe sde.Observer) error {
	return auto.Solver{}.Integrate(ctx, eq, x, times, func(t float64, x sde.Ensemble) error {
		if t == times[len(times)-1] {
			d(x)
		}
		return observe(t, x)
	})
}

// dent moves the probability 0.015 across the median of a Gaussian variable, where it is hardest to see.
// It keeps the mean and the std, so that only the distribution function gives it away.
func dent(x sde.Ensemble) {
	c := metric.CumulantsOf(x[0])
	for i, value := range x[0] {
		z := (value - c.Mean) / c.Std
		x[0][i] += c.Std * distuv.UnitNormal.Quantile(0.515) * (1 - 5*z*z) * math.Exp(-2*z*z)
	}
}

// outcome returns what the check says of auto's particles, after the change.
func outcome(t *testing.T, task *task, reference *attempt, change distorted) *Check {
	x, err := auto.StartIn(task.Equation.Domain, task.Start, task.Particles, task.Seed)
	require.NoError(t, err)
	answer, err := task.runParticles(t.Context(), change, x, 0)
	require.NoError(t, err)
	return task.check(answer, reference)
}

func withReference(t *testing.T, p Problem, seed uint64) (*task, *attempt) {
	task := newTask(p, Options{Seed: seed, Workers: runtime.GOMAXPROCS(0)})
	reference, err := task.runReference(t.Context(), nil)
	require.NoError(t, err)
	return task, reference
}

// A Gaussian law stays Gaussian under a linear drift, so auto is right and any alarm is false.
func TestFalseAlarmsAndMisses(t *testing.T) {
	line, _ := linear([]float64{-1}, []float64{1}, sde.Isotropic(0.2, 1), 1, 0.1)
	plane, _ := linear([]float64{-4, 1, 1, -4}, []float64{1, 0, 0, 1}, sde.Isotropic(0.25, 0.5, 0.5), 0.5, 0.05)
	spring, _ := linear([]float64{0, 1, -4, -1}, []float64{0, 1}, sde.Isotropic(0.2, 1, 0), 1, 0.01)
	space, _ := linear([]float64{-1, 1, 0, 0, -1, 1, 0, 0, -1}, []float64{1, 0, 0, 0.5, 1, 0, 0, 0, 1}, sde.Isotropic(0.5, 1, 0, 0), 0.5, 0.05)
	problems := map[string]Problem{"line": line, "plane": plane}
	if *checkRuns > 1 {
		problems["spring"], problems["space"] = spring, space
	}
	for name, p := range problems {
		alarms, misses := 0, 0
		for seed := range uint64(*checkRuns) {
			task, reference := withReference(t, p, seed)
			if check := outcome(t, task, reference, func(sde.Ensemble) {}); check.Outcome != Agrees {
				alarms++
				t.Log(check.Warning)
			} else {
				require.Less(t, check.LeastVisible, 0.015)
			}
			if outcome(t, task, reference, dent).Outcome != Disagrees {
				misses++
			}
		}
		t.Logf("%s: %d false alarms and %d misses in %d runs", name, alarms, misses, *checkRuns)
		require.LessOrEqual(t, alarms, *checkRuns/100, name)
		require.LessOrEqual(t, misses, *checkRuns/20, name)
	}
}

func TestTheCheckSeesEachPartOfTheLaw(t *testing.T) {
	p, _ := linear([]float64{-1, 0, 0, -1}, []float64{1, 0, 1, 1}, sde.Isotropic(0.5, 0, 0), 1, 0.5)
	p.Observables = []Observable{{"near", func(dst []float64, _ float64, x sde.Ensemble) {
		for i := range dst {
			dst[i] = math.Cos(20 * x[1][i])
		}
	}}}
	task, reference := withReference(t, p, 1)
	for want, change := range map[string]distorted{
		"P(x0 ≤": func(x sde.Ensemble) { // the last 1% is missing
			edge := 2.3 * metric.CumulantsOf(x[0]).Std
			for i, value := range x[0] {
				x[0][i] = min(value, edge)
			}
		},
		"the correlation of x0 and x1": func(x sde.Ensemble) {
			for i := range x[0] {
				x[0][i] = -x[0][i]
			}
		},
		"near": func(x sde.Ensemble) { // ripples too fine for the distribution function
			for i, value := range x[1] {
				x[1][i] -= 0.006 * math.Sin(20*value)
			}
		},
	} {
		check := outcome(t, task, reference, change)
		require.Equal(t, Disagrees, check.Outcome, want)
		require.Contains(t, check.Warning, want)
	}
}
