package auto

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"fpflow/core/internal/simd"
	"fpflow/core/metric"
	"fpflow/core/sde"
)

func TestTheFrameWhitensAFarCloud(t *testing.T) {
	x := append(cloud(600), mapped(cloud(600), func(_, x, y float64) float64 { return x*y - 1e6 })...)
	f := fitted(t, sde.Equation{}, x).frame
	var y, scratch simd.Matrix
	y.Reshape(3, 600)
	f.load(y, x, 0, 2, &scratch)
	got := metric.Moments(sde.Ensemble{y.Row(0), y.Row(1), y.Row(2)})
	require.InDeltaSlice(t, []float64{0, 0, 0}, got.Mean, 1e-8)
	require.True(t, mat.EqualApprox(mat.NewDiagDense(3, []float64{0.25, 0.25, 0.25}), got.Cov, 1e-8))
	require.InEpsilon(t, stat.PopStdDev(x[2], nil), f.std(2), 1e-8)
}

// square returns four points whose second coordinate is mean + slope·x, with a spread of its own.
func square(mean, slope, own float64) sde.Ensemble {
	return sde.Ensemble{{-1, -1, 1, 1}, {mean - slope - own, mean - slope + own, mean + slope - own, mean + slope + own}}
}

func TestACoordinateIsFlatUnderItsFloor(t *testing.T) {
	for name, c := range map[string]struct{ mean, slope, peak, floor float64 }{
		"of its std":  {slope: 2, floor: 6e-6},
		"of its mean": {mean: -50, floor: 5e-9},
		"of its peak": {peak: -50, floor: 5e-13},
		"always":      {floor: 1e-140},
	} {
		for share, directions := range map[float64]int{0.98: 1, 1.02: 2} {
			f := fitted(t, sde.Equation{}, square(c.peak, 0, 0))
			f.frame.notePeaks()
			require.NoError(t, f.renew(square(0, 0, 0)))
			f.frame.notePeaks()
			require.NoError(t, f.renew(square(c.mean, c.slope, share*c.floor)))
			require.Equal(t, directions, f.frame.directions(), name)
			require.Equal(t, directions, f.frame.rank, name)
			require.Equal(t, directions == 1, f.frame.flat(1), name)
		}
	}
}

func TestTheRowsStayThroughAStep(t *testing.T) {
	f := fitted(t, sde.Equation{Drift: still}, square(50, 0, 1))
	require.False(t, f.stale())
	velocityOf(t, f, square(50, 0, 0))
	require.True(t, f.stale())
	require.Equal(t, 2, f.frame.rank)
	require.InEpsilon(t, 1/(0.1*5e-9), f.frame.w[1][1], 1e-9, "a row shrinks to a tenth of its floor")

	f = fitted(t, sde.Equation{Drift: still}, square(50, 0, 0))
	velocityOf(t, f, square(50, 0, 1))
	require.True(t, f.stale())
	require.Equal(t, 1, f.frame.rank)
}

func TestAnArcIsAsThickAsItIsLong(t *testing.T) {
	const radius, middle, half = 2, 0.9, 0.5 // the last two are angles
	eq := sde.Equation{Domain: sde.Domain{{}, sde.Between(sde.Periodic, 1, 1+2*math.Pi*radius)}}
	f := fitted(t, eq, square(radius*middle, 0, radius*half)).frame
	variance := func(angle float64) float64 { // along the direction of that point of the circle
		u := []float64{0, math.Sin(angle), math.Cos(angle)}
		return u[1]*floats.Dot(f.cov[1], u) + u[2]*floats.Dot(f.cov[2], u)
	}
	along := math.Pow(radius*math.Sin(half), 2)
	require.InEpsilon(t, along, variance(middle+math.Pi/2), 1e-12)
	require.InEpsilon(t, along*math.Pow(math.Cos(half), 2), variance(middle), 1e-12)
	require.InDeltaSlice(t, []float64{0, radius, radius}, f.size, 1e-12)
	require.Equal(t, 2, f.directions())

	// Two opposite points have a row for the sine alone.
	f = fitted(t, eq, square(radius*(middle+math.Pi/2), 0, radius*math.Pi/2)).frame
	require.Equal(t, []bool{true, true, false}, f.used)
	require.Equal(t, []bool{false, true}, []bool{f.flat(0), f.flat(1)})
}

func TestTheRulerPartsShearFromAffineMoves(t *testing.T) {
	// Two blocks and a part of a third, with the stds 1 and 3.
	x := square(7, 0, 3).Sample(600, nil)
	f := fitted(t, sde.Equation{}, x)
	r := ruler{chart: f.chart, frame: f.frame}
	size, shear := r.measure(mapped(x,
		func(_, _, y float64) float64 { return y - 7 },
		func(_, x, y float64) float64 { return 6 + 12*x + 5*x*(y-7) }))
	require.InEpsilon(t, math.Sqrt((9+4+16+25)/2.0), size, 1e-12)
	require.InEpsilon(t, math.Sqrt(25/2.0), shear, 1e-12)
}

func TestTheRulerMeasuresAFlatCoordinateByItsSize(t *testing.T) {
	for _, c := range []struct{ peak, mean, slope, unit float64 }{{0, -50, 0, 0.5}, {300, 50, 0, 3}, {0, 50, 2, 2.5}, {0, 0, 0, 1e-140}} {
		f := fitted(t, sde.Equation{}, square(c.mean, c.slope, 0))
		f.frame.peak[1] = c.peak
		size, shear := (&ruler{chart: f.chart, frame: f.frame}).measure(square(3, 0, 0))
		require.InEpsilon(t, math.Hypot(1, 3/c.unit)/math.Sqrt2, size, 1e-12, "%v", c)
		require.InDelta(t, 0, shear, 1e-7)
	}
}

func TestTheRulerMeasuresAlongACircle(t *testing.T) {
	// Four points round a circle of radius 2 have the variance 2 in each direction of its plane.
	x := sde.Ensemble{{1, 1 + math.Pi, 1 + 2*math.Pi, 1 + 3*math.Pi}}
	f := fitted(t, sde.Equation{Domain: sde.Domain{sde.Between(sde.Periodic, 0, 4*math.Pi)}}, x)
	size, _ := (&ruler{chart: f.chart, frame: f.frame}).measure(sde.Ensemble{{3, 3, 3, 3}})
	require.InEpsilon(t, 3/math.Sqrt2, size, 1e-12)
}
