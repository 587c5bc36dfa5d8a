package samples

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fpflow/core/sde"
	"fpflow/internal/textfile"
)

var (
	twoColumns = sde.Ensemble{{1.5, 3}, {-2, 0.25}}
	oneColumn  = sde.Ensemble{{1.5, -2.25}}
	xy         = []string{"x", "y"}
)

// parse reads a file's content with no flags.
func parse(raw string) (Table, error) {
	f, err := Options{}.parse("f", raw)
	if err != nil {
		return Table{}, err
	}
	return f.samples()
}

var readable = []struct {
	names  []string
	points sde.Ensemble
	texts  []string
}{
	{xy, twoColumns, []string{
		"x,y\n1.5,-2\n3,0.25\n",
		"\ufeffsep=;\r\nx;y\r\n1,5;-2\r\n;\r\n3;0,25\r\n",
		"x\ty\n1,5\t-2\n3\t0,25",
		"  x    y\n 1.5  -2\n 3 \t .25\n",
		"x y\n1,5 -2\n3 0,25\n",
		"x , y,\n1.5 , −2,\n\n3, 2.5D-1, # last\n",
		`"x","y"` + "\n" + `"1,5","-2"` + "\n" + `"3","0,25"`,
		"# x y\n1.5e+00 -2.0e+00\n3.0e+00 2.5e-01\n",
		"# run 7\n# x y\n1.5,-2\n% pause\n3,0.25\n",
		",x,y\n7,1.5,-2\n4,3,0.25\n",
		",Unnamed: 0,x,y\n0,0,1.5,-2\n1,1,3,0.25\n",
		"\"\",\"x\",\"y\"\n\"a, b\",1.5,-2\n\"c\",3,0.25\n",
		"\"x\" \"y\"\n\"9\" 1.5 -2\n\"2\" 3 0.25\n",
		"x\ty\t\n1\t1.5\t-2\n2\t3\t0.25\n",
		"x\ty\n1\t1.5\t-2\n2\t3\t0.25\n",
		"Samples,,\n,,\n,x,y\n,1.5,-2\n,3,0.25\n",
		"Run of 3 May, second try\nSeed,7\nx,y\n1.5,-2\n3,0.25\n",
		"Run 3\nx y\n1.5 -2\n3 0.25\n",
	}},
	{nil, twoColumns, []string{
		"1.5,-2\n3,0.25", "1.5 -2\n3 0.25", "1,5;-2\n3;0,25", "1,5 -2\n3 0,25", "1.5|-2\n3|0.25",
		"Samples of run 3\n1.5,-2\n3,0.25",
		"Samples of run 3\n1.5 -2\n3 0.25",
		",0,1\n0,1.5,-2\n1,3,0.25\n",
		"\"0\",\"1\"\n1.5,-2\n3,0.25\n",
	}},
	{[]string{"x"}, oneColumn, []string{"x\n1.5\n-2.25", "```csv\nx\n1.5\n-2.25\n```", "x\n1,5\n-2,25", "x\n\"1,5\"\n\"-2,25\"", "# x\n1,5\n-2,25", "A long title\nx\n1.5\n-2.25", "Title\n\"\"\nx\n1.5\n-2.25", "\"x\"\n\"1\" 1.5\n\"2\" -2.25"}},
	{nil, oneColumn, []string{"1.5\n-2.25\n", "sep=;\n1,5\n-2,25", ",0\n0,1.5\n1,-2.25"}},
	{nil, sde.Ensemble{{1.05, 2, -3.5}}, []string{"1,05\n2\n-3,5"}},
	{nil, sde.Ensemble{{0, 0.25, 0.5, 1}}, []string{"0\n0.25\n0.5\n1"}},
	{nil, sde.Ensemble{{1, 3}, {5, 25}}, []string{"sep=,\n1,5\n3,25", "1, 5\n3, 25"}},
	{xy, sde.Ensemble{{1, 3}, {5, 25}}, []string{"x,y\n1,5\n3,25"}},
	{[]string{"x (µm)", "v"}, twoColumns, []string{"x (\xb5m);v\r1,5;-2\r3;0,25\r"}},
}

var refused = map[string]string{
	"":                                       "no rows of numbers",
	"x,y\n":                                  "no rows of numbers",
	"x,y\n1.5,2\n3,\n4,5":                    "line 3, column 2: the value is missing",
	"x,y\n1.5,2\n3,NaN":                      "line 3, column 2: the value is missing",
	"x,y\n1.5,2\n#N/A,3":                     "line 3, column 1: the value is missing",
	"x\n\"\"\n1.5\n2":                        "line 2, column 1: the value is missing",
	"x\n1.5\n\"\"\n2":                        "line 3, column 1: the value is missing",
	"x,y\n1.5,2\n1e999,3":                    `line 3, column 1: "1e999" is infinite`,
	"x,y\n1.5,2\n3,0x1p2":                    `line 3, column 2: "0x1p2" is not a number`,
	"x,y\n1.5,2\n3,4,5\n6,7":                 "line 3, column 3: the row has 3 cells",
	"x,y,kind\n1.5,2,a\n3,4,b":               `line 2, column 3: "a" is not a number`,
	"x,y,z\n1.5,2,\n3,4,":                    "line 2, column 3: the value is missing",
	"x,y\n1.5,2,3\n4.5,5,6":                  "line 1, column 3: the header has 2 names",
	"x pos,y pos\n1,5,2,5":                   "the header has 2 names",
	"1\t\t3\n4\t5\t\n7\t8\t9":                "line 1, column 2: the value is missing",
	"x\n1 948\n1 883":                        "thousands separators",
	"x;y\n2\u00a0862,0;1\u00a0948":           "thousands separators",
	"inf\n1.5\n2":                            "line 1, column 1",
	"x\n1,234\n5,345":                        "decimals or thousands",
	"x,x\n1.5,2":                             `two columns are named "x"`,
	",y\n1.5,2\n3.5,4":                       "line 1, column 1: the column has no name",
	"1,5\n3,25":                              "two integers or one number",
	"x;y\n1.234;2,5":                         "use one decimal mark",
	"x\ty\n1,234\t2":                         "decimals or thousands",
	"x;y\n1;2\n1.234,5;2":                    "thousands separators",
	"0,1\n1.5,2.0\n3.5,4.0\n5.5,6.0":         "pandas' default column names",
	"0,.1\n1,.5\n2,.3\n3,.2\n4,.9":           "may be an index",
	strings.Repeat("1.5,", MaxColumns) + "2": "51 columns exceed the limit",

	// A damaged first row is neither a title nor a header.
	"1.5,abc\n3,4.5\n5,6":     "line 1, column 2",
	"abc,1.5\n3,4.5\n5,6":     "line 1, column 1",
	"1.5\n3,4.5\n5,6":         "line 1, column 2",
	",1.5\n3,4.5\n5,6":        "line 1, column 1",
	"NA,NA\n3,4.5":            "line 1, column 1",
	"1.5m,2m\n3,4.5":          "line 1, column 1",
	"1.5;2\n3,4.5\n5,6":       "line 1, column 1",
	"1.5 2 oops\n3 4.5\n5 6":  "line 1, column 3",
	"1.5x\n3\n4.5":            "line 1, column 1",
	"about 1.5\n3\n4.5":       "line 1, column 1",
	"O.5\n3\n4.5":             "line 1, column 1",
	"x,y\nfoo,bar\n3,4.5":     "line 2, column 1",
	"x,y\nfailed\n3,4.5":      "line 2, column 1",
	"x\nfailed\n3\n4.5":       "line 2, column 1",
	"1.5,?\nfoo,bar\n3,4.5\n": "line 1, column 2",
}

func TestReadsWhatToolsWrite(t *testing.T) {
	for _, want := range readable {
		for _, text := range want.texts {
			table, err := parse(text)
			if assert.NoError(t, err, "%q", text) {
				assert.Equal(t, want.names, table.Names, "%q", text)
				assert.Equal(t, want.points, table.Points, "%q", text)
			}
		}
	}
}

func TestRefusesWithPlaceAndCause(t *testing.T) {
	for text, want := range refused {
		_, err := parse(text)
		assert.ErrorContains(t, err, want, "%q", text)
	}
}

func FuzzParse(f *testing.F) {
	for _, group := range readable {
		for _, text := range group.texts {
			f.Add(text)
		}
	}
	for _, texts := range choosable {
		for _, text := range texts {
			f.Add(text)
		}
	}
	for text := range refused {
		f.Add(text)
	}
	f.Add(npyFile("<i2", "True", "(2, 1)", "\x01\x00\x02\x00"))
	f.Fuzz(func(t *testing.T, raw string) {
		for _, o := range []Options{{}, {SkipMissing: true}, {SkipMissing: true, Columns: xy}, {Columns: []string{"2"}}} {
			table, err := fromText(o, raw)
			if err != nil {
				require.ErrorAs(t, err, new(*textfile.Error))
				continue
			}
			require.Positive(t, table.Points.Len())
			require.Contains(t, []int{0, table.Points.Dim()}, len(table.Names))
			for _, column := range table.Points {
				for _, x := range column {
					require.True(t, isFinite(x))
				}
			}
		}
	})
}

func BenchmarkMillionRows(b *testing.B) {
	var text strings.Builder
	rng := rand.New(rand.NewPCG(1, 2))
	for range 1_000_000 {
		fmt.Fprintf(&text, "%v,%v\n", rng.NormFloat64(), rng.NormFloat64())
	}
	b.ReportAllocs()
	for b.Loop() {
		_, err := parse(text.String())
		require.NoError(b, err)
	}
}
