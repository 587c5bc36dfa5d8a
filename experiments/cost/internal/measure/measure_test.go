package measure_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"fpflow/core/auto"
	"fpflow/core/exact"
	"fpflow/core/metric"
	"fpflow/core/sde"
	"fpflow/experiments/cost/internal/measure"
)

func gap(got, want measure.Law, dim int) measure.Gap {
	frame := measure.NewFrame(want, dim)
	return frame.Gap(frame.Sketch(got), frame.Sketch(want))
}

func TestErrorInOneVariableIsW1(t *testing.T) {
	law := sde.Isotropic(0.3, 1)
	density := exact.Tabulate(-1, 3, 4000, distuv.Normal{Mu: 1, Sigma: 0.3}.Prob)
	stray := auto.Start(law, 100, 1)
	stray[0][0], stray[0][99] = -20, 30 // far beyond the ruler
	for name, x := range map[string]sde.Ensemble{"random": law.Sample(500, rand.NewPCG(1, 1)), "even": auto.Start(law, 5000, 1), "stray": stray} {
		got, want := gap(measure.Cloud(x), measure.Cells(density), 1), metric.W1Density(x[0], density.Edges, density.Mass)
		require.InEpsilon(t, want, got.Error, 0.02, name)
		require.InEpsilon(t, want/0.3, got.Shape, 0.02, name)
	}
}

func TestAShiftGivesItsLength(t *testing.T) {
	// The shift is 0.1 stds along x, none along y, and 0.1/√2 along x ± y.
	got := gap(measure.Normal(sde.Isotropic(2, 0.2, 0)), measure.Normal(sde.Isotropic(2, 0, 0)), 2)
	require.InDelta(t, 0.1/4, got.Error, 1e-12)
	require.InDelta(t, 0.1*(1+math.Sqrt2)/4, got.Shape, 1e-9)
}

func TestShapeSeesWhatMomentsMiss(t *testing.T) {
	normal := sde.Isotropic(1, 0, 0)
	corners := sde.Ensemble{{-1, -1, 1, 1}, {-1, 1, -1, 1}}
	quantiles := auto.Start(normal, 1000, 1)[0]
	diagonal := sde.Ensemble{quantiles, quantiles} // its marginals are right, too
	for _, x := range []sde.Ensemble{corners, diagonal} {
		got := gap(measure.Cloud(x), measure.Normal(normal), 2)
		require.Less(t, got.Error, 1e-12)
		require.Greater(t, got.Shape, 0.25)
	}
}

func TestAMeshIsReadToTheAccuracyOfItsPoints(t *testing.T) {
	x, y := floats.Span(make([]float64, 30), -3, 4), floats.Span(make([]float64, 36), -5, 4)
	mesh := measure.Mesh{Axes: [][]float64{x, y}}
	for _, x := range x {
		for _, y := range y {
			mesh.Mass = append(mesh.Mass, distuv.Normal{Mu: 0.5, Sigma: 0.5}.Prob(x)*distuv.Normal{Mu: -0.5, Sigma: 0.5}.Prob(y))
		}
	}
	got := gap(mesh, measure.Normal(sde.Isotropic(0.5, 0.5, -0.5)), 2)
	require.Less(t, got.Shape, 1e-8)
	require.Less(t, got.Error, 1e-8)
}

func TestPoolingHalvesGivesTheWhole(t *testing.T) {
	x := sde.Isotropic(1, 1, 2, 3).Sample(400, rand.NewPCG(1, 1))
	frame := measure.NewFrame(measure.Cloud(x), 3)
	x[2][7] = 100 // beyond the rulers
	halves := []measure.Sketch{frame.Sketch(measure.Cloud(x.Slice(0, 200))), frame.Sketch(measure.Cloud(x.Slice(200, 400)))}
	got := frame.Gap(frame.Pool(halves), frame.Sketch(measure.Cloud(x)))
	require.Less(t, got.Shape+got.Error, 1e-12)
}

func TestTheErrorsOfMeansAndStdsAddUp(t *testing.T) {
	got := gap(measure.Normal(sde.Isotropic(2.2, 0, -0.6)), measure.Normal(sde.Isotropic(2, 0, 0)), 2)
	require.InDelta(t, (0.1+0.1+0.3)/4, got.Error, 1e-12)
}

func TestALawAlongADifference(t *testing.T) {
	normal := sde.Gaussian{Mean: []float64{5, 2}, Cov: mat.NewSymDense(2, []float64{4, 3, 3, 11})}
	for _, law := range []measure.Law{measure.Normal(normal), measure.Cloud(auto.Start(normal, 100, 1))} {
		mean, std := law.Along(measure.Direction{First: 0, Second: 1, Sign: -1})
		require.InDelta(t, 5-2, mean, 1e-9)
		require.InDelta(t, math.Sqrt(4+11-2*3), std, 1e-9)
	}
}
