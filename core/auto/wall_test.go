package auto

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"

	"fpflow/core/sde"
)

// Between walls at 1 and 4, the image of x is a triangle wave of period 6.
func TestWallsFoldAsMirrorsDo(t *testing.T) {
	w := newWall(sde.Between(sde.Reflecting, 1, 4), 1, 0)
	x := []float64{1, 2, 4, 4.5, 7, 7.5, 10.5, 0.5, -2.5, -5.5}
	images, v := make([]float64, len(x)), []float64{2, 2, 2, 2, 2, 2, 2, 2, 2, 2}
	w.fold(images, x)
	w.unfold(v, x)
	require.Equal(t, []float64{1, 2, 4, 3.5, 1, 1.5, 3.5, 1.5, 3.5, 1.5}, images)
	require.Equal(t, []float64{2, 2, 2, -2, -2, 2, -2, -2, 2, -2}, v)

	floor := newWall(sde.Range{Lower: sde.Side{Kind: sde.Reflecting, At: 1}}, 0, 0)
	floor.fold(images, []float64{-99, 99})
	require.Equal(t, []float64{101, 99}, images[:2])
}

func TestTheChartFoldsEachCoordinateByItsOwnRule(t *testing.T) {
	c := newChart(sde.Domain{{}, sde.Between(sde.Periodic, 1, 5), sde.Between(sde.Reflecting, 1, 5)}, 3, 1)
	c.place(sde.Ensemble{{7}, {7}, {6}})
	require.Equal(t, sde.Ensemble{{7}, {3}, {4}}, c.inside)
	requireClose(t, sde.Ensemble{{7}, {-2 / math.Pi}, {4}, {0}}, c.points, 1e-15)
}

func TestTestFunctionsRiseSoonerWhereTheNoiseDiesAway(t *testing.T) {
	// D is 4 in the cloud and on the lower wall.
	for onUpper, want := range map[float64]float64{8: 3, 2: 3, 1.9: 3 * 0.95, 0.5: 3 * 0.25, 0: 3e-9} {
		noise := sde.Noise{{Value: 9}, varying(1, func(_, _, y float64) float64 {
			if y == 4 {
				return math.Sqrt(onUpper)
			}
			return 2
		})}
		w := newWall(sde.Between(sde.Reflecting, 1, 4), 1, 0)
		w.adapt(2, noise, 0, cloud(8))
		require.InEpsilonSlice(t, []float64{3, 3, want}, []float64{w.fadeReach, w.testReach[0], w.testReach[1]}, 1e-12)
	}
	fading := sde.Noise{varying(0, func(_, _, y float64) float64 { return 1 / y })}
	floor := newWall(sde.Range{Lower: sde.Side{Kind: sde.Reflecting, At: 1}}, 1, 0)
	floor.adapt(2, fading, 0, cloud(8))
	require.Equal(t, [2]float64{3, 3}, floor.testReach, "a free side has no noise to look at")
}

func TestScatterFollowsTheNormalLawCutByTheWalls(t *testing.T) {
	w, law := newWall(sde.Between(sde.Reflecting, 1, 4), 0, 0), distuv.Normal{Mu: 1.5, Sigma: 2}
	for _, z := range []float64{-2, 0.3} {
		got := law.CDF(w.scatter(law.Mu, law.Sigma, z))
		require.InDelta(t, distuv.UnitNormal.CDF(z), (got-law.CDF(1))/(law.CDF(4)-law.CDF(1)), 1e-12)
	}
}
