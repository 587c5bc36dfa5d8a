package auto_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"fpflow/core/auto"
	"fpflow/core/metric"
	"fpflow/core/sde"
)

// planar is a function of the first and the last coordinate, which on a line are one.
type planar func(x, y float64) float64

func (f planar) scalar(dst []float64, _ float64, x sde.Ensemble) {
	for i := range dst {
		dst[i] = f(x[0][i], x[x.Dim()-1][i])
	}
}

func (f planar) mean(x sde.Ensemble) float64 {
	values := make([]float64, x.Len())
	f.scalar(values, 0, x)
	return floats.Sum(values) / float64(x.Len())
}

func drift(components ...planar) sde.Field {
	return func(dst sde.Ensemble, t float64, x sde.Ensemble) {
		for k, f := range components {
			f.scalar(dst[k], t, x)
		}
	}
}

func constant(value float64) planar { return func(_, _ float64) float64 { return value } }

func correlated(rho float64) sde.Noise {
	return sde.NoiseMatrix(mat.NewDense(2, 2, []float64{1, 0, rho, math.Sqrt(1 - rho*rho)}))
}

var (
	unitWalls  = sde.Between(sde.Reflecting, 0, 1)
	fullCircle = sde.Between(sde.Periodic, -math.Pi, math.Pi)
	aboveZero  = sde.Range{Lower: sde.Side{Kind: sde.Reflecting}}
)

// within returns the particles at the end. On the way, neither they nor the drift's arguments may leave the domain.
func within(t *testing.T, eq sde.Equation, start sde.Start, n int, end float64) sde.Ensemble {
	t.Helper()
	requireInside := func(x sde.Ensemble) {
		for k, r := range eq.Domain {
			if lower, upper := r.At(0); floats.Min(x[k]) < lower || floats.Max(x[k]) > upper {
				t.Fatalf("coordinate %d is outside", k)
			}
		}
	}
	x, err := auto.StartIn(eq.Domain, start, n, 1)
	require.NoError(t, err)
	f := eq.Drift
	eq.Drift = func(dst sde.Ensemble, time float64, x sde.Ensemble) {
		if x.Len() > 64 { // not the few random paths that widen a point
			requireInside(x)
		}
		f(dst, time, x)
	}
	require.NoError(t, auto.Solver{}.Integrate(t.Context(), eq, x, sde.Times(end, end/50), func(_ float64, x sde.Ensemble) error {
		requireInside(x)
		return nil
	}))
	return x
}

// Each equation has a stationary density in closed form, whose means the midpoint rule finds.
func TestStationaryLawsWithinBoundaries(t *testing.T) {
	// With f = ∇·D/2 + D∇ln p/2 there is no flux anywhere. Here ln p = x − 2y.
	tilted := func(rho float64) sde.Field { return drift(constant((1-2*rho)/2), constant((rho-2)/2)) }
	tilt := func(x, y float64) float64 { return math.Exp(x - 2*y) }
	square, spot := sde.Domain{unitWalls, unitWalls}, sde.Isotropic(0.05, 0.3, 0.6)
	for name, c := range map[string]struct {
		eq      sde.Equation
		start   sde.Start
		end     float64
		density planar
	}{
		"settling": {
			sde.Equation{Drift: drift(constant(-1.5)), Noise: sde.Additive(1), Domain: sde.Domain{sde.Between(sde.Reflecting, 0, 2)}},
			sde.Isotropic(0.1, 1.2), 10, func(x, _ float64) float64 { return math.Exp(-3 * x) },
		},
		"a thin layer, from the far wall": {
			sde.Equation{Drift: drift(constant(20)), Noise: sde.Additive(1), Domain: sde.Domain{unitWalls}},
			sde.Isotropic(0, 0), 0.3, func(x, _ float64) float64 { return math.Exp(40 * x) },
		},
		"varying noise": {
			sde.Equation{Drift: drift(constant(0)), Noise: sde.Noise{{Func: scalar(func(x float64) float64 { return 0.5 + x })}}, Domain: sde.Domain{unitWalls}},
			sde.Uniform{Lower: []float64{0.5}, Upper: []float64{3}}, 4, func(x, _ float64) float64 { return math.Pow(0.5+x, -2) },
		},
		"noise that vanishes on the walls": {
			sde.Equation{Drift: drift(func(x, _ float64) float64 { return 1 - 2.5*x }), Noise: sde.Noise{{Func: scalar(func(x float64) float64 { return math.Sqrt(x * (1 - x)) })}}, Domain: sde.Domain{unitWalls}},
			sde.Isotropic(0, 0.5), 4, func(x, _ float64) float64 { return x * (1 - x) * (1 - x) },
		},
		"a well across the seam of a circle": {
			sde.Equation{Drift: drift(func(x, _ float64) float64 { return -math.Sin(x - 3) }), Noise: sde.Additive(1), Domain: sde.Domain{fullCircle}},
			sde.Isotropic(0, 1), 20, func(x, _ float64) float64 { return math.Exp(2 * math.Cos(x-3)) },
		},
		"round and round, in degrees": {
			sde.Equation{Drift: drift(constant(200)), Noise: sde.Additive(100), Domain: sde.Domain{sde.Between(sde.Periodic, 0, 360)}},
			sde.Isotropic(10, 0), 8, constant(1),
		},
		"tethered": {
			sde.Equation{Drift: drift(func(x, y float64) float64 { return -2*(x-y) - 1 }, func(x, y float64) float64 { return 2 * (x - y) }), Noise: sde.Additive(1, 1), Domain: square},
			sde.Uniform{Lower: []float64{0.2, 0.2}, Upper: []float64{0.4, 0.9}}, 2, func(x, y float64) float64 { return math.Exp(-2*(x-y)*(x-y) - 2*x) },
		},
		"correlated noise":     {sde.Equation{Drift: tilted(0.5), Noise: correlated(0.5), Domain: square}, spot, 2.5, tilt},
		"anticorrelated noise": {sde.Equation{Drift: tilted(-0.8), Noise: correlated(-0.8), Domain: square}, spot, 4, tilt},
		"correlated noise that varies": { // D = [[1, x], [x, 1 + x²]]
			sde.Equation{
				Drift: drift(func(x, _ float64) float64 { return 0.5 - x }, func(x, _ float64) float64 { return x/2 - 0.5 - x*x }), Domain: square,
				Noise: sde.Noise{{Value: 1}, {Row: 1, Func: scalar(func(x float64) float64 { return x })}, {Row: 1, Source: 1, Value: 1}},
			}, spot, 2, tilt,
		},
		"a cylinder": {
			sde.Equation{
				Drift: drift(func(x, y float64) float64 { return -y * math.Sin(x) }, func(x, _ float64) float64 { return math.Cos(x) / 4 }),
				Noise: sde.Additive(2, 1), Domain: sde.Domain{fullCircle, unitWalls},
			}, sde.Isotropic(0, 3, 1), 5, func(x, y float64) float64 { return math.Exp(y * math.Cos(x) / 2) },
		},
		"a torus": {
			sde.Equation{
				Drift: drift(func(x, y float64) float64 { return 1 + math.Sin(y-x) }, func(x, y float64) float64 { return 1 + math.Sin(x-y) }),
				Noise: sde.Additive(1.5, 1.5), Domain: sde.Domain{fullCircle, fullCircle},
			}, spot, 9, func(x, y float64) float64 { return math.Exp(math.Cos(x-y) / 1.125) },
		},
	} {
		t.Run(name, func(t *testing.T) {
			n := 1024
			if name == "a torus" { // whose score needs more bumps
				n = 4096
			}
			x := within(t, c.eq, c.start, n, c.end)
			requireLaw(t, c.eq.Domain, c.density, x, 0.004)
		})
	}
}

// requireLaw compares the means of the lowest waves that fit a box of one or two coordinates.
func requireLaw(t *testing.T, box sde.Domain, density planar, x sde.Ensemble, tolerance float64) {
	t.Helper()
	side := []int{400, 100}[len(box)-1]
	across, up := box[0], box[len(box)-1]
	share := func(r sde.Range, x float64) float64 { return (x - r.Lower.At) / (r.Upper.At - r.Lower.At) }
	grid := make(sde.Ensemble, len(box))
	for i := range int(math.Pow(float64(side), float64(len(box)))) {
		for k, cell := range []int{i % side, i / side}[:len(box)] {
			grid[k] = append(grid[k], box[k].Lower.At+(float64(cell)+0.5)/float64(side)*(box[k].Upper.At-box[k].Lower.At))
		}
	}
	worst := 0.0
	for _, wave := range [][2]float64{{1, 0}, {0, 1}, {2, 0}, {0, 2}, {1, 1}, {1, -1}, {2, -2}} {
		f := planar(func(x, y float64) float64 {
			return math.Cos(math.Pi * (wave[0]*share(across, x) + wave[1]*share(up, y)))
		})
		want := planar(func(x, y float64) float64 { return f(x, y) * density(x, y) }).mean(grid) / density.mean(grid)
		worst = max(worst, math.Abs(f.mean(x)-want))
	}
	require.Less(t, worst, tolerance)
}

// The square-root process settles to a Gamma law. No particle may stick to the wall, where the noise vanishes.
func TestAWallWhereTheNoiseVanishes(t *testing.T) {
	eq := sde.Equation{Drift: line(func(x float64) float64 { return 1 - x }), Noise: sde.Noise{{Func: scalar(math.Sqrt)}}, Domain: sde.Domain{aboveZero}}
	x := within(t, eq, sde.Isotropic(0.1, 1), 8192, 10)[0]
	slices.Sort(x)
	for i, value := range x {
		require.InDelta(t, distuv.Gamma{Alpha: 2, Beta: 2}.CDF(value), float64(i)/8192, 0.03)
	}
}

// From the wall, x is half-normal. With no flux, the wall pushes y too: y − ρx stays free, and independent of x.
func TestAWallPushesAlongCorrelatedNoise(t *testing.T) {
	for _, rho := range []float64{0, 0.6, -0.95} {
		eq := sde.Equation{Drift: drift(constant(0), constant(0)), Noise: correlated(rho), Domain: sde.Domain{aboveZero}}
		x := within(t, eq, sde.Isotropic(0, 0, 0), 1024, 1)
		mean, variance := math.Sqrt(2/math.Pi), 1-2/math.Pi
		got := metric.Moments(x)
		require.InDeltaSlice(t, []float64{mean, rho * mean}, got.Mean, 0.01, "ρ = %g", rho)
		want := mat.NewSymDense(2, []float64{variance, rho * variance, rho * variance, 1 - rho*rho*(1-variance)})
		require.True(t, mat.EqualApprox(want, got.Cov, 0.01), "ρ = %g: %v", rho, mat.Formatted(got.Cov))
	}
}

// From a point, the wrapped normal law has E[exp(ikx)] = exp(ik(x₀ + vt) − k²σ²t/2), however narrow it is.
func TestDriftAndDiffusionRoundACircle(t *testing.T) {
	for _, sigma := range []float64{1e-3, 0.3, 1.5} {
		eq := sde.Equation{Drift: drift(constant(5)), Noise: sde.Additive(sigma), Domain: sde.Domain{fullCircle}}
		x := within(t, eq, sde.Isotropic(0, math.Pi), 1024, 2)
		for k := 1.0; k <= 2; k++ {
			got := planar(func(x, _ float64) float64 { return 1 - math.Cos(k*(x-math.Pi-10)) }).mean(x)
			require.InEpsilon(t, -math.Expm1(-k*k*sigma*sigma), got, 1e-3, "σ = %g", sigma)
		}
	}
}

// The entropy of a half-normal law grows at the rate 1/2t, and that of a von Mises law under pure diffusion at κE[cos x]/2.
func TestEntropyRateWithinBoundaries(t *testing.T) {
	diffusion := sde.Equation{Drift: drift(constant(0)), Noise: sde.Additive(1), Domain: sde.Domain{aboveZero}}
	x, err := auto.StartIn(diffusion.Domain, sde.Isotropic(2, 0), 4096, 1)
	require.NoError(t, err)
	rate, defined := auto.EntropyRate(diffusion, 0, x)
	require.True(t, defined)
	require.InEpsilon(t, 1.0/8, rate, 0.02)

	settling := sde.Equation{Drift: drift(constant(-1.5)), Noise: sde.Additive(1), Domain: sde.Domain{unitWalls}}
	rate, defined = auto.EntropyRate(settling, 0, within(t, settling, sde.Isotropic(0.1, 0.5), 1024, 3))
	require.True(t, defined)
	require.InDelta(t, 0, rate, 1e-3)

	diffusion.Domain = sde.Domain{fullCircle}
	well := sde.Equation{Drift: drift(func(x, _ float64) float64 { return math.Sin(x) }), Noise: diffusion.Noise, Domain: diffusion.Domain}
	x = within(t, well, sde.Isotropic(0.5, math.Pi), 1024, 10)
	rate, defined = auto.EntropyRate(diffusion, 0, x)
	require.True(t, defined)
	require.InEpsilon(t, 0.697775, rate, 0.01) // I₁(2)/I₀(2)
}

func TestWhatParticlesCannotDoIsRefused(t *testing.T) {
	integrate := func(noise, x float64, r sde.Range) error {
		eq := sde.Equation{Drift: drift(constant(0)), Noise: sde.Additive(noise), Domain: sde.Domain{r}}
		return auto.Solver{}.Integrate(t.Context(), eq, sde.Ensemble{{0.5, x}}, []float64{0, 1}, nil)
	}
	require.ErrorIs(t, integrate(1, 0.6, sde.Between(sde.Absorbing, 0, 1)), sde.ErrBoundary)
	require.ErrorIs(t, integrate(0, 0.6, unitWalls), sde.ErrBoundary)
	require.ErrorIs(t, integrate(1, 1.1, unitWalls), sde.ErrOutside)
}

// Grains settle on a floor at 0, under a lid at 2. They start evenly mixed.
func ExampleStartIn() {
	eq := sde.Equation{
		Drift: func(dst sde.Ensemble, _ float64, _ sde.Ensemble) {
			for i := range dst[0] {
				dst[0][i] = -1.5
			}
		},
		Noise:  sde.Additive(1),
		Domain: sde.Domain{sde.Between(sde.Reflecting, 0, 2)},
	}
	x, err := auto.StartIn(eq.Domain, sde.Uniform{Lower: []float64{0}, Upper: []float64{2}}, 1024, 1)
	if err == nil {
		err = auto.Solver{}.Integrate(context.Background(), eq, x, []float64{0, 10}, nil)
	}
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("mean height %.3f, exactly %.3f\n", metric.CumulantsOf(x[0]).Mean, 1.0/3-2/math.Expm1(6))
	// Output: mean height 0.328, exactly 0.328
}
