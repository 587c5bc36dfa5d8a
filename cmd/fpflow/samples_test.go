package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/core/sde"
	"fpflow/internal/golden"
	"fpflow/internal/samples"
)

// save writes points with the columns a, b, …, or those in reverse order.
func (f folder) save(name string, points [][]float64, reversed bool) {
	names, columns := strings.Split("abcde"[:len(points)], ""), slices.Clone(points)
	if reversed {
		slices.Reverse(names)
		slices.Reverse(columns)
	}
	var text strings.Builder
	require.NoError(f, samples.Write(&text, names, columns))
	f.write(name, text.String())
}

func TestScoreIsThePapersEstimator(t *testing.T) {
	f := newFolder(t)
	for _, c := range golden.Cases[struct {
		X, Z, Score golden.Points
		Scale       []float64
		Lambda      float64
	}](t, "sparse") {
		f.save("x.csv", c.X, false)
		f.save("z.csv", c.Z, true)
		f.save("at.csv", c.X, true)
		scales := strings.ReplaceAll(strings.Trim(fmt.Sprint(c.Scale), "[]"), " ", ",")
		for _, at := range []string{"", " --at at.csv"} {
			stdout, stderr := f.exits(0, fmt.Sprintf("score x.csv --inducing z.csv --length-scale %s --lambda %g%s", scales, c.Lambda, at))
			require.Empty(t, stderr)
			for k, want := range c.Score {
				require.InDeltaSlice(t, want, f.parse(stdout).Floats("score_"+"abcde"[k:k+1]), 1e-5)
			}
		}
	}
}

func TestScoreChoosesItsSettings(t *testing.T) {
	f := newFolder(t)
	f.save("x.csv", sde.Isotropic(2, 10).Sample(3000, rand.NewPCG(1, 1)), false)
	f.write("at.csv", "8\n10\n13\n")
	for _, given := range []string{"", " --lambda 1", " --length-scale 4"} {
		stdout, _ := f.exits(0, "score x.csv --at at.csv"+given)
		require.InDeltaSlice(t, []float64{0.5, 0, -0.75}, f.parse(stdout).Floats("score_a"), 0.1)
	}
}

func TestDistanceKnownAnswers(t *testing.T) {
	f := newFolder(t)
	for _, c := range golden.Cases[struct {
		X, Y     golden.Points
		Distance float64
	}](t, "wasserstein1") {
		f.save("x.csv", c.X, false)
		f.save("y.csv", c.Y, true)
		stdout, _ := f.exits(0, "distance x.csv y.csv")
		require.InDelta(t, c.Distance, f.parse("w1\n"+stdout).Mean("w1"), 1e-12)
	}
}

func TestBadSamplesAreExit2(t *testing.T) {
	f := newFolder(t)
	f.write("good.csv", "x,y\n1.5,2\n2.5,1\n0.5,7\n4,3\n")
	f.write("constant.csv", "x,y\n1.5,2\n2.5,2\n0.5,2\n4,2\n")
	f.write("collinear.csv", "x,y\n1.5,4\n2.5,6\n0.5,2\n4,9\n")
	f.write("hole.csv", "x,y\n1.5,2\n2.5,\n")
	f.write("other.csv", "x,z\n1.5,2\n")
	f.save("many.csv", [][]float64{slices.Repeat([]float64{math.Pi}, 40000), slices.Repeat([]float64{math.E}, 40000)}, false)
	for args, want := range map[string]string{
		"score constant.csv":                  `column 2 ("y") is constant`,
		"score collinear.csv":                 `column 2 ("y") is collinear`,
		"score hole.csv":                      "hole.csv, line 3, column 2",
		"score good.csv --at other.csv":       "other.csv",
		"score good.csv --length-scale 1,2,3": "has 3 values",
		"score good.csv --length-scale 0":     "positive",
		"score good.csv --lambda -1":          "not negative",
		"score good.csv --lambda NaN":         "finite",
		"distance many.csv many.csv":          "the limit is",
	} {
		stdout, stderr := f.exits(2, args)
		require.Empty(t, stdout)
		require.Contains(t, stderr, want, args)
	}
}
