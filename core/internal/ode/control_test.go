package ode

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestControlAcceptsAnErrorUpToOne(t *testing.T) {
	for err, want := range map[float64]bool{0: true, 1: true, 1.0001: false, math.Inf(1): false} {
		c := control{lastError: 1}
		require.Equal(t, want, c.accepts(2, err, 5), "error %g", err)
		require.Equal(t, !want, c.rejected)
	}
}

// After a success the next length is 0.9 h e^(−0.85/p) e′^(0.2/p), and after a failure 0.85 h e^(−1/p).
func TestControlPlansTheNextLength(t *testing.T) {
	const h, order = 2, 4
	for name, c := range map[string]struct {
		before      control
		err, factor float64
	}{
		"at the tolerance":          {control{lastError: 1}, 1, 0.9},
		"under it":                  {control{lastError: 1}, 1.0 / 16, 0.9 * math.Exp2(0.85)},
		"after a small error":       {control{lastError: 1.0 / 16}, 1, 0.9 / math.Exp2(0.2)},
		"far under it":              {control{lastError: 1}, 1e-5, 5},
		"no growth after a failure": {control{lastError: 1, rejected: true}, 1.0 / 16, 1},
		"but less is allowed":       {control{lastError: 1, rejected: true}, 1, 0.9},
		"over it":                   {control{lastError: 1}, 16, 0.85 / 2},
		"far over it":               {control{lastError: 1}, 1e9, 0.2},
	} {
		c.before.accepts(h, c.err, order)
		require.InEpsilon(t, h*c.factor, c.before.length, 1e-12, name)
	}
}

func TestControlRemembersOnlyAcceptedErrors(t *testing.T) {
	c := control{lastError: 1}
	c.accepts(1, 0.5, 5)
	c.accepts(1, 7, 5)
	require.Equal(t, 0.5, c.lastError)
	c.accepts(1, 0, 5)
	require.Equal(t, 1e-6, c.lastError)
	require.False(t, c.rejected)
}

func TestStiffnessNeedsThreeSignsAndAClearStepCancelsTwo(t *testing.T) {
	const limit, near, clear = 4, 3.001, 3 // near is beyond three quarters of the limit
	for _, products := range [][]float64{
		{near, near, near},
		{clear, clear, near, near, near},
		{near, near, clear, near, near, near},
	} {
		s := New(&scalar{}, [][]float64{{0}}, 1).stiffness
		for _, product := range products {
			require.False(t, s.stiff, "%v", products)
			s.noteExplicit(product, limit)
		}
		require.Equal(t, stiffness{stiff: true, patience: 3}, s, "%v", products)
	}
	patient := stiffness{signs: 5, patience: 6}
	patient.noteExplicit(clear, limit)
	require.Equal(t, 3, patient.signs)
}

func TestEachReturnFromStiffnessDoublesThePatience(t *testing.T) {
	s := stiffness{patience: 3}
	for _, patience := range []int{6, 12, 24, 24} {
		s.stiff = true
		s.noteChebyshev(1)
		require.True(t, s.stiff)
		s.noteChebyshev(0.999)
		require.Equal(t, stiffness{patience: patience}, s)
	}
}
