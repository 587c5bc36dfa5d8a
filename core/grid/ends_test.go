package grid

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"fpflow/core/sde"
)

func pole(strength, at float64) function {
	return of(func(x float64) float64 { return strength / (x - at) })
}

var square = of(func(x float64) float64 { return x * x })

// Each case looks downwards, and is then mirrored.
func TestWhereAFreeEndLies(t *testing.T) {
	definedAbove1 := func(f function) function {
		return func(t, x float64) float64 { return f(t, x) + 0*math.Sqrt(x-1) }
	}
	vanishing := of(func(x float64) float64 { return root(x - 1) })
	for name, c := range map[string]struct {
		f, g              function
		inside, reach, at float64
		kind              end
	}{
		"nothing in the way":         {constant(0), constant(1), 5, 7, -2, open},
		"no noise":                   {constant(0.5), constant(0), 5, 2, 3, open},
		"the limit of the mesh":      {constant(0), constant(1), 0, 1e150, -1e150, brink},
		"beyond that limit":          {constant(0), constant(1), 0, 1e160, -1e150, brink},
		"noise |x|":                  {constant(0), of(math.Abs), 0.7, 0.9, 0, natural},
		"noise |x|, just reached":    {constant(0.5), of(math.Abs), 0.7, 0.7, 0, natural},
		"noise |x|, not reached":     {constant(0), of(math.Abs), 0.7, 0.5, 0.2, open},
		"noise |x|, behind":          {constant(0), of(math.Abs), -0.7, 0.5, -1.2, open},
		"noise |x|, from 0":          {constant(0), of(math.Abs), 0, 0.5, -0.5, open},
		"noise |x|, drift through":   {constant(-0.5), of(math.Abs), 0.7, 3, -2.3, open},
		"a pole at 0 behind a well":  {of(func(x float64) float64 { return 1/x - 9*x }), constant(1), 0.7, 3, 0, reflecting},
		"a pole that repels":         {pole(0.6, 1), constant(1), 2.1, 2, 1, reflecting},
		"a weak drift before a pole": {pole(0.006, 1), constant(0.1), 2.1, 2, 1, reflecting},
		"a weak drift behind it":     {of(func(x float64) float64 { return max(1/(x-1), -0.5) }), constant(1), 2.1, 2, 1, reflecting},
		"no drift behind it":         {of(func(x float64) float64 { return max(1/(x-1), 0) }), constant(1), 2.1, 2, 1, reflecting},
		"a pole that is reached":     {pole(0.4, 1), constant(1), 2.1, 2, 0.1, open},
		"undefined":                  {definedAbove1(constant(0)), constant(1), 2.1, 2, 1, brink},
		"undefined noise":            {constant(0), definedAbove1(constant(1)), 2.1, 2, 1, brink},
		"undefined behind a pole":    {definedAbove1(of(func(x float64) float64 { return 1/(x-1) - 5 })), constant(1), 2.1, 2, 1, reflecting},
		"noise that vanishes":        {constant(0), vanishing, 1.5, 1.1, 1, natural},
		"noise that changes sign":    {constant(0.5), line(1, 1), 1.5, 1.1, 1, natural},
		"negative noise":             {constant(0.5), line(-1, 1), 1.5, 1.1, 1, natural},
		"negative noise that ends":   {constant(0), of(func(x float64) float64 { return -root(x - 1) }), 1.5, 1.1, 1, natural},
		"a drift past the last kick": {constant(-0.5), vanishing, 1.5, 1.1, 0.4, open},
		"noise that ends at the end": {constant(0), vanishing, 1.5, 0.5, 1, open},
		"a blow-up":                  {of(func(x float64) float64 { return -x * x }), constant(0), 0, 0x1p30, -0x1p21, brink},
	} {
		at, kind := emptyPass(equation(c.f, c.g)).findEnd(2, 0, c.inside, c.reach)
		assert.InDelta(t, c.at, at, 1e-12, name)
		assert.Equal(t, c.kind, kind, name)

		mirror := equation(of(func(x float64) float64 { return -c.f(0, -x) }), of(func(x float64) float64 { return c.g(0, -x) }))
		at, kind = emptyPass(mirror).findEnd(2, 1, -c.inside, c.reach)
		assert.InDelta(t, -c.at, at, 1e-12, "mirrored: "+name)
		assert.Equal(t, c.kind, kind, "mirrored: "+name)
	}
}

func TestTheMeshEndsAtABoundary(t *testing.T) {
	for boundary, want := range map[sde.Boundary]end{sde.Reflecting: reflecting, sde.Absorbing: absorbing, sde.Periodic: periodic} {
		for side, wall := range []float64{3, 7} {
			at, kind := emptyPass(equation(constant(0), constant(1), sde.Between(boundary, 3, 7))).findEnd(2, side, 5, 1)
			assert.Equal(t, []any{wall, want}, []any{at, kind})
		}
	}
	// A wall at x = t has jumped past the point 1 or 3.
	wall := moving(func(t float64) float64 { return t })
	above, _ := emptyPass(equation(constant(0), constant(1), sde.Range{Lower: wall})).findEnd(9, 1, 1, 0.5)
	below, _ := emptyPass(equation(constant(0), constant(1), sde.Range{Upper: wall})).findEnd(9, 0, 3, 0.5)
	assertClose(t, []float64{2.5, 1.5}, above, below)
	assert.Equal(t, [2]float64{-1e150, 1e150}, emptyPass(diffusion).walls(2))
}

func TestFellersTestOfAPole(t *testing.T) {
	for _, outwards := range []float64{-1, 1} {
		// With D = 9 the bound is a strength of 4.5, less 1% for rounding.
		turnsAt(t, 0.99*4.5, func(strength float64) bool {
			return emptyPass(equation(pole(strength, 3), constant(3))).repels(2, 3, outwards)
		})
		assert.False(t, emptyPass(equation(pole(1, 3), constant(0))).repels(2, 3, outwards))

		var read float64
		emptyPass(equation(func(_, x float64) float64 { read = x; return 0 }, constant(1))).repels(2, 4, outwards)
		assertNear(t, 16*resolution(4), (4-read)*outwards)
	}
}

// With the drift x², the doublings from x on take 2/x in all. An instant is 10⁻⁵ · horizon · fineness⁶.
func TestPointOfNoReturn(t *testing.T) {
	const nearest = 2 / (1e-5 * horizon / 64)
	search := func(f, g function, inside, far float64) float64 {
		x, found := emptyPass(equation(f, g)).pointOfNoReturn(2, inside, far)
		assert.Equal(t, found, x != 0)
		return x
	}
	turnsAt(t, nearest, func(far float64) bool { return search(square, constant(0), 1, far) == far })
	turnsAt(t, nearest, func(x float64) bool { return search(square, constant(0), 1, 8*x) == x })
	holdsFrom(t, 0x1p25, func(inside float64) bool { return search(square, constant(0), inside, 0x1p30) == 0x1p26 })
	holdsFrom(t, 0x1p30, func(inside float64) bool { return search(square, constant(0), inside, 0x1p30) == 0 })

	// The drift sweeps where f·x > 2g².
	turnsAt(t, math.Sqrt(0.5), func(a float64) bool {
		return search(square, of(func(x float64) float64 { return a * x * math.Sqrt(x) }), 1, 0x1p30) == 0
	})
	holdsFrom(t, 0x1p37, func(g float64) bool { return search(square, constant(g), 1, 0x1p30) == 0x1p26 })
	for _, turn := range []float64{0x1p31, 0x1p33, 1e149} {
		back := of(func(x float64) float64 { return x * x * sign(turn-x) })
		assert.Zero(t, search(back, constant(0), 1, 0x1p30), "a drift that turns back at %g", turn)
	}
	assert.Equal(t, 32.0, search(of(math.Exp), constant(0), 20, 64), "a drift that overflows")
}

func TestANarrowLawIsFollowedPastThePointOfNoReturn(t *testing.T) {
	holdsAbove(t, 1000*resolution(0x1p30), func(reach float64) bool {
		_, kind := emptyPass(equation(square, constant(0))).freeEnd(2, 0x1p30, 1, reach)
		return kind == brink
	})
}

func TestFirstFailureIsExact(t *testing.T) {
	p := emptyPass(equation(line(1, 0), constant(1)))
	for _, edge := range []float64{-0.9, 0, 1e-200, 0.3, 3} {
		passes, fails, found := p.firstFailure(2, -1, 3, func(f, _ float64) bool { return f < edge })
		assert.Equal(t, []any{math.Nextafter(edge, -1), edge, true}, []any{passes, fails, found})
	}
	for probe := 1.0; probe <= 16; probe++ { // each sixteenth of the way is read
		_, fails, _ := p.firstFailure(2, 1, 5, func(f, _ float64) bool { return f != 1+probe/4 && f != 5 })
		assert.Equal(t, 1+probe/4, fails)
	}
	_, _, found := p.firstFailure(2, -1, 3, func(f, _ float64) bool { return f <= 3 })
	assert.False(t, found)
}

func TestMiddleNumberHalvesTheExponent(t *testing.T) {
	for _, c := range [][3]float64{{1, 16, 4}, {-16, -1, -4}, {-0.5, 0.25, 0}, {0.25, 0.5, 0.375}, {0, 2, 0x1p-511}, {0, -2, -0x1p-511}} {
		assert.Equal(t, c[2], middleNumber(c[0], c[1]))
		assert.Equal(t, c[2], middleNumber(c[1], c[0]))
	}
}
