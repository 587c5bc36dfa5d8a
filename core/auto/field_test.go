package auto

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

// textbook finds the velocity from the method's formulas, a point at a time, with finite differences and
// a general solver. From the field it takes only the choices: the whitening, the centres and the reaches.
type textbook struct {
	*field
	x       sde.Ensemble
	centres [][]float64
}

func newTextbook(f *field, x sde.Ensemble) textbook {
	b := textbook{field: f, x: x}
	for _, i := range f.basis.carriers {
		b.centres = append(b.centres, b.whiten(pointOf(x, i)))
	}
	return b
}

func (b textbook) whiten(p []float64) (s []float64) {
	p = slices.Clone(p)
	for k, r := range b.eq.Domain {
		if r.Has(sde.Periodic) {
			radius := (r.Upper.At - r.Lower.At) / (2 * math.Pi)
			p = append(p, radius*math.Cos(p[k]/radius))
			p[k] = radius * math.Sin(p[k]/radius)
		}
	}
	floats.Sub(p, b.frame.mean)
	for _, row := range b.frame.w[:b.frame.rank] {
		s = append(s, floats.Dot(row, p)/b.basis.length)
	}
	return s
}

func bump(s, z []float64) float64 { return math.Exp(-math.Pow(floats.Distance(s, z, 2), 2) / 2) }

func (b textbook) phi(p []float64) *mat.VecDense {
	s := b.whiten(p)
	phi := append([]float64{1}, s...)
	for _, z := range b.centres {
		phi = append(phi, bump(s, z))
	}
	return mat.NewVecDense(len(phi), phi)
}

// coefficients returns fₖ and row k of D at a point.
func (b textbook) coefficients(k int, p []float64) (drift float64, d []float64) {
	at, f, g := sde.Ensemble{p[:1], p[1:]}, sde.NewEnsemble(2, 1), mat.NewDense(2, 3, nil)
	b.eq.Drift(f, someTime, at)
	for _, term := range b.eq.Noise {
		term.Eval(g.RawRowView(term.Row)[term.Source:term.Source+1], someTime, at)
	}
	return f[k][0], []float64{mat.Dot(g.RowView(k), g.RowView(0)), mat.Dot(g.RowView(k), g.RowView(1))}
}

func between(w *wall, p []float64, lowerReach, upperReach float64) float64 {
	rise := func(u float64) float64 { return 1 - math.Pow(1-min(u, 1), 4) }
	return rise((p[w.coordinate]-w.lower)/lowerReach) * rise((w.upper-p[w.coordinate])/upperReach)
}

// tau vanishes on the walls that the row d of D meets.
func (b textbook) tau(d, p []float64) float64 {
	product := 1.0
	for _, w := range b.chart.walls {
		if d[w.coordinate] != 0 {
			product *= between(w, p, w.testReach[0], w.testReach[1])
		}
	}
	return product
}

// gains returns the factors on the drift and on the fit.
func (b textbook) gains(k int, d, p []float64) (omega, m float64) {
	if !b.eq.Domain.Range(k).Has(sde.Reflecting) {
		return 1, math.Sqrt(d[k])
	}
	reach := 1.5 * stat.PopStdDev(b.x[k], nil) * (1 + 3e-6)
	omega = between(b.chart.wallOf(k), p, reach, reach)
	return omega, omega
}

// fit solves (Σ mτ φφᵀ + penalty) a = −Σ [Σₗ Dₖₗ ∂ₗ(τφ) + 2τ(1 − ω) fₖ φ].
func (b textbook) fit(k int) *mat.VecDense {
	const h = 1e-5
	size := 1 + b.frame.rank + len(b.centres)
	matrix, side := mat.NewDense(size, size, nil), mat.NewVecDense(size, nil)
	for i := range b.x.Len() {
		p := pointOf(b.x, i)
		drift, d := b.coefficients(k, p)
		omega, m := b.gains(k, d, p)
		matrix.RankOne(matrix, m*b.tau(d, p), b.phi(p), b.phi(p))
		side.AddScaledVec(side, -2*b.tau(d, p)*(1-omega)*drift, b.phi(p))
		for _, step := range []float64{h, -h} {
			beside := floats.AddScaledTo(make([]float64, 2), p, step, d)
			side.AddScaledVec(side, -b.tau(d, beside)/(2*step), b.phi(beside))
		}
	}
	unit, first := matrix.At(0, 0)/float64(b.x.Len()), size-len(b.centres)
	for i, z := range b.centres {
		row := matrix.RawRowView(first + i)[first:]
		row[i] += 1e-5 * unit
		for j, other := range b.centres {
			row[j] += b.basis.ridge * unit * bump(z, other)
		}
	}
	if matrix.At(0, 0) == 0 || side.SolveVec(matrix, side) != nil {
		side.Zero()
	}
	return side
}

func (b textbook) velocity() sde.Ensemble {
	v := sde.NewEnsemble(2, b.x.Len())
	for k := range v {
		a := b.fit(k)
		for i := range v[k] {
			p := pointOf(b.x, i)
			drift, d := b.coefficients(k, p)
			omega, m := b.gains(k, d, p)
			v[k][i] = omega*drift - m*mat.Dot(a, b.phi(p))/2
		}
	}
	return v
}

func TestTheVelocityIsThatOfTheFormulas(t *testing.T) {
	wide, tall := sde.Between(sde.Reflecting, 0, 2), sde.Between(sde.Reflecting, 1, 4)
	round := sde.Between(sde.Periodic, 0.5, 4.5)
	fading := sde.Noise{
		{Value: 0.7}, varying(0, func(t, x, y float64) float64 { return t * (1 + x) * (y - 0.9) / 4 }),
		varying(2, func(_, _, y float64) float64 { return math.Sqrt(y - 0.95) }),
	}
	for name, eq := range map[string]sde.Equation{
		"no noise":                 {},
		"noise on the second":      {Noise: sde.Additive(0, 1.3)},
		"correlated noise":         {Noise: mixing},
		"varying noise":            {Noise: fading},
		"walls on the second":      {Noise: sde.Additive(0.7, 1.3), Domain: sde.Domain{{}, tall}},
		"one wall, correlated":     {Noise: mixing, Domain: sde.Domain{{}, {Upper: tall.Upper}}},
		"a box, varying noise":     {Noise: fading, Domain: sde.Domain{wide, tall}},
		"a circle":                 {Noise: sde.Additive(0.7, 1.3), Domain: sde.Domain{{}, round}},
		"a cylinder, correlated":   {Noise: mixing, Domain: sde.Domain{wide, round}},
		"a torus":                  {Noise: mixing, Domain: sde.Domain{sde.Between(sde.Periodic, 0, 2), round}},
		"a circle that is no seam": {Noise: sde.Additive(0.7), Domain: sde.Domain{{}, round}},
	} {
		t.Run(name, func(t *testing.T) {
			eq.Drift = bent
			x := cloud(300) // more than a block
			f := fitted(t, eq, x)
			// The basis must follow the cloud, which moves on after the choice.
			x = mapped(x, func(_, x, _ float64) float64 { return x * (1 + x/2) / 2 }, func(_, _, y float64) float64 { return y })
			got := velocityOf(t, f, x)
			requireClose(t, newTextbook(f, x).velocity(), got, 2e-5)
		})
	}
}

func TestTheVelocityDoesNotDependOnTheOrderOfTheParticles(t *testing.T) {
	reversed := func(x sde.Ensemble) sde.Ensemble {
		x = x.Clone()
		for _, column := range x {
			slices.Reverse(column)
		}
		return x
	}
	eq, x := sde.Equation{Drift: bent, Noise: mixing}, cloud(300)
	requireClose(t, reversed(velocityOf(t, fitted(t, eq, x), x)), velocityOf(t, fitted(t, eq, reversed(x)), reversed(x)), 1e-7)
}

// Under y = Ax + b the noise becomes AG, and the velocity Av.
func TestTheVelocityFollowsAChangeOfCoordinates(t *testing.T) {
	g, x := mat.NewDense(2, 2, []float64{0.7, 0, 0.4, 1.3}), cloud(300)
	want := velocityOf(t, fitted(t, sde.Equation{Drift: still, Noise: sde.NoiseMatrix(g)}, x), x)
	for name, entries := range map[string][]float64{
		"a rotation": {0.6, -0.8, 0.8, 0.6}, "a swap": {0, 1, 1, 0}, "other units": {1e-9, 0, 0, 1e12}, "a shear": {1, 5, 0, 1},
	} {
		t.Run(name, func(t *testing.T) {
			var noise mat.Dense
			a, y, back := mat.NewDense(2, 2, entries), x.Clone(), x.Clone()
			noise.Mul(a, g)
			sde.Linear(a)(y, 0, x)
			floats.AddConst(100*y[1][0], y[1])
			v := velocityOf(t, fitted(t, sde.Equation{Drift: still, Noise: sde.NoiseMatrix(&noise)}, y), y)
			det := entries[0]*entries[3] - entries[1]*entries[2]
			sde.Linear(mat.NewDense(2, 2, []float64{entries[3] / det, -entries[1] / det, -entries[2] / det, entries[0] / det}))(back, 0, v)
			requireClose(t, want, back, 1e-6)
		})
	}
}

func TestAStateBeyondAWallMovesAsItsMirrorImage(t *testing.T) {
	x := cloud(100)
	f := fitted(t, sde.Equation{Drift: bent, Noise: mixing, Domain: sde.Domain{{}, sde.Between(sde.Reflecting, 1, 4)}}, x)
	want, wantDrift, gotDrift := velocityOf(t, f, x), x.Clone(), x.Clone()
	bent(wantDrift, someTime, x)
	x[1][7] = 8 - x[1][7]
	want[1][7] *= -1
	wantDrift[1][7] *= -1
	requireClose(t, want, velocityOf(t, f, x), 1e-8)
	f.drift(gotDrift, someTime)
	requireClose(t, wantDrift, gotDrift, 1e-12)
}

func TestWhatIsNotFiniteIsAnError(t *testing.T) {
	x := cloud(100)
	f := fitted(t, sde.Equation{Drift: bent, Noise: sde.Noise{varying(0, func(_, _, y float64) float64 { return math.Sqrt(y) })}}, x)
	for _, value := range []float64{-1, math.NaN(), 1e200} {
		x[1][3] = value
		require.ErrorIs(t, f.eval(x.Clone(), 0, x), sde.ErrNonFinite, "%g", value)
	}
	require.ErrorIs(t, f.renew(x), sde.ErrNonFinite)
}

func TestEachRowOfTheNoiseGetsTheCheapestFit(t *testing.T) {
	shaky := varying(1, func(_, x, _ float64) float64 { return x })
	for name, c := range map[string]struct {
		eq               sde.Equation
		shared, weighted []int
	}{
		"none":                {},
		"constant":            {eq: sde.Equation{Noise: mixing}, shared: []int{0, 1}},
		"one varies":          {sde.Equation{Noise: sde.Noise{{Value: 1}, shaky}}, []int{0}, []int{1}},
		"and shares a source": {sde.Equation{Noise: sde.Noise{{Source: 1, Value: 1}, shaky}}, nil, []int{0, 1}},
		"a wall":              {sde.Equation{Noise: sde.Additive(1, 1), Domain: sde.Domain{{}, sde.Between(sde.Reflecting, 1, 4)}}, []int{0}, []int{1}},
		"a circle":            {sde.Equation{Noise: sde.Additive(1, 1), Domain: sde.Domain{{}, sde.Between(sde.Periodic, 1, 4)}}, []int{0}, []int{1}},
	} {
		var shared, weighted []int
		for _, fit := range newField(c.eq, cloud(10), 1).fits {
			switch fit := fit.(type) {
			case *sharedFit:
				require.NotEmpty(t, fit.coordinates, name)
				shared = fit.coordinates
			case *weightedFit:
				weighted = append(weighted, fit.coordinate)
			}
		}
		require.Equal(t, c.shared, shared, name)
		require.Equal(t, c.weighted, weighted, name)
	}
}

// With the right-hand side (1, −1), the second coefficient is −1 over the guard that stands in for a zero.
func TestGuardsKeepASingularFitSolvable(t *testing.T) {
	solve := func(total, mixed, own float64) (float64, error) {
		q := leastSquares{basis: fitted(t, sde.Equation{}, sde.Ensemble{{0, 1}}).basis} // has the features 1 and s
		var sums simd.Matrix
		sums.Reshape(2, 2)
		copy(sums.Row(0), []float64{total, mixed})
		copy(sums.Row(1), []float64{mixed, own})
		if err := q.solveFor(sums, 1, func(j, _ int) float64 { return float64(1 - 2*j) }); err != nil {
			return 0, err
		}
		return q.coefficients.Row(1)[0], nil
	}
	for guard, sums := range map[float64][3]float64{4 * (1e-13 + 1e-15): {4, 4, 4}, 4e-15: {4, 0, 0}, 1e-200: {}} {
		got, err := solve(sums[0], sums[1], sums[2])
		require.NoError(t, err)
		require.InEpsilon(t, -1/guard, got, 0.005)
	}
	_, err := solve(1, 2, 1)
	require.ErrorIs(t, err, sde.ErrFactorisation)
}

func TestASampleHas64OfTheParticles(t *testing.T) {
	for _, n := range []int{3, 1000} {
		x := cloud(n)
		sample, seen := fitted(t, sde.Equation{}, x).sample(), map[int]bool{}
		require.Equal(t, 64, sample.Len())
		for j, first := range sample[0] {
			i := slices.Index(x[0], first)
			require.Equal(t, x[1][i], sample[1][j])
			seen[i] = true
		}
		require.Len(t, seen, min(n, 64))
	}
}

func TestMeanVarianceIsOfTheDiagonal(t *testing.T) {
	noise := sde.Noise{{Value: 5}, {Row: 1, Value: 2}, varying(1, func(t, x, _ float64) float64 { return t * x })}
	require.InDelta(t, 4+(9+81)/2, meanVariance(noise, 1, 3, sde.Ensemble{{1, 3}, {0, 0}}), 1e-12)
}

// The rate is E[∇·f] + tr(D Σ⁻¹)/2 for a Gaussian. So few particles get no bumps, and then that is exact.
func TestEntropyRateOfLinearFeatures(t *testing.T) {
	law := sde.Gaussian{Mean: []float64{1, 2}, Cov: mat.NewSymDense(2, []float64{2, 1, 1, 1})} // Σ⁻¹ = [1 −1; −1 2]
	eq := sde.Equation{Drift: sde.Linear(mat.NewDense(2, 2, []float64{-1, 5, 0, -3})), Noise: mixing}
	rate, defined := EntropyRate(eq, 0, Start(law, 7, 1))
	require.True(t, defined)
	require.InDelta(t, -4+(0.49-2*0.28+2*1.85)/2, rate, 1e-6)
}

func TestEntropyRateIsUndefinedRatherThanWrong(t *testing.T) {
	nowhere := formula(func(_, _, _ float64) float64 { return math.NaN() })
	for name, c := range map[string]struct {
		eq sde.Equation
		x  sde.Ensemble
	}{
		"flat in the second": {sde.Equation{Drift: bent, Noise: mixing}, sde.Ensemble{{0, 1, 2}, {1, 1, 1}}},
		"not finite":         {sde.Equation{Drift: bent, Noise: mixing}, sde.Ensemble{{0, 1, 2}, {1, 0, 1e200}}},
		"no drift there":     {sde.Equation{Drift: driftOf(nowhere, nowhere), Noise: mixing}, cloud(20)},
		"no noise there":     {sde.Equation{Drift: bent, Noise: sde.Noise{varying(0, nowhere)}}, cloud(20)},
		"absorbing":          {sde.Equation{Drift: bent, Noise: mixing, Domain: sde.Domain{{}, sde.Between(sde.Absorbing, 0, 5)}}, cloud(20)},
	} {
		rate, defined := EntropyRate(c.eq, 0, c.x)
		require.False(t, defined, name)
		require.Zero(t, rate, name)
	}
	require.PanicsWithValue(t, "sde: no particles or no times", func() { EntropyRate(sde.Equation{}, 0, cloud(0)) })
}
