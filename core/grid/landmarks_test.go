package grid

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fpflow/core/sde"
)

// bump adds a tent of some height and half width at 5 to a coefficient.
func bump(base function, height, reach float64) function {
	return func(t, x float64) float64 { return base(t, x) + height*max(0, 1-math.Abs(x-5)/reach) }
}

// examined returns the landmarks after a probe at 5, between the nodes 4 and 6.
func examined(eq sde.Equation, known ...landmark) []landmark {
	p := passOn(eq, evenly(6, 0, 10), repeated(6, 1.0/6), open, open)
	p.landmarks = known
	f, g := coefficientsAt(eq, 2, 5)
	p.examine(2, 2, 5, f, g)
	return p.landmarks
}

func TestALandmarkIsASurpriseThatMatters(t *testing.T) {
	for _, direction := range []float64{1, -1} {
		inDrift := func(base, g function) func(float64) bool {
			return func(height float64) bool { return examined(equation(bump(base, direction*height, 0.5), g)) != nil }
		}
		inNoise := func(base function) func(float64) bool {
			return func(height float64) bool {
				return examined(equation(constant(0), bump(base, direction*height, 0.5))) != nil
			}
		}
		holdsAbove(t, (36/2+2)/4, inDrift(constant(-2), constant(6))) // a quarter of D/gap + |f|
		holdsAbove(t, 1.5, inNoise(constant(-6)))
		// With a slope of ½ the four nodes vary by 3. The probe must be three times that from the node before it.
		holdsAbove(t, 9-direction/2, inDrift(line(0.5, 3), constant(1)))
		holdsAbove(t, 9-direction/2, inNoise(line(0.5, 3)))
		bent := of(func(x float64) float64 { return max(4-x, 0) }) // only the first of the four differs
		holdsAbove(t, 6, inDrift(bent, constant(1)))
		holdsAbove(t, 6, inNoise(bent))
	}
	assertNear(t, 3*(1+4+9), variation([]float64{2, 3, -1, 8}))
}

func TestALandmarkSpansHalfTheHeight(t *testing.T) {
	tent := equation(bump(constant(2), 100, 0.5), constant(1))
	onRing := equation(func(t, x float64) float64 { return bump(constant(2), 100, 0.5)(t, x-20) }, constant(1), sde.Between(sde.Periodic, 20, 40))
	for from, eq := range map[float64]sde.Equation{4.75: tent, 4.875: equation(constant(0), bump(constant(2), 100, 0.25)), 24.75: onRing} {
		found := examined(eq)
		require.Len(t, found, 1)
		assertClose(t, []float64{from, 2*math.Round(from) - from}, found[0].from, found[0].to)
	}
	for known, want := range map[landmark]int{{4, 4.7}: 2, {4, 4.75}: 2, {4, 4.8}: 1, {5.2, 6}: 1, {5.25, 6}: 2} {
		assert.Len(t, examined(tent, known), want, "%v", known)
	}
	for widths, want := range map[float64]int{990: 0, 1010: 1} {
		assert.Len(t, examined(equation(bump(constant(2), 100, widths*resolution(5)), constant(1))), want)
	}
}

func TestScoutProbesEachGapAtNewPlaces(t *testing.T) {
	for _, c := range []struct {
		mass []float64
		gaps []int
	}{
		{repeated(7, 1.0/7), []int{1, 2, 3, 4}},
		{[]float64{0, 0.9e-4, 0.2e-4, 1, 0.2e-4, 0.9e-4, 0}, []int{2, 3}},
		{allAt(7, 3), nil},
	} {
		var probed, want []float64
		p := passOn(equation(func(_, x float64) float64 { probed = append(probed, x); return 0 }, constant(1)), unevenNodes, c.mass, open, open)
		probed, p.steps = nil, 2
		p.scout()
		for k := 7.0; k <= 9; k++ {
			for _, i := range c.gaps {
				want = append(want, p.x[i]+math.Mod(k*math.Phi, 1)*(p.x[i+1]-p.x[i]))
			}
		}
		assertClose(t, want, probed...)
	}
}

func TestScoutKeepsSixteenLandmarks(t *testing.T) {
	comb := of(func(x float64) float64 { return 100 * indicator(x > 3 && math.Abs(math.Mod(x, 1)-0.6) < 0.05) })
	for _, eq := range []sde.Equation{equation(comb, constant(1)), equation(constant(0), comb)} {
		p := passOn(eq, evenly(31, 0, 30), repeated(31, 1.0/31), open, open)
		p.scout()
		require.Len(t, p.landmarks, 16)
		assertClose(t, []float64{3.55, 3.65, 18.55}, p.landmarks[0].from, p.landmarks[0].to, p.landmarks[15].from)
	}
}

func TestCellsShrinkAtALandmark(t *testing.T) {
	for _, c := range []struct {
		kind end
		mark landmark
		want []float64
	}{
		{open, landmark{4.5, 7}, []float64{9, 9, 0.15, 0.125, 0.175, 9, 9}},
		{open, landmark{1.5, 1.75}, []float64{0.0375, 0.025, 9, 9, 9, 9, 9}},
		{open, landmark{0.5, 1.5}, repeated(7, 9)},
		{open, landmark{10, 12}, repeated(7, 9)},
		{periodic, landmark{24.5, 27}, []float64{9, 9, 0.15, 0.125, 0.175, 9, 9}},
		{periodic, landmark{20.25, 20.5}, []float64{9, 9, 9, 9, 9, 0.075, 0.0375}},
	} {
		p := passOn(equation(constant(0), constant(1), sde.Between(sde.Periodic, 20, 30)), nil, nil, c.kind, c.kind)
		p.landmarks = []landmark{c.mark}
		spacing := repeated(7, 9)
		p.honourLandmarks(spacing, unevenNodes)
		assertClose(t, c.want, spacing...)
	}
}

func TestALandmarkThatIsReachedNeedsThreeNodes(t *testing.T) {
	judge := func(weight float64, marks ...landmark) fit {
		p := suited()
		p.spacer.weight, p.landmarks = repeated(100, weight), marks
		return p.judge(p.x, p.mass)
	}
	holdsAbove(t, 0.5, func(weight float64) bool { return judge(weight, landmark{1, 5}, landmark{11, 31}) == unfit })
	assert.Equal(t, good, judge(1, landmark{1, 7}))
}
