package grid

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestClockReadsJustInsideItsBreaks(t *testing.T) {
	assert.Equal(t, []float64{0x1p-48, 1e-300}, []float64{hair(-4), hair(0)})
	for _, c := range []struct{ t, limit, stop, earliest, latest float64 }{
		{1, 10, 2, -inf, 2 - 0x1p-49},
		{2, 10, 4, 2 + 0x1p-49, 4 - 0x1p-48},
		{2, 3, 3, 2 + 0x1p-49, 4 - 0x1p-48},
		{4, 10, 10, 4 + 0x1p-48, inf},
	} {
		clock := clock{t: c.t, breaks: []float64{2, 4}}
		assert.Equal(t, c.stop, clock.nextStop(c.limit))
		assert.Equal(t, []float64{c.earliest, c.latest}, []float64{clock.earliest, clock.latest})
		assert.Equal(t, []float64{max(c.t, c.earliest), c.t + 0.5, min(c.t+5, c.latest)},
			[]float64{clock.after(0), clock.after(0.5), clock.after(5)})
	}
	c := clock{t: 4, latest: inf}
	holdsAbove(t, hair(4), func(dt float64) bool { return c.after(dt) > 4 })
}

func TestClockAddsUpStepsTooShortToShow(t *testing.T) {
	c := clock{t: 1}
	for range 1024 {
		c.advance(0x1p-60, 2)
	}
	assert.Equal(t, clock{t: 1 + 0x1p-50}, c)
}

func TestClockLandsOnItsStop(t *testing.T) {
	for _, c := range []struct{ carry, dt float64 }{{-0.25, 2}, {0.5, 1.5}, {0, 3}} {
		got := clock{t: 1, carry: c.carry}
		got.advance(c.dt, 3)
		assert.Equal(t, clock{t: 3}, got)
	}
	rounded := clock{t: 1}
	rounded.advance(0x1p-52-0x1p-60, 1+0x1p-52)
	assert.Equal(t, clock{t: 1 + 0x1p-52}, rounded)
}
