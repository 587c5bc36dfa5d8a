package systems_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"fpflow/experiments/internal/labtest"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/internal/systems"
	"fpflow/experiments/lab"
	"fpflow/internal/worked"
)

// Every value here is worked out from the paper's Appendix A. Where the paper
// leaves a value open, it is the one that REPRODUCE.md lists.

type definition = func(*lab.Plan) study.System

// with returns a system at the paper's scale, with any changes as in --set.
func with(t *testing.T, define definition, set ...string) (s study.System) {
	t.Helper()
	assert.NoError(t, labtest.Refusal(func(p *lab.Plan) { s = define(p) }, set...))
	return s
}

// numerics is what a caption says of the solver. A length scale of 0 stands for 2·std.
type numerics struct {
	End, Step, Lambda, LengthScale, Stds float64
	Grid                                 bool
}

func numericsOf(s study.System) numerics {
	return numerics{s.End, s.Step, s.Lambda, s.LengthScale, s.Stds, s.Grid}
}

var diagonal = worked.Diagonal

// dX = (−4X + Y) dt + σ dB₁, dY = (−4Y + X) dt + σ dB₂.
func TestOrnsteinUhlenbeckInThePlane(t *testing.T) {
	for variance, define := range map[float64]definition{0.0025: systems.NarrowOU, 0.0625: systems.OU} {
		s := with(t, define)
		worked.Equation(t, s.Equation, worked.Point{X: []float64{2, 3}, F: []float64{-5, -10}, D: diagonal(1, 1)})
		worked.Gaussian(t, s.Start, []float64{0.5, 0.5}, diagonal(variance, variance))
		assert.Equal(t, numerics{End: 3, Step: 0.001, Lambda: 0.001}, numericsOf(s))
		assert.Equal(t, []string{"x", "y"}, s.Variables)
		assert.Equal(t, s.Start, s.Linear.Start)
	}
	s := with(t, systems.OU, "coupling=2 sigma=3 start_mean=-1 start_std=2")
	worked.Equation(t, s.Equation, worked.Point{X: []float64{2, 3}, F: []float64{-2, -8}, D: diagonal(9, 9)})
	worked.Gaussian(t, s.Start, []float64{-1, -1}, diagonal(4, 4))
}

// dXᵢ = (−4Xᵢ + ½ Σⱼ Xⱼ) dt + dBᵢ, where the sum is over j ≠ i.
func TestOrnsteinUhlenbeckInMoreDimensions(t *testing.T) {
	coupled := systems.HighDim(new(lab.Plan))
	process := coupled.Process(5)
	worked.Equation(t, process.Equation(), worked.Point{
		X: []float64{1, 2, 3, 4, 5}, F: []float64{3, -1.5, -6, -10.5, -15}, D: diagonal(1, 1, 1, 1, 1),
	})
	worked.Gaussian(t, process.Start, []float64{0.5, 0.5, 0.5, 0.5, 0.5}, diagonal(0.0625, 0.0625, 0.0625, 0.0625, 0.0625))
	assert.Equal(t, []float64{3.5, 2}, []float64{coupled.Rate(2), coupled.Rate(5)})
}

func TestTheSystemOfFigureA3(t *testing.T) {
	s := with(t, systems.HighDimInThePlane)
	worked.Equation(t, s.Equation, worked.Point{X: []float64{2, 3}, F: []float64{-6.5, -11}, D: diagonal(1, 1)})
	worked.Gaussian(t, s.Start, []float64{0.5, 0.5}, diagonal(0.0625, 0.0625))
	assert.Equal(t, numerics{End: 3.1, Step: 0.001, Lambda: 0.001}, numericsOf(s))
	assert.Equal(t, []string{"x", "y"}, s.Variables)
}

// dX = (−4X³ + 4X) dt + √D dB, with D = 1.
func TestBistable(t *testing.T) {
	s := with(t, systems.Bistable)
	worked.Equation(t, s.Equation, worked.Point{X: []float64{0.5}, F: []float64{1.5}, D: diagonal(1)})
	worked.Gaussian(t, s.Start, []float64{0}, diagonal(0.0025))
	assert.Equal(t, numerics{End: 5, Step: 0.001, Lambda: 0.001, LengthScale: 0.5}, numericsOf(s))

	s = with(t, systems.Bistable, "sigma=0.5 start_mean=-1 start_std=0.1")
	worked.Equation(t, s.Equation, worked.Point{X: []float64{-3}, F: []float64{96}, D: diagonal(0.25)})
	worked.Gaussian(t, s.Start, []float64{-1}, diagonal(0.01))
}

// The same with D = sin²x, which is ¼ at π/6. There the drift is 2π/3 − π³/54.
func TestMultiplicative(t *testing.T) {
	s := with(t, systems.Multiplicative)
	worked.Equation(t, s.Equation, worked.Point{X: []float64{math.Pi / 6}, F: []float64{1.520205}, D: diagonal(0.25)})
	worked.Gaussian(t, s.Start, []float64{1}, diagonal(0.0025))
	assert.Equal(t, numerics{End: 4.5, Step: 0.001, Lambda: 0.001, LengthScale: 0.25, Grid: true}, numericsOf(s))
}

// dX = V dt, dV = (−γV + f(X)) dt + σ dB, with f = −4x or f = −4x³ + 4x.
func TestLangevinSystems(t *testing.T) {
	for force, define := range map[float64]definition{-8: systems.Harmonic, -24: systems.Kramers} { // f(2)
		s := with(t, define)
		worked.Equation(t, s.Equation, worked.Point{X: []float64{2, 3}, F: []float64{3, force - 3}, D: diagonal(0, 1)})
		worked.Gaussian(t, s.Start, []float64{0, 0}, diagonal(0.1225, 0.1225))
		assert.Equal(t, numerics{End: 10, Step: 0.002, Lambda: 0.001}, numericsOf(s))
		assert.Equal(t, []string{"x", "v"}, s.Variables)

		s = with(t, define, "friction=5 sigma=3")
		want := worked.Point{X: []float64{2, 3}, F: []float64{3, force - 15}, D: diagonal(0, 9)}
		worked.Equation(t, s.Equation, want)
		worked.Equation(t, s.Langevin.Equation(1), want)
	}
}

func TestTheHarmonicClosedFormIsOfTheSameEquation(t *testing.T) {
	s := with(t, systems.Harmonic, "friction=5 sigma=3")
	worked.Equation(t, s.Linear.Equation(), worked.Point{X: []float64{2, 3}, F: []float64{3, -23}, D: diagonal(0, 9)})
	assert.Equal(t, s.Start, s.Linear.Start)
	assert.Equal(t, 18.0, systems.HarmonicWell(3))
}

// dx = 10(y − x) dt, dy = (x(28 − z) − y) dt and dz = (xy − 8z/3) dt, each with the noise 10 dB.
func TestLorenz63(t *testing.T) {
	s := with(t, systems.Lorenz63)
	worked.Equation(t, s.Equation, worked.Point{X: []float64{2, 5, 9}, F: []float64{30, 33, -14}, D: diagonal(100, 100, 100)})
	worked.Gaussian(t, s.Start, []float64{0, 0, 5}, diagonal(0.0625, 0.0625, 0.0625))
	assert.Equal(t, numerics{End: 1.5, Step: 0.001, Lambda: 0.001}, numericsOf(s))
	assert.Equal(t, []string{"x", "y", "z"}, s.Variables)

	s = with(t, systems.Lorenz63, "s=7 rho=20 beta=3 sigma=2")
	worked.Equation(t, s.Equation, worked.Point{X: []float64{2, 5, 9}, F: []float64{21, 17, -17}, D: diagonal(4, 4, 4)})
}

func TestAPublishedSystemKeepsItsEquationUnderOtherNumerics(t *testing.T) {
	published := func(define definition, set ...string) study.System {
		return with(t, func(p *lab.Plan) study.System {
			return systems.Published(p, study.New(p, study.System{Step: 0.01}), "renamed", define)
		}, set...)
	}
	s := published(systems.Multiplicative, "lambda=7")
	assert.Equal(t, numerics{End: 4.5, Step: 0.01, Lambda: 7, LengthScale: 0.25, Grid: true}, numericsOf(s))
	assert.Equal(t, 3.0, published(systems.Multiplicative, "length_scale=3").LengthScale)

	s = published(systems.Harmonic)
	want := worked.Point{X: []float64{2, 3}, F: []float64{3, -11}, D: diagonal(0, 1)}
	worked.Equation(t, s.Equation, want)
	worked.Equation(t, s.Langevin.Equation(1), want)
	worked.Equation(t, s.Linear.Equation(), want)
	worked.Gaussian(t, s.Start, []float64{0, 0}, diagonal(0.1225, 0.1225))
	assert.Equal(t, []any{"renamed", []string{"x", "v"}}, []any{s.Name, s.Variables})
}
