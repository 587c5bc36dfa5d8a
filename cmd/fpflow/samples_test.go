package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/spf13/cobra"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"fpflow/core/sde"
	"fpflow/internal/golden"
	"fpflow/internal/model"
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
		"score constant.csv":                    `column 2 ("y") is constant`,
		"score collinear.csv":                   `column 2 ("y") is collinear`,
		"score hole.csv":                        "hole.csv, line 3, column 2",
		"score good.csv --at other.csv":         "other.csv",
		"score good.csv --length-scale 1,2,3":   "has 3 values",
		"score good.csv --length-scale 0":       "positive",
		"score good.csv --lambda -1":            "not negative",
		"score good.csv --lambda NaN":           "finite",
		"score good.csv --columns x,":           "empty item",
		"score good.csv --jobs 0":               "--jobs",
		"score -":                               "standard input: the file has no rows",
		"score - --at -":                        "only once",
		"distance - -":                          "only once",
		"distance good.csv good.csv --weights=": "--weights is empty",
		"distance many.csv many.csv":            "the limit is",
	} {
		stdout, stderr := f.exits(2, args)
		require.Empty(t, stdout)
		require.Contains(t, stderr, want, args)
	}
}

// withSampleFiles is a folder with small files in the forms that other programs write.
func withSampleFiles(t *testing.T) folder {
	f := newFolder(t)
	require.NoError(t, os.CopyFS(f.dir, os.DirFS("../../testdata/samples")))
	return f
}

func (f folder) distance(args string) (distance float64, stderr string) {
	f.Helper()
	stdout, stderr := f.exits(0, "distance "+args)
	return f.parse("w1\n" + stdout).Mean("w1"), stderr
}

func TestSameLawInAnotherFormIsAtDistanceZero(t *testing.T) {
	f := withSampleFiles(t)
	for args, warning := range map[string]string{
		"colvar_a.dat colvar_b.dat":                               "looks like time",
		"colvar_a.dat colvar_b.dat --columns phi --columns psi":   "",
		"colvar_a.dat colvar_b.dat --columns 2-3":                 "",
		"stan_a.csv stan_b.csv --columns theta":                   "",
		"weighted_c.txt weighted_c_expanded.txt --weights weight": "",
		"grace.xvg grace.xvg --columns 2":                         "",
		"text_column.csv text_column.csv --columns length,width":  "",
	} {
		distance, stderr := f.distance(args)
		require.InDelta(t, 0, distance, 1e-15, args)
		require.Contains(t, stderr, warning, args)
		require.Equal(t, warning == "", stderr == "", args)
	}
}

func TestDoubtfulSamplesNameTheirRemedy(t *testing.T) {
	f := withSampleFiles(t)
	for _, c := range []struct {
		code       int
		args, want string
	}{
		{0, "distance stan_a.csv stan_b.csv", "warning: stan_b.csv: .*diagnostics.* --columns theta"},
		{0, "distance weighted_c.txt weighted_c_expanded.txt", "warning: .* --weights weight"},
		{0, "distance row_vector.csv row_vector_b.csv", "row_vector.csv: .*one point in 20 dimensions(?s:.*)row_vector_b.csv: .*one point in 20"},
		{0, "distance grace.xvg grace.xvg", "warning: .*time.* --columns 2"},
		{2, "score stan_a.csv", "--columns theta(?s:.*)is constant"},
		{2, "score text_column.csv", "line 2, column 3: .* --columns length,width"},
		{2, "score thousands_spaces.csv", "line 2, column 1: .*thousands separators"},
	} {
		_, stderr := f.exits(c.code, c.args)
		require.Regexp(t, c.want, strings.Join(strings.Fields(stderr), " "))
	}
}

func TestModelStartsFromTheColumnsThatItNames(t *testing.T) {
	f := withSampleFiles(t)
	m, err := model.Load(filepath.Join(f.dir, "colvar_start.toml"))
	require.NoError(t, err)
	require.Equal(t, []string{"time", "psi", "phi"}, m.Variables)
	require.InDelta(t, 0.228, stat.Mean(m.Samples[1], nil), 5e-4)
	require.InDelta(t, 0.0395, stat.Mean(m.Samples[2], nil), 5e-5)
}

func TestWeightsCountAsRepeatedRows(t *testing.T) {
	f, rng := newFolder(t), rand.New(rand.NewPCG(1, 1))
	weighted, repeated := "n,a,b,c\n", "a,b,c\n"
	for range 30 {
		count, point := rng.IntN(4), fmt.Sprintf("%v,%v,%v\n", rng.Float64(), rng.Float64(), rng.Float64())
		weighted += fmt.Sprintf("%v,%s", float64(count)/7, point)
		repeated += strings.Repeat(point, count)
	}
	f.write("weighted.csv", weighted)
	f.write("repeated.csv", repeated)
	f.save("other.csv", sde.Isotropic(1, 0, 0, 0).Sample(20, rng), true)
	for _, columns := range []string{"", " --columns b"} {
		want, _ := f.distance("repeated.csv other.csv" + columns)
		got, _ := f.distance("other.csv weighted.csv --weights n" + columns)
		require.InDelta(t, want, got, 1e-12)
	}
}

func TestScoreIsTheSameFromAPipeAndWithAnyJobs(t *testing.T) {
	f := withSampleFiles(t)
	want, _ := f.exits(0, "score text_column.csv --columns length,width --jobs 1")
	piped := f.command("score - --columns 1,2 --skip-missing --jobs 3")
	piped.Stdin = strings.NewReader(f.read("text_column.csv") + "NA,0.5,aaa\n")
	got, stderr := f.finishes(0, piped)
	require.Equal(t, want, got)
	require.Contains(t, stderr, "skipped 1 of 41 rows")
}

// The clock here is simulated.
func TestNoStageIsSilent(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var log strings.Builder
		command := &cobra.Command{}
		command.SetErr(&log)
		stage, stop := showStages(command)
		stage.begin("reading")
		time.Sleep(4 * time.Second)
		stage.begin("transport")
		stage.reach(0.25)
		time.Sleep(4 * time.Second)
		stop()
		time.Sleep(time.Minute)
		require.Equal(t, "reading: 1 s so far\nreading: 3 s so far\ntransport: 25%, about 3 s left\ntransport: 25%, about 9 s left\n", log.String())
	})
}
