package sde_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fpflow/core/sde"
)

func TestEndsOfARange(t *testing.T) {
	moving := sde.Side{Kind: sde.Absorbing, At: 7, Moving: math.Sqrt}
	for want, r := range map[[2]float64]sde.Range{
		{math.Inf(-1), math.Inf(1)}: {Lower: sde.Side{At: 7}},
		{1, 5}:                      sde.Between(sde.Reflecting, 1, 5),
		{math.Inf(-1), 3}:           {Upper: moving},
	} {
		lower, upper := r.At(9)
		assert.Equal(t, want, [2]float64{lower, upper})
	}
}

func TestWrap(t *testing.T) {
	ring := sde.Between(sde.Periodic, 1, 5)
	for x, want := range map[float64]float64{1: 1, 3: 3, 5: 1, 6.5: 2.5, 0.5: 4.5, -10: 2, 44: 4} {
		assert.Equal(t, want, ring.Wrap(x), x)
	}
	assert.Equal(t, 9.0, sde.Between(sde.Reflecting, 1, 5).Wrap(9))

	// Rounding must not put a point on the upper bound, or below the lower.
	ring = sde.Between(sde.Periodic, 0.1, 0.8)
	for turn := -50.0; turn <= 50; turn++ {
		for _, towards := range []float64{-99, 99} {
			x := ring.Wrap(math.Nextafter(0.1+turn*0.7, towards))
			require.True(t, 0.1 <= x && x < 0.8, x)
		}
	}
	assert.Zero(t, sde.Between(sde.Periodic, 0, 1).Wrap(-1e-20))
}

func TestADomainKnowsItsBoundaries(t *testing.T) {
	kinds := map[sde.Boundary]string{sde.Reflecting: "reflecting", sde.Periodic: "periodic", sde.Absorbing: "absorbing"}
	for kind, name := range kinds {
		for _, r := range []sde.Range{{Lower: sde.Side{Kind: kind}}, {Upper: sde.Side{Kind: kind}}} {
			d := sde.Domain{{}, r}
			assert.True(t, d.Bounded())
			assert.Equal(t, []sde.Range{r, {}}, []sde.Range{d.Range(1), d.Range(2)})
			for other := range kinds {
				assert.Equal(t, other == kind, d.Has(other))
				assert.Equal(t, other == kind, d.Refuse("this", "that", other) != nil)
			}
			err := d.Refuse("this", "that", sde.Reflecting, sde.Periodic, sde.Absorbing)
			assert.ErrorIs(t, err, sde.ErrBoundary)
			assert.ErrorContains(t, err, "this has no "+name+" boundaries; use that")
		}
	}
	assert.False(t, sde.Domain{{}, {}}.Bounded())
}

func TestConfineWrapsAndDropsWholePoints(t *testing.T) {
	d := sde.Domain{sde.Between(sde.Periodic, 0, 4), {Lower: sde.Side{Kind: sde.Reflecting, At: 1}, Upper: sde.Side{Kind: sde.Absorbing, Moving: math.Sqrt}}}
	x := sde.Ensemble{{1, 6, 3, -1, 2}, {0.9, 1, 3.1, 3, 2}, {10, 20, 30, 40, 50}}
	assert.Equal(t, sde.Ensemble{{2, 3, 2}, {1, 3, 2}, {20, 40, 50}}, d.Confine(x, 9))
}

// counter is a start whose points are 0, 1, 2, …, from one sample to the next.
type counter struct{ drawn int }

func (c *counter) Sample(n int, _ rand.Source) sde.Ensemble {
	x := sde.NewEnsemble(2, n)
	for i := range n {
		x[0][i], x[1][i] = -float64(c.drawn), float64(c.drawn)
		c.drawn++
	}
	return x
}

func TestADomainDrawsUntilItHasEnough(t *testing.T) {
	sample := func(from float64, n int) (sde.Ensemble, int, error) {
		var start counter
		x, err := sde.Domain{{}, {Lower: sde.Side{Kind: sde.Reflecting, At: from}}}.Sample(&start, 0, n, nil)
		return x, start.drawn, err
	}
	for from, wantDrawn := range map[float64]int{0: 3, 2: 1003, 1002: 2003} {
		x, drawn, err := sample(from, 3)
		assert.Equal(t, []any{sde.Ensemble{{-from, -from - 1, -from - 2}, {from, from + 1, from + 2}}, wantDrawn, nil}, []any{x, drawn, err})
	}
	_, drawn, _ := sample(1, 2000)
	assert.Equal(t, 4000, drawn)
	_, drawn, err := sample(2e6, 3)
	assert.Equal(t, []any{3 + 1000*1000, sde.ErrOutside}, []any{drawn, err})
}
