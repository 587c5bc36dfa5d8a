package ode

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestChebyshevTakesTheFewestStableStages(t *testing.T) {
	stages := func(h float64) int {
		system := &scalar{v: riccati}
		take(t, chebyshevFor(4), system, 0, 0, h)
		return system.evaluations - 1
	}
	longest := func(s int) float64 { return 0.65 * float64(s*s-1) / 4 }
	require.Equal(t, 2, stages(0))
	for _, s := range []int{2, 3, 17, 99} {
		require.Equal(t, s, stages(0.9999*longest(s)))
		require.Equal(t, s+1, stages(1.0001*longest(s)))
	}
	require.Equal(t, 100, stages(2*longest(100)))
	require.InEpsilon(t, longest(100), chebyshevFor(4).Longest(), 1e-12)
}

// On dx/dt = −x, s stages multiply x by 1 + b(T(w₀ − w₁h) − T(w₀)), where T = cosh(s arcosh ·),
// w₀ = 1 + 2/13s², w₁ = T′/T″ and b = T″/T′². T″ comes from Chebyshev's differential equation.
func TestChebyshevHasItsStabilityPolynomial(t *testing.T) {
	const s, h = 7.0, 28.0
	polynomial := func(x float64) float64 { return real(cmplx.Cosh(s * cmplx.Acosh(complex(x, 0)))) }
	w0 := 1 + 2/(13*s*s)
	slope := s * math.Sinh(s*math.Acosh(w0)) / math.Sqrt(w0*w0-1)
	curve := (s*s*polynomial(w0) - w0*slope) / (w0*w0 - 1)
	want := 1 + curve/(slope*slope)*(polynomial(w0-h*slope/curve)-polynomial(w0))

	step := take(t, chebyshevFor(1), &scalar{v: func(_, x float64) float64 { return -x }}, 0, 1, h)
	require.InEpsilon(t, want, step.To[0][0], 1e-9)
	trapezoid := 1 - h*(1+want)/2
	require.InEpsilon(t, 0.8*(trapezoid-want), step.Error[0][0], 1e-9)
}
