package solve

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"

	"fpflow/core/sde"
)

// stocks is independent geometric Brownian motions from 1, with ln X ~ N(−σ²t/2, σ²t).
func stocks(dim int, sigma float64) Problem {
	p := Problem{Equation: sde.Equation{Drift: each(func(float64) float64 { return 0 })}, Times: sde.Times(1, 0.25)}
	var start []float64
	for k := range dim {
		start = append(start, 1)
		p.Equation.Noise = append(p.Equation.Noise, sde.Term{Row: k, Source: k, Func: func(dst []float64, _ float64, x sde.Ensemble) {
			for i, value := range x[k] {
				dst[i] = sigma * value
			}
		}})
	}
	p.Start = sde.Isotropic(0, start...)
	return p
}

func TestWhoAnswersInOneVariable(t *testing.T) {
	p, process := linear([]float64{-1}, []float64{1}, sde.Isotropic(0.2, 1), 1, 0.25)
	want := math.Sqrt(process.At(1).Cov.At(0, 0))
	byGrid := trusted(t, p, Options{}, ByGrid)
	require.InEpsilon(t, want, byGrid.last().Cumulants[0].Std, 1e-3)
	require.Equal(t, 16384, byGrid.Particles.Len())

	require.Equal(t, byGrid.Check, trusted(t, p, Options{Method: Grid}, ByGrid).Check)

	byParticles := trusted(t, p, Options{Particles: 500}, ByParticles)
	require.InEpsilon(t, want, byParticles.last().Cumulants[0].Std, 1e-4)
	require.Equal(t, ByGrid, byParticles.Check.Reference)

	p.Start = p.Start.Sample(1000, rand.NewPCG(1, 1))
	require.Equal(t, 1000, trusted(t, p, Options{}, ByParticles).Particles.Len())
}

// The particles have the mean of these right by construction, and the law wrong.
func TestWrongParticlesHandOverUnlessNamed(t *testing.T) {
	const sigma = 2.0
	law := distuv.LogNormal{Mu: -sigma * sigma / 2, Sigma: sigma}
	for dim, reference := range map[int]Solver{1: ByGrid, 2: ByPaths} {
		p := stocks(dim, sigma)
		p.DriftCost = 3e3 // for fewer paths
		s := trusted(t, p, Options{Particles: 250}, reference)
		require.Contains(t, s.Why, "the particles")
		require.Equal(t, Agrees, s.Check.Outcome)
		require.Equal(t, 250, s.Particles.Len())
		within := map[Solver]float64{ByGrid: 0.004, ByPaths: 2 / math.Sqrt(float64(s.Size))}[reference]
		for i, level := range Levels() {
			require.InDelta(t, level, law.CDF(s.last().Quantiles[dim-1][i]), within)
		}
	}
	named, err := Solve(t.Context(), stocks(1, sigma), Options{Method: Auto, Particles: 1000})
	require.NoError(t, err)
	require.Equal(t, ByParticles, named.By)
	require.Equal(t, Disagrees, named.Check.Outcome)
	require.Len(t, named.Warnings, 1)
}

func TestVeryWeakNoiseIsNoCauseForAlarm(t *testing.T) {
	for _, noise := range []float64{1e-6, 0} {
		p, process := linear([]float64{0, 1, -4, -1}, []float64{0, noise}, sde.Isotropic(0, 1, 0), 2, 0.5)
		p.DriftCost = 1e3 // for fewer paths
		s := trusted(t, p, Options{Particles: 1024}, ByParticles)
		require.InDelta(t, process.At(2).Mean[0], s.last().Cumulants[0].Mean, 1e-4)
		require.InDelta(t, math.Sqrt(process.At(2).Cov.At(0, 0)), s.last().Cumulants[0].Std, 0.01*noise+1e-15)
	}
}

// The drift −2x/(1 + x²) with unit D/2 keeps the Cauchy law, which has no moments.
func TestMomentsThatDoNotExistAreNoCauseForAlarm(t *testing.T) {
	start := sde.NewEnsemble(1, 20000)
	for i := range start[0] {
		start[0][i] = math.Tan(math.Pi * ((float64(i)+0.5)/20000 - 0.5))
	}
	drift := each(func(x float64) float64 { return -2 * x / (1 + x*x) })
	p := Problem{Equation: sde.Equation{Drift: drift, Noise: sde.Additive(math.Sqrt2)}, Start: start, Times: sde.Times(0.5, 0.25)}
	s := trusted(t, p, Options{Method: MonteCarlo, Step: 0.005, Workers: 2}, ByPaths)
	require.Subset(t, s.Check.Unchecked, []string{"mean_x0", "std_x0"})
}

// Euler's stationary variance is 1/(2 − dt) for ½, which a few hundred paths could never show.
func TestALongStepIsNoticedBehindFewPaths(t *testing.T) {
	p, _ := linear([]float64{-1}, []float64{1}, sde.Isotropic(0.7, 0), 4, 1)
	s, err := Solve(t.Context(), p, Options{Method: MonteCarlo, Step: 0.25, Particles: 300})
	require.NoError(t, err)
	require.Equal(t, Disagrees, s.Check.Outcome)
	require.Equal(t, 300, trusted(t, p, Options{Method: MonteCarlo, Step: 0.01, Particles: 300}, ByPaths).Particles.Len())
}

func TestEverythingAbsorbed(t *testing.T) {
	for dim, by := range map[int]Solver{1: ByGrid, 2: ByPaths} {
		p := Problem{Start: sde.Isotropic(0, make([]float64, dim)...), Times: sde.Times(1, 0.25), Equation: sde.Equation{
			Drift: each(func(float64) float64 { return 20 }), Noise: sde.Additive(1), Domain: sde.Domain{{Upper: sde.Side{Kind: sde.Absorbing, At: 1}}},
		}}
		s := trusted(t, p, Options{Workers: 2}, by)
		require.InDelta(t, 1, s.last().Exits[0][1], 1e-9)
		require.Zero(t, s.Particles.Len())
		require.True(t, math.IsNaN(s.last().Cumulants[0].Mean))

		_, err := Solve(t.Context(), p, Options{Method: Auto})
		require.ErrorIs(t, err, sde.ErrBoundary)
	}
}

func TestWorkersChangeNothing(t *testing.T) {
	p, _ := linear([]float64{-4, 1, 1, -4}, []float64{1, 0, 0, 1}, sde.Isotropic(0.25, 0.5, 0.5), 0.1, 0.05)
	one, three := trusted(t, dear(p), Options{Workers: 1}, ByParticles), trusted(t, dear(p), Options{Workers: 3}, ByParticles)
	require.Equal(t, one.Rows, three.Rows)
	require.Equal(t, fmt.Sprint(one.Reference.Rows), fmt.Sprint(three.Reference.Rows)) // as text, since NaN ≠ NaN
}
