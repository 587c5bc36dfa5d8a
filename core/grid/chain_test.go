package grid

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
)

var unevenGaps = []float64{0.5, 2, 1.5, 0.25}

func chainOf(f, g []float64, lower, upper end) *chain {
	c := &chain{roughness: []float64{1, 0.5, 0.25, 1}}
	c.set(unevenGaps, f, g, [2]end{lower, upper})
	return c
}

func TestJumpsHaveTheDriftAndTheDiffusion(t *testing.T) {
	f, g := []float64{0.1, 0.2, -0.3, 0.4, 0.7}, []float64{3, 2, -4, 5, 3}
	c := chainOf(f, g, periodic, periodic)
	for i := range f {
		left, right, drift := unevenGaps[(i+3)%4], unevenGaps[i%4], f[i]
		if i%4 == 0 {
			drift = 0.4 // the mean of the two sides of the seam
		}
		assertNear(t, drift, c.up[i]*right-c.down[i]*left)
		assertNear(t, g[i]*g[i], c.up[i]*right*right+c.down[i]*left*left-drift*(right-left))
	}
	assert.Equal(t, repeated(4, 0), c.smear)
}

func TestRatesAtTheEnds(t *testing.T) {
	// The gaps are ½ and ¼, and D = 9. The rates are inwards and outwards at each end, for a drift inwards.
	for _, c := range []struct {
		kind  end
		drift float64
		want  []float64
	}{
		{absorbing, 0.2, []float64{0, 0, 0, 0}},
		{reflecting, 0.2, []float64{36.4, 0, 144.8, 0}},
		{reflecting, -100, []float64{0, 0, 0, 0}},
		{open, 0.2, []float64{0.4, 36, 0.8, 144}},
		{natural, -0.2, []float64{0, 36.4, 0, 144.8}},
	} {
		got := chainOf([]float64{c.drift, 0, 0, 0, -c.drift}, repeated(5, 3), c.kind, c.kind)
		assertClose(t, c.want, got.up[0], got.down[0], got.down[4], got.up[4])
	}
	mixed := chainOf(repeated(5, 0), []float64{1, 2, 2, 2, 3}, open, reflecting)
	assertClose(t, []float64{0, 4, 144, 0}, mixed.up[0], mixed.down[0], mixed.down[4], mixed.up[4])
}

func TestNothingLeavesANodeThatIsNotFinite(t *testing.T) {
	c := chainOf([]float64{0, nan, 0, inf, 0}, repeated(5, 1), open, open)
	assert.Equal(t, []int{1, 3}, c.invalid)
	assert.Equal(t, repeated(4, 0), []float64{c.up[1], c.down[1], c.up[3], c.down[3]})

	c.set(unevenGaps, repeated(5, 0), repeated(5, 1), [2]end{})
	assert.Empty(t, c.invalid)
}

// Without noise, the flux across a gap is f times the mean of the densities, which are mass over width.
// Upwinding in full makes it f times the density upstream.
func TestUpwindBlendsByRoughness(t *testing.T) {
	for _, kind := range []end{periodic, reflecting} {
		widths := []float64{0.25, 1.25, 1.75, 0.875, 0.125}
		if kind == periodic {
			widths[0], widths[4] = 0.375, 0.375
		}
		for _, f := range []float64{0.3, -0.3} {
			c := chainOf(repeated(5, f), repeated(5, 0), kind, kind)
			for i, roughness := range c.roughness {
				extra := roughness * math.Abs(f) / 2
				if kind == reflecting && (i == 0 && f < 0 || i == 3 && f > 0) {
					// Nothing may leave the wall that the drift presses on.
					assertClose(t, []float64{max(f, 0) / 2, max(-f, 0) / 2}, c.up[i]*widths[i], c.down[i+1]*widths[i+1])
					continue
				}
				assertClose(t, []float64{extra + f/2, extra - f/2, 2 * extra}, c.up[i]*widths[i], c.down[i+1]*widths[i+1], c.smear[i])
			}
			if kind == periodic {
				assertClose(t, []float64{c.up[0], c.down[0]}, c.up[4], c.down[4])
			}
			c.set(unevenGaps, repeated(5, 0), repeated(5, 1), [2]end{})
			assert.Equal(t, repeated(4, 0), c.smear)
		}
	}
}

func TestUpwindLeavesAStillNodeStill(t *testing.T) {
	c := chainOf([]float64{1, 1, 0, 1, 1}, repeated(5, 0), open, open)
	assertClose(t, []float64{0, 0, 0}, c.up[2], c.down[2], c.down[3])
}

func TestRoughnessFadesFromAKink(t *testing.T) {
	x := make([]float64, 31)
	for i := range x {
		x[i] = float64(i) + 0.3*math.Sin(float64(i))
	}
	// The density grows by one factor from node to node, which changes at node 15.
	for change, atKink := range map[float64]float64{1: 0, 1.1: 0, 1.3: 0.5, 0.6: 0.75, 5: 1, nan: 1} {
		mass := make([]float64, len(x))
		for i := range mass {
			mass[i] = math.Pow(1.2, float64(i)) * math.Pow(change, float64(max(i-15, 0))) * cellWidth(x, i)
		}
		var c chain
		c.setRoughness(x, mass, 0.05)
		for i, got := range c.roughness {
			fromEnd, fromKink := min(i, max(28-i, 0)), max(14-i, i-15)
			if math.IsNaN(change) {
				fromKink = max(14-i, 0)
			}
			want := max(math.Pow(0.7, float64(fromEnd)), atKink*math.Pow(0.7, float64(fromKink)))
			if i < 29 {
				want = max(want, 0.05)
			}
			assertNear(t, want, got)
		}
	}
}

// denseSolve returns (I − τL)⁻¹m by Gaussian elimination. A ring has one node less.
func denseSolve(t *testing.T, c *chain, tau float64, m []float64) []float64 {
	n, m := len(m), slices.Clone(m)
	if c.ring {
		n--
		m[0] += m[n]
	}
	a := mat.NewDense(n, n, nil)
	for i := range n {
		a.Set(i, i, 1+tau*(c.up[i]+c.down[i]))
		if c.ring || i+1 < n {
			a.Set((i+1)%n, i, -tau*c.up[i])
		}
		if c.ring || i > 0 {
			a.Set((i+n-1)%n, i, -tau*c.down[i])
		}
	}
	var solution mat.VecDense
	require.NoError(t, solution.SolveVec(a, mat.NewVecDense(n, m[:n])))
	m = solution.RawVector().Data
	if c.ring { // the seam's half cells are as ½ to ¼
		m = append(m, m[0]/3)
		m[0] *= 2.0 / 3
	}
	return m
}

func TestChainSolvesItsImplicitStep(t *testing.T) {
	for _, kind := range []end{open, reflecting, periodic} {
		c := chainOf([]float64{0.1, 0.2, -0.3, 0.4, 0.7}, []float64{3, 2, -4, 5, 3}, kind, kind)
		tau := 0.3
		// Each change must be noticed, though the factors are kept from one call to the next.
		for _, change := range []func(){func() {}, func() { tau = 2 }, func() { c.up[2] = 7 }, func() { c.down[2] = 9 }} {
			change()
			m := []float64{0.1, 0.3, 0.2, 0.25, 0.15}
			want := denseSolve(t, c, tau, m)
			c.factor(tau)
			c.solve(m, unevenGaps)
			assertClose(t, want, m...)
		}
	}
}
