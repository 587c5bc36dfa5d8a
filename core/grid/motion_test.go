package grid

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fpflow/core/sde"
)

func TestShiftsSpreadFromGuidesAndWalls(t *testing.T) {
	x := []float64{1, 5, 6, 8, 9, 11, 13, 21}
	for name, c := range map[string]struct {
		m    motion
		kind end
		want []float64
	}{
		// The walls move by 4 and −6, and guide i by i².
		"far walls leave the law at rest": {motion{lo: 2, hi: 5}, absorbing, []float64{4, 0.8, 0, 0, 0, 0, -1.2, -6}},
		"a near wall stretches it":        {motion{lo: 1, hi: 5}, absorbing, []float64{4, 2.4, 2, 1.2, 0.8, 0, -1.2, -6}},
		"a wall as far as it is wide":     {motion{lo: 1, hi: 6}, absorbing, []float64{4, 8.0 / 3, 7.0 / 3, 5.0 / 3, 4.0 / 3, 2.0 / 3, 0, -6}},
		"a point stretches with both":     {motion{lo: 3, hi: 3}, absorbing, []float64{4, 2, 1.5, 0.5, 0, -1, -2, -6}},
		"one guide between walls":         {motion{3, 4, 2, 5}, reflecting, []float64{4, 8, 9, 9, 9, 9, 6, -6}},
		"one guide in the open":           {motion{3, 4, 2, 5}, open, repeated(8, 9)},
		"two guides":                      {motion{3, 5, 2, 5}, open, []float64{9, 9, 9, 9, 16, 16, 16, 16}},
		"the tails go on stretching":      {motion{2, 7, 2, 6}, open, []float64{-8.5, 1.5, 4, 9, 16, 25, 36, 80}},
		"round a ring":                    {motion{2, 6, 2, 5}, periodic, []float64{11, 5.4, 4, 9, 16, 25, 22.2, 11}},
	} {
		t.Run(name, func(t *testing.T) {
			shift := repeated(8, nan)
			for i := c.m.first; i < c.m.end; i++ {
				shift[i] = float64(i * i)
			}
			passOn(diffusion, x, nil, c.kind, c.kind).spread(c.m, shift, [2]float64{4, -6})
			assertClose(t, c.want, shift...)

			// The same, mirrored.
			shift, mirror := reversed(shift), reversed(x)
			for i := range mirror {
				mirror[i] *= -1
				if 7-i < c.m.first || 7-i >= c.m.end {
					shift[i] = nan
				}
			}
			m := motion{8 - c.m.end, 8 - c.m.first, 7 - c.m.hi, 7 - c.m.lo}
			passOn(diffusion, mirror, nil, c.kind, c.kind).spread(m, shift, [2]float64{-6, 4})
			assertClose(t, c.want, reversed(shift)...)
		})
	}
}

func TestOnlyAbsorbingWallsShift(t *testing.T) {
	eq := equation(constant(0), constant(1), sde.Range{Lower: moving(math.Sqrt), Upper: moving(func(t float64) float64 { return 2 * t })})
	assert.Equal(t, [2]float64{2, 7}, passOn(eq, unevenNodes, nil, absorbing, absorbing).wallShifts(9))
	assert.Equal(t, [2]float64{0, 7}, passOn(eq, unevenNodes, nil, open, absorbing).wallShifts(9))
}

func TestAStepMaySqueezeAGapToAFifth(t *testing.T) {
	wall := moving(func(t float64) float64 { return 1 + t })
	holdsFrom(t, 8, func(way float64) bool {
		p := passOn(equation(constant(0), constant(1), sde.Range{Lower: wall}), []float64{1, 6, 11}, nil, absorbing, reflecting)
		return !p.moveNodes(0, way)
	})
}

// guided returns a pass whose nodes 2 to 4 follow a drift.
func guided(drift function, dt float64) *pass {
	p := passOn(equation(drift, constant(1)), unevenNodes, massOf(unevenNodes, flat), open, open)
	p.motion, p.step.dt = motion{2, 5, 2, 4}, dt
	return p
}

func TestGuidesSolveTheirImplicitStage(t *testing.T) {
	p := guided(func(t, x float64) float64 { return t - 0.5*x }, 2)
	p.step.shift = repeated(7, nan)
	require.True(t, p.moveNodes(0, 3))
	for i := 2; i < 5; i++ { // shift = ½(3 − ½(x + shift))
		assertNear(t, (1.5-p.x[i]/4)/1.25, p.step.shift[i])
	}
	assertNear(t, 2*3.0/20, p.work) // Newton's method needs a step and a look

	// Under a constant drift, each later stage guesses right at once.
	p = guided(constant(3), 2)
	for stage, share := range stageTimes {
		require.True(t, p.moveNodes(stage, 2))
		assertClose(t, repeated(7, 6*share), p.step.shift...)
	}
	assertNear(t, (2+4)*3.0/20, p.work)
}

func TestNewtonsMethodHasTenTries(t *testing.T) {
	// With the slope taken as 0, the corrections are f/2, −f/4, f/8, … The shift tends to f/3.
	const f = 3
	turnsAt(t, f/1024.0/0.02/(2/cellStds+1e-3*f/3), func(tolerance float64) bool {
		p := guided(constant(0), 2)
		p.motion, p.tolerance, p.eq = motion{3, 4, 3, 3}, tolerance, equation(line(-1, 5+f), constant(1))
		return p.moveNodes(0, 2)
	})
}

func TestDriftSlopeAndAllowedShiftError(t *testing.T) {
	p := guided(square, 1)
	assertNear(t, 4+8, p.driftSlope(3))
	p.now.f[4] = inf
	assert.Zero(t, p.driftSlope(3))

	p.step.shift = repeated(7, -3000)
	assertNear(t, tolerance*(2/cellStds+3), p.allowedShiftError(3))
	p.tolerance = 0
	assertNear(t, resolution(5), p.allowedShiftError(3))
}

func TestAStiffWellDampsTheErrorOfAGuide(t *testing.T) {
	// damping returns how far the error is discounted, with dt = 2.
	damping := func(slope, unseen float64, guides int) float64 {
		p := guided(line(slope, 0), 2)
		p.motion.end, p.step.unseen, p.step.shift = 2+guides, unseen, repeated(7, 0)
		for stage := range stages {
			p.step.shiftK[stage] = repeated(7, 0)
			p.step.shiftK[stage][2] = float64(stage * stage)
		}
		return (-27.0/32 + 4*25.0/32 + 16.0/4) / p.allowedShiftError(2) / p.guideError()
	}
	assertClose(t, []float64{1, 1.125 * 6, 3 * 11}, damping(5, 9, 1), damping(-0.25, 9, 1), damping(-4, 9, 1))
	assertClose(t, []float64{251 * 11, 251 * 11 * math.Exp(2), 251 * 11 * math.Exp(6)}, damping(-500, 9, 2), damping(-500, 0.004, 1), damping(-500, 9, 1))
	holdsAbove(t, 3000/horizon, func(rate float64) bool { return damping(-rate, 9, 1) > 1e5 })
}
