package grid

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"fpflow/core/sde"
)

func TestCoefficientsOfSeveralSourcesOnARing(t *testing.T) {
	eq := equation(func(t, x float64) float64 { return t * x }, line(-1, 0), sde.Between(sde.Periodic, 0, 10))
	f, g := coefficientsAt(eq, 2, 13)
	assertClose(t, []float64{6, -3}, f, g)

	eq.Noise = append(eq.Noise, sde.Term{Source: 2, Value: 12}, sde.Term{Source: 0, Value: -2})
	var c coefficients
	for range 2 { // the work space is used again
		c.eval(eq, 2, []float64{13, 7})
		assertClose(t, []float64{13, 15}, c.g...)
	}
}

func TestNodesOnWallsAndPolesAreReadBesideThem(t *testing.T) {
	x := []float64{1, 2, 4, 8}
	for kind, want := range map[end][]float64{open: {1, 8}, natural: {1, 8}, reflecting: {1 + 1e-9, 8 - 4e-9}, absorbing: {1 + 1e-9, 8 - 4e-9}} {
		for side := range 2 {
			var c coefficients
			var ends [2]end
			ends[side] = kind
			c.evalNodes(equation(line(1, 0), constant(1)), 0, x, ends)
			read := slices.Clone(x)
			read[3*side] = want[side]
			assert.InDeltaSlice(t, read, c.f, 1e-14)
			assert.Equal(t, []float64{1, 2, 4, 8}, x)
		}
	}
	assert.Equal(t, math.Nextafter(1e9, 0), beside(1e9, 1e9-1))

	for _, pole := range x[1:3] {
		jump := of(func(x float64) float64 { return (x - pole) / math.Abs(x-pole) })
		p := passOn(equation(jump, constant(3)), x, allAt(4, 1), open, open)
		assert.Equal(t, []float64{-1, sign(3 - pole + 0.5), 1, 1}, p.now.f)
		p = passOn(equation(constant(3), jump), x, allAt(4, 1), open, open)
		assert.Equal(t, []float64{-1, sign(3 - pole + 0.5), 1, 1}, p.now.g)
	}
	// Two such nodes in a row may be the edge of a region that is not finite.
	for _, other := range []float64{1, 4} {
		twoPoles := of(func(x float64) float64 { return 1 / ((x - 2) * (x - other)) })
		assert.False(t, passOn(equation(twoPoles, constant(1)), x, allAt(4, 1), open, open).now.finite(1))
	}
}

func TestSmallCoefficientsAtAnEndAreZero(t *testing.T) {
	for side, node := range []int{0, 3} {
		read := func(f, g float64, kind end) *coefficients {
			at := func(value float64) function {
				return of(func(x float64) float64 { return []float64{-value, -10, -99, -99}[int(math.Abs(x-float64(node)))] })
			}
			var ends [2]end
			ends[side] = kind
			return &passOn(equation(at(f), at(g)), evenly(4, 0, 3), allAt(4, 1), ends[0], ends[1]).now
		}
		holdsFrom(t, 1, func(g float64) bool { return read(5, g, natural).g[node] != 0 })
		holdsFrom(t, 1, func(f float64) bool { return !read(f, 0.5, brink).frozen(node) })
		assert.Equal(t, -0.5, read(0.5, 5, natural).f[node], "with noise the drift stays")
		assert.Equal(t, -0.5, read(5, 0.5, open).g[node])
		assert.Equal(t, -0.5, read(5, 0.5, periodic).g[node])
	}
}

func TestWhichEndsTrap(t *testing.T) {
	for _, c := range []struct {
		kind       end
		inwards, g float64
		want       bool
	}{
		{natural, 0, 0, true}, {natural, 0.5, 0, false}, {natural, -0.5, 0, false}, {natural, 0, 1, false},
		{reflecting, 0, 0, true}, {reflecting, 0.5, 0, false}, {reflecting, -0.5, 0, true}, {reflecting, -0.5, 1, false},
		{open, 0, 0, false}, {absorbing, -0.5, 0, false},
	} {
		lower := coefficients{f: []float64{c.inwards, 7, 7}, g: []float64{c.g, 7, 7}}
		upper := coefficients{f: []float64{7, 7, -c.inwards}, g: []float64{7, 7, c.g}}
		assert.Equal(t, [2]bool{c.want, c.want}, [2]bool{lower.traps(0, c.kind), upper.traps(1, c.kind)}, "%+v", c)
	}
}
