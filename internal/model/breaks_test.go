package model

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestBreaksComeFromDriftNoiseAndBounds(t *testing.T) {
	m := mustParse(t, "calculus = 'stratonovich'\n"+defining(`kick = "0.31 < t < 0.3101"
[boundaries]
x = { upper = "t < 1.55 ? 9 : 8", kind = "absorbing" }`, `x = "v"`, `x = "v*kick"`, `"2*gamma"`, `"1 + (t > 0.7)"`, `"abs(v)"`, `"t > 1.11"`))
	assert.Equal(t, []float64{0.31, 0.3101, m.Times[35], 1.55}, m.Equation.Breaks, "0.7 is an output time but for rounding")
	assert.Empty(t, m.Warnings)
	assert.Empty(t, mustParse(t, oscillator).Equation.Breaks)
}

func TestAStartAtZeroHidesNoPulse(t *testing.T) {
	m := mustParse(t, edited(`x = "v"`, `x = "exp(-x*1e12*(t - 1.234)^2)"`, "std = 0.5", "std = 0"))
	assert.InDelta(t, 1.234, m.Equation.Breaks[len(m.Equation.Breaks)/2], 1e-5)
}

func TestTooManyBreaksGetAWarning(t *testing.T) {
	m := mustParse(t, edited(`x = "v"`, `x = "floor(1e9*t)"`))
	if assert.Len(t, m.Warnings, 1) {
		assert.Contains(t, m.Warnings[0], "line 5: drift.x: its jumps and pulses in time could not all be listed")
	}
}
