package samples

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestModelTakesTheColumnsOfItsVariables(t *testing.T) {
	read := func(text string) (Table, error) {
		inFolder(t, "start.csv", text)
		return ReadVariables("start.csv", xy)
	}
	for _, text := range []string{
		"y,x\n-2,1.5\n.25,3", "Y,X\n-2,1.5\n.25,3", "# Y x\n-2 1.5\n.25 3", "1.5,-2\n3,.25", "# my samples\n1.5,-2\n3,.25",
		"X,y,x,kind\n7,-2,1.5,a\nNA,.25,3,b", "#! FIELDS time y x\n0 -2 1.5\n1 .25 3", "#! FIELDS phi psi\n1.5 -2\n3 .25",
	} {
		table, err := read(text)
		require.NoError(t, err)
		assert.Equal(t, twoColumns, table.Points, text)
	}
	for text, want := range map[string]string{
		"x,v\n1.5,2":       `no column is named "y"`,
		"a,b\n1.5,2":       `no column is named "x"`,
		"# y z\n1.5 2":     `no column is named "x"`,
		"x,y,x\n1.5,2,3":   `two columns are named "x"`,
		"1.5,2,3":          "the number of columns is 3, but must be 2",
		"x,y\n1.5,2\n3,NA": "delete the row",
	} {
		_, err := read(text)
		require.ErrorContains(t, err, want)
		assert.NotContains(t, err.Error(), "--", "solve has none of these flags")
	}
}

// Both files hold twoColumns, whichever comes first.
func TestPairsColumnsAndWeights(t *testing.T) {
	const (
		bare     = "1.5 -2\n3 0.25\n"
		named    = "y,x\n-2,1.5\n0.25,3\n"
		weighted = "weight,x,y\n2,1.5,-2\n0,3,0.25\n"
		chain    = "2 7 1.5 -2\n0 8 3 0.25\n"
	)
	weights := []float64{2, 0}
	for _, c := range []struct {
		columns, weights, a, b string
		weightsA, weightsB     []float64
		warning                string
	}{
		{columns: "x,y", a: named, b: "t,x,y\n0,1.5,-2\n1,3,0.25\n"},
		{columns: "x,y", a: named, b: bare},
		{columns: "3,4", a: chain, b: bare},
		{columns: "a", a: "a.1,a.2\n1.5,-2\n3,0.25\n", b: "a[2],a[1]\n-2,1.5\n0.25,3\n"},
		{columns: "1,2", a: "x,y\n1.5,-2\n3,0.25\n", b: "u,v\n1.5,-2\n3,0.25\n", warning: "matched by position"},
		{a: "@ xaxis label \"x\"\n" + bare, b: "@ xaxis label \"x\"\n" + bare},
		{columns: "x,y", weights: "weight", a: weighted, b: named, weightsA: weights},
		{columns: "x,y", weights: "1", a: weighted, b: named, weightsA: weights},
		{columns: "2,3", weights: "weight", a: weighted, b: "2 1.5 -2\n0 3 0.25\n", weightsA: weights, warning: "give --weights a number"},
		{weights: "1", a: weighted, b: bare, weightsA: weights},
		{columns: "x,y", weights: "weight", a: weighted, b: "x,y,weight\n1.5,-2,2\n3,0.25,0\n", weightsA: weights, weightsB: weights},
		{columns: "3,4", weights: "1", a: chain, b: bare, weightsA: weights},
		{columns: "3,4", weights: "1", a: chain, b: "2 7 1.5 -2 9\n0 8 3 0.25 9\n", weightsA: weights, weightsB: weights},
	} {
		inFolder(t, "a", c.a, "b", c.b)
		for _, paths := range [][2]string{{"a", "b"}, {"b", "a"}} {
			a, b, err := with(c.columns, c.weights).ReadPair(paths[0], paths[1])
			if !assert.NoError(t, err, "%v %+v", paths, c) {
				continue
			}
			if paths[0] == "b" {
				a, b = b, a
			}
			assert.ElementsMatch(t, twoColumns, a.Points, "%v %+v", paths, c)
			assert.Equal(t, a.Points, b.Points, "%v %+v", paths, c)
			assert.Equal(t, [][]float64{c.weightsA, c.weightsB}, [][]float64{a.Weights, b.Weights}, "%v %+v", paths, c)
			assert.Contains(t, warningsOf(a, b), c.warning)
			assert.Equal(t, c.warning == "", warningsOf(a, b) == "", "%v %+v", paths, c)
		}
	}
}

func TestRefusesPairsThatDoNotMatch(t *testing.T) {
	for _, c := range []struct{ columns, weights, a, b, want string }{
		{"", "", "x,y\n1.5,2", "x,y,z\n1.5,2,3", `column 3 ("z") is not in a; choose the columns that both have with --columns`},
		{"", "", "x,y\n1.5,2", "x,z\n1.5,2", `no column is named "y"`},
		{"", "", "1.5,2", "1.5,2,3", "the number of columns is 3, but must be 2"},
		{"x", "", "x,y\n1.5,2", "z\n1.5", `b: no column is named "x"`},
		{"x", "", "x,y\n1.5,2", "1.5,2", "b: the columns have no names"},
		{"a", "", "a.1\n1.5", "a.1,a.2\n1.5,2", `("a.2") is not in a`},
		{"", "mass", "w,x\n1.5,2", "w,x\n1.5,2", `no column is named "mass"; --weights can take`},
		{"", "w", "w,x\n1.5,2\n-1,3", "x\n1.5", `a, line 3, column 1: "-1" is negative`},
		{"", "w", "w,x\n0,2.5", "x\n1.5", "every weight is 0"},
		{"w,x", "w", "w,x\n1,2.5", "w,x\n1,2.5", "both the weights and a coordinate"},
		{"", "1", "1.5", "2.5", "leaves no coordinate"},
	} {
		inFolder(t, "a", c.a, "b", c.b)
		_, _, err := with(c.columns, c.weights).ReadPair("a", "b")
		assert.ErrorContains(t, err, c.want)
	}
}
