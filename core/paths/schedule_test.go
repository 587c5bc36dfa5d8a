package paths

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/core/internal/stepper"
)

// looksOf returns the times since the start at which a schedule takes a look of this kind.
func looksOf(s schedule, kind look) (times []float64) {
	for _, part := range s {
		if part.look == kind {
			times = append(times, part.end-s[0].start)
		}
	}
	return times
}

// A run of length 16 has a look near each whole time, and earlier ones that depend on the first output.
func TestWhereAPilotLooks(t *testing.T) {
	for output, early := range map[float64][]float64{
		16:   {0.5},
		0.34: {0.34, 0.68},
		0.36: {0.36},
		1e-9: {0.016, 0.032, 0.064, 0.128, 0.256, 0.512},
	} {
		s := firstSchedule([]float64{3, 3 + output, 19}, nil)
		looks, glances := looksOf(s, closeLook), looksOf(s, glance)
		require.Len(t, looks, len(early)+16)
		require.InDeltaSlice(t, early, looks[:len(early)], 1e-12)
		for i, at := range looks[len(early) : len(looks)-1] {
			golden := math.Mod(float64(i+1)*math.Phi, 1)
			require.InDelta(t, float64(i+1)-0.25+golden/2, at, 1e-12)
		}
		require.Equal(t, 16.0, looks[len(looks)-1])

		require.Greater(t, glances[0], 16e-7)
		require.Less(t, glances[0], 4*16e-7)
		for i, next := range append(glances[1:], early[0]) {
			require.InEpsilon(t, 4*glances[i], next, 1e-6)
		}
	}
}

func TestEveryBreakEndsAStretchAndSomeGetALook(t *testing.T) {
	for count, stride := range map[int]int{1: 1, 15: 1, 16: 2, 40: 3} {
		breaks := []float64{-1, 0}
		for i := range count {
			breaks = append(breaks, 0.1+float64(i)/3)
		}
		looks := map[float64]look{}
		for _, part := range firstSchedule([]float64{0, 16}, append(breaks, 16, 17)) {
			looks[part.end] = part.look
		}
		require.Len(t, looks, count+len(firstSchedule([]float64{0, 16}, nil)))
		for i, at := range breaks[2:] {
			require.Contains(t, looks, at)
			require.Equal(t, look(indicator((count-1-i)%stride == 0)), looks[at], "break %d of %d", i, count)
		}
	}
	require.Equal(t, []float64{2}, between([]float64{0, 1, 2, 3, 4}, 1, 3))
}

func TestStepsEndAtOutputsAndAtTheEndsOfStretches(t *testing.T) {
	s := cut(1, []float64{9, 4, 1, 4, 6}, 3).refined(2)
	require.Equal(t, schedule{{1, 4, 1.5, noLook}, {4, 6, 1.5, noLook}, {6, 9, 1.5, noLook}}, s)
	require.Equal(t, 6.0, s.steps())
	var steps []stepper.Interval
	var outputs []int
	for v, output := range s.intervals([]float64{1, 2, 6, 9}) {
		steps, outputs = append(steps, v), append(outputs, output)
	}
	require.Equal(t, []stepper.Interval{{Start: 1, Step: 1, Steps: 1}, {Start: 2, Step: 1, Steps: 2}, {Start: 4, Step: 1, Steps: 2}, {Start: 6, Step: 1.5, Steps: 2}}, steps)
	require.Equal(t, []int{1, 0, 2, 3}, outputs)

	for length, want := range map[float64]int{1e-9: 1, 2 + 0.9e-6: 2, 2 + 1.1e-6: 3} {
		require.Equal(t, want, stretch{step: 1}.interval(0, length).Steps, "rounding adds no step")
	}
}

func TestAStepKeepsAHairFromItsEnds(t *testing.T) {
	for s, hair := range map[span]float64{{1, 4}: 4e-7, {-1e9, 4}: 1e-6, {1e9, 0x1p-20}: 0x1p-21} {
		first, last := s.inside()
		require.Equal(t, []float64{s.start + hair, s.start + s.length - hair}, []float64{first, last})
	}
	first, second := span{1, 4}.halves()
	require.Equal(t, []span{{1, 2}, {3, 2}}, []span{first, second})
}

// A first step is a quarter of the time since the start, but from 1/4000 to 1/64 of the run.
func TestTheFirstStepsGrowWithTheTime(t *testing.T) {
	for _, part := range firstSchedule([]float64{3, 3.001, 19}, nil) {
		length, longest := part.end-part.start, min(max((part.end-3)/4, 0.004), 0.25)
		require.InEpsilon(t, length/math.Ceil(length/longest-1e-9), part.step, 1e-9, "%v", part)
	}
}
