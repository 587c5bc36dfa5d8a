package model

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"fpflow/core/sde"
)

// defining returns the edited oscillator with definitions, from line 19 on.
func defining(definitions string, oldNew ...string) string {
	return edited(oldNew...) + "[definitions]\n" + definitions
}

func TestDefinitionsServeEverywhere(t *testing.T) {
	m := mustParse(t, defining(`force = "-r2*x + ramp"
r2 = "x^2 + v^2"
ramp = "rate*t"
rate = 3
root = "sqrt(x)"
edge = "10 - ramp"
[boundaries]
v = { upper = "edge", kind = "absorbing" }`, `"-gamma*v - x + t"`, `"2*force"`, `"2*gamma"`, `"root"`, `speed = "abs(v)"`, `r2 = "r2"`, "end = 2", `end = "rate"`))
	assert.Equal(t, sde.Ensemble{{4}, {-138}}, driftAt(m, 2, sde.Ensemble{{3}, {4}}))
	assert.Equal(t, 25.0, valueAt(m.Observables[0].Func, 3, 4))
	assert.Equal(t, 4.0, m.Equation.Domain[1].Upper.Moving(2))
	assert.Equal(t, 3.0, m.Times[100])
	assert.Equal(t, 0.0, valueAt(m.Equation.Noise[0].Func, -1, 0), "a root in the noise is truncated, also by way of a definition")
}

// Written out, the last of these definitions would have 2²⁰⁰ terms.
func TestNestedDefinitionsAreComputedOnce(t *testing.T) {
	for _, first := range []string{"x", "t", "x*t/3", "6*gamma"} {
		definitions := fmt.Sprintf("d0 = %q\n", first)
		for i := range 200 {
			definitions += fmt.Sprintf("d%d = '(d%d + abs(d%[2]d))/2'\n", i+1, i)
		}
		m := mustParse(t, defining(definitions, `x = "v"`, `x = "d200"`))
		assert.InDelta(t, 3, driftAt(m, 3, sde.Ensemble{{3}, {0}})[0][0], 1e-12, first)
	}
}

func TestDefinitionFaults(t *testing.T) {
	for source, want := range map[string]string{
		defining("a = 'b + x'\nb = 'c'\nc = '2*a'"):        "line 19: definitions.a: is defined by itself: a → b → c → a",
		defining("a = 'a'"):                                "a → a",
		defining("a = 'radus'\nradius = 'x'"):              `line 19: definitions.a: in "radus", at character 1: unknown name "radus"; did you mean "radius"?`,
		defining("radius = 'x'", `x = "v"`, `x = "radus"`): `did you mean "radius"?`,
		defining("x = 1"):                                  "is a variable already",
		defining("gamma = 1"):                              "is a parameter already",
		defining("t = 1"):                                  "reserved for time",
		defining("a = [1]"):                                "must be a number, or an expression",
		defining("a = 'x'", "end = 2", "end = 'a'"):        "must be a constant",
		defining("a = 1", "gamma = 0.5", "gamma = 'a'"):    `line 3: parameters.gamma: a parameter cannot use the definition "a"`,
	} {
		_, err := Parse("m.toml", source)
		assert.ErrorContains(t, err, want)
	}
}
