package chart

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot"
)

func figure(title string, x, y []float64) *Figure {
	f, p := &Figure{Title: title}, New("a", "", "x", "y").LogY()
	p.Spread(Deterministic, x, y, y)
	f.Row(100, p)
	return f
}

func TestCheck(t *testing.T) {
	line := []float64{1, 2}
	require.NoError(t, figure("⟨∇ln p⟩_{∞} 10^{−3} λ‖σ‖", line, line).Check())
	require.ErrorContains(t, figure("漢", line, line).Check(), "lacks")
	require.ErrorContains(t, figure("", line, []float64{0, -1}).Check(), "is empty")
}

func TestAwkwardDataDrawsTheSameBytesTwice(t *testing.T) {
	for _, y := range [][]float64{{0, 1, math.NaN()}, {1, 1, 1}, {1e-300, math.Inf(1), 1e300}} {
		for _, render := range []func(*Figure) ([]byte, error){(*Figure).PNG, (*Figure).PDF} {
			first, err := render(figure("", []float64{1e-9, 2e-9, 3e-9}, y))
			require.NoError(t, err)
			second, _ := render(figure("", []float64{1e-9, 2e-9, 3e-9}, y))
			require.Equal(t, first, second)
		}
	}
}

func TestTicks(t *testing.T) {
	labels := func(ticks []plot.Tick) (all []string) {
		for _, tick := range ticks {
			if tick.Label != "" {
				all = append(all, tick.Label)
			}
		}
		return all
	}
	require.Equal(t, []string{"−0.1", "0", "0.1", "0.2", "0.3"}, labels(linearTicks(-0.1, 0.3, 5)))
	require.Equal(t, []string{"0", "5·10^{−10}", "10^{−9}"}, labels(linearTicks(0, 1.2e-9, 4)))
	require.Equal(t, []string{"10^{−3}", "10^{−2}", "10^{−1}"}, labels(logTicks(5e-4, 0.2, 5)))
}

// A standard normal holds the share s within the radius √(−2 ln(1 − s)).
func TestContoursEncloseTheirShares(t *testing.T) {
	g := Grid{X: floats.Span(make([]float64, 120), -5, 5), Y: floats.Span(make([]float64, 100), -5, 5)}
	for _, x := range g.X {
		for _, y := range g.Y {
			g.Values = append(g.Values, math.Exp(-(x*x+y*y)/2))
		}
	}
	for i, level := range g.levels() {
		loops := g.loops(level)
		require.Len(t, loops, 1)
		for k, x := range loops[0][0] {
			require.InDelta(t, math.Sqrt(-2*math.Log(1-enclosed[i])), math.Hypot(x, loops[0][1][k]), 0.02)
		}
	}
}
