package samples

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fpflow/core/sde"
)

// inFolder moves to an empty folder, and writes files there, given as name, content, name, content, ….
func inFolder(t *testing.T, files ...string) {
	t.Chdir(t.TempDir())
	for i := 0; i < len(files); i += 2 {
		require.NoError(t, os.WriteFile(files[i], []byte(files[i+1]), 0o600))
	}
}

// with returns the options of --columns, if it is not empty, and --weights.
func with(columns, weights string) Options {
	if columns == "" {
		return Options{Weights: weights}
	}
	return Options{Columns: SplitColumns(columns), Weights: weights}
}

func fromText(o Options, text string) (Table, error) {
	o.Stdin = strings.NewReader(text)
	return o.Read("-")
}

func warningsOf(tables ...Table) string {
	var all []error
	for _, table := range tables {
		all = append(all, table.Warnings...)
	}
	if all == nil {
		return ""
	}
	return errors.Join(all...).Error()
}

// wide is a header and two rows, with far more columns than may be read.
func wide(header, first, second string) string {
	for k := range 3 * MaxColumns {
		header += fmt.Sprint(",z.", k+1)
	}
	rest := strings.Repeat(",0.5", 3*MaxColumns) + "\n"
	return header + "\n" + first + rest + second + rest
}

const xvgTop = "# gmx\n@    title \"Sizes, 2 of them\"\n@    xaxis  label \"Time (ps)\"\n@    yaxis  label \"(nm)\"\n@TYPE xy\n@ view 0.15, 0.15, 0.75, 0.85\n"

// Every text holds twoColumns, under the value of --columns that is its key.
var choosable = map[string][]string{
	"x,y": {
		"#! FIELDS time y x\n#! SET min_x -pi\n 0.0 -2 1.5\n 0.5 0.25 3\n",
		"#! FIELDS time x y\n 0.0 1.5 -2\n#! FIELDS time x y\n#! SET min_x -pi\n 0.0 3 0.25\n",
		"#! FIELDS time x y\n 0.0 1.5 -2\n#! FIELDS time y m.bias x\n 0.0 0.25 7 3\n",
		"# x y\n1.5 -2\n# y x\n0.25 3\n",
		"#x\ty\tpost\n#sampler=emcee\n#n_varied=2\n1.5\t-2\t7\n3\t0.25\t8\n#complete=1\n",
		"# method = sample\nlp__,x,y\n# Adaptation terminated\n# 0.1, 0.2\n-7,1.5,-2\n-8,3,0.25\n# \n#  Elapsed Time: 0.1 seconds\n",
		"x,y\n1.5,-2\nx,y\n3,0.25\n",
		xvgTop + "@ s0 legend \"X (nm)\"\n@ s1 legend \"\\xy\\f{}\"\n 0 1.5 -2\n 10 3 0.25\n&\n",
		"kind,x,note,y\na,1.5,\"one, # two\",-2\nb,3,,0.25\n",
		"a,x,b,y\n\"one\n7,8\n\",1.5,\"\"\"two\"\"\n\n# three\",-2\nc,3,d,0.25\n",
		"x,y,size\n1.5,-2,5\"\n3,0.25,7\"\n",
		"x,y,note\n1.5,-2,\"open\n3,0.25,\"too\n",
		"kind,x,y,\na,1.5,-2,1\nb,3,0.25,2\n",
		"x,y,note\n1.5,-2,\n3,0.25,\n",
		"x,y,z\n1.5,-2,NA\n3,0.25,inf\n",
		"x;y;kind\n1,5;-2;big cat\n3;0,25;dog\n",
		"x,,y,a,a\n1.5,1,-2,2,3\n3,4,0.25,5,6\n",
		"x,y,none,missing\n1.5,-2,0,1\n3,0.25,1,0\n",
		"Run of 3 May\nx y kind\n1.5 -2 a\n3 0.25 b\n",
		"\"z\" \"x\" \"y\"\n\"1\" NA 1.5 -2\n\"2\" 7 3 0.25\n",
		"\"x\" \"y\" \"kind\"\n\"1\" 1.5 -2 \"a b\"\n\"2\" 3 0.25 \"c\"\n",
		",x,y\n@ann,1.5,-2\n@bob,3,0.25\n",
		"# z x y\nnan 1.5 -2\n7 3 0.25\n",
		wide("x,y", "1.5,-2", "3,0.25"),
		"# " + wide("x,y", "1.5,-2", "3,0.25"),
	},
	"a":             {"a.1,a.2\n1.5,-2\n3,0.25\n", "ab,a[1],a[2]\n7,1.5,-2\n8,3,0.25\n", "\"a[1,1]\",\"a[2,1]\"\n1.5,-2\n3,0.25\n"},
	"a[1,2], a_2_2": {"a.2.2,a.1.2\n-2,1.5\n0.25,3\n"},
	"phi,psi":       {"@ xaxis label \"Phi\"\n@ yaxis label \"Psi\"\n1.5  -2  ALA-2\n3  0.25  ARG-3\n"},
	"3,1":           {"-2 a 1.5\n0.25 b 3\n", npyFile("<f2", "False", "(2, 3)", "\x00\xc0\x00\x7e\x00\x3e\x00\x34\x00\x7e\x00\x42")},
	"2-3":           {",x,y\n0,1.5,-2\n1,3,0.25\n", "1  1.5\t-2\t7\t\n2  3\t0.25\t8\t\n"},
	"2-":            {xvgTop + "0 1.5 -2\n10 3 0.25\n"},
}

func TestChoosesColumns(t *testing.T) {
	for columns, texts := range choosable {
		for _, text := range texts {
			table, err := fromText(with(columns, ""), text)
			if assert.NoError(t, err, "%q", text) {
				assert.Equal(t, twoColumns, table.Points, "%q", text)
				assert.Empty(t, table.Warnings, "%q", text)
			}
		}
	}
}

func TestRefusalsNameTheFlag(t *testing.T) {
	for _, c := range []struct{ columns, text, want string }{
		{"", "x,kind,y\n1.5,a,2\n3,b,4", "--columns x,y"},
		{"", "1.5 2 a\n3 4 b", "--columns 1-2"},
		{"", "x (m),kind\n1.5,a\n3,b", "--columns 1"},
		{"", "x,y,z\n1.5,2,\n3,4,", "--columns x,y"},
		{"", "x,y\n1.5,2\nNA,4", "--skip-missing"},
		{"", "0,.1\n1,.5\n2,.3\n3,.2\n4,.9", "--columns 2"},
		{"", wide("lp__,x", "1,2", "3,4"), "152 columns exceed the limit of 50; choose fewer, as in --columns x,z.1"},
		{"", "#! FIELDS x y\n1 2\n#! FIELDS x\n3\n", `line 3: from here on the column "y" is gone`},
		{"1,2", "0,1,kind\n1.5,2.5,a\n3.5,4.5,b\n5.5,6.5,c", "pandas' default column names"},
		{"x", "x y z\n1 2 3\n4 5\n6 7 8", "line 3, column 3: the value is missing, as the row ends after 2 of 3"},
		{"x", "x,y,z\n1,2,3\n4,5\n6,7,8", "line 3, column 3: the value is missing"},
		{"x", "x,note\n1.5,\"a\nb\"\nNA,c", "line 4, column 1"},
		{"z", "x,y\n1.5,2", `no column is named "z"; --columns can take "x", "y"`},
		{"x", "1.5,2", "give --columns numbers from 1 to 2"},
		{"x", "x,x\n1.5,2", "both named"},
		{"x,1", "x,y\n1.5,2", "takes column 1 twice"},
		{"0", "x,y\n1.5,2", "count from 1 to 2"},
		{"2-3", "x,y\n1.5,2", "count from 1 to 2"},
		{"2-1", "x,y\n1.5,2", "backwards"},
		{"1", ",x\n0,1.5", "row labels"},
	} {
		_, err := fromText(with(c.columns, ""), c.text)
		assert.ErrorContains(t, err, c.want, "%q", c.text)
	}
}

func TestSkipsRowsWithMissingValues(t *testing.T) {
	skipping := Options{SkipMissing: true}
	for text, place := range map[string]string{
		"x,y\nNA,7\n1.5,-2\n3,0.25\n":                                                         "line 2",
		"x,y\n1.5,-2\n7,\n3,0.25\n":                                                           "line 3",
		"nan nan\n1.5 -2\n3 0.25\n":                                                           "line 1",
		"x\ty\n1.5\t-2\n\t7\n3\t0.25\n":                                                       "line 3",
		"x;y\n1,5;-2\n#N/A;7\n3;0,25\n":                                                       "line 3",
		"\"x\" \"y\"\n\"1\" NA 7\n\"2\" 1.5 -2\n\"3\" 3 0.25\n":                               "line 2",
		"#! FIELDS x y\n1.5 -2\n3 0.25\n7 -nan\n":                                             "line 4",
		"#! FIELDS x y\n1.5 -2\n3 0.25\n7.":                                                   "line 4",
		"#! FIELDS x y\n1.5 -2\n7 0.#! FIELDS y x\n0.25 3\n":                                  "line 3",
		npyFile("<f2", "False", "(3, 2)", "\x00\x3e\x00\xc0\x00\x42\x00\x7e\x00\x42\x00\x34"): "row 2",
	} {
		table, err := fromText(skipping, text)
		if assert.NoError(t, err, "%q", text) {
			assert.Equal(t, twoColumns, table.Points, "%q", text)
			assert.Contains(t, warningsOf(table), "skipped 1 of 3 rows for missing values, the first at "+place)
		}
		_, err = fromText(Options{}, text)
		assert.ErrorContains(t, err, "--skip-missing", "%q", text)
	}
	table, err := fromText(skipping, "x\n1,5\nNA\n-2,25\n")
	require.NoError(t, err)
	assert.Equal(t, oneColumn, table.Points)

	for text, want := range map[string]string{
		"x,y\n1.5,2\n3,oops":      "not a number",
		"x,y\n1.5,2\n3,inf":       "infinite",
		"x,y\n1.5,2\n3,NA,4\n5,6": "the row has 3 cells",
		"x,y\n1.5,NA\nNA,2":       "every row has a missing value",
	} {
		_, err := fromText(skipping, text)
		assert.ErrorContains(t, err, want)
	}
}

func TestWarnsOfWhatIsNoSample(t *testing.T) {
	const values = " 0.7\n, 0.1\n, 0.9\n, 0.3\n, 0.2\n"
	beside := func(column ...any) string { return fmt.Sprintf("%v"+strings.ReplaceAll(values, ",", "%v"), column...) }
	for text, want := range map[string]string{
		"#! FIELDS time phi m.bias\n0 1 2\n":                  "--columns phi",
		xvgTop + "0 1.5\n10 3\n":                              `column 1 ("Time (ps)") looks like time`,
		"lp__,energy__,a\n1,2,3\n":                            `column 1 ("lp__") and 1 more look like a sampler's diagnostics`,
		"# weight minuslogpost a chi2__b\n1 2 3 4\n":          "--columns a; distance can weigh the rows with --weights weight",
		"a,.chain,.draw\n1.5,1,1\n":                           "--columns a",
		beside(10, 10.5, 11, 11.5, 12):                        "column 1 looks like time",
		beside(1, 4, 2, 1, 1):                                 "--weights 1",
		beside(0.1, 0.4, 0.2, 0.25, 0.05):                     "--weights 1",
		"1.5 2 3 4\n":                                         "one point in 4 dimensions",
		"@TYPE xy\n1.5\n&\n2.5\n&\n":                          "data sets",
		"#! FIELDS time x y\n1.5 2\n":                         "names are not used",
		"# save_warmup = 1\na\n1\n# Adaptation terminated\n2": "above line 4 are Stan's warm-up",
		beside(0.3, 0.4, 0.2, 0.25, 0.05):                     "",
		"v,w,height,p\n1.5,2,3,4\n":                           "",
		"1.5 2\n":                                             "",
	} {
		table, err := fromText(Options{}, text)
		require.NoError(t, err, "%q", text)
		assert.Contains(t, warningsOf(table), want, "%q", text)
		assert.Equal(t, want == "", table.Warnings == nil, "%q", text)
	}
	table, err := fromText(with("a", ""), "# weight a\n2 1.5\n")
	require.NoError(t, err)
	assert.Contains(t, warningsOf(table), "every row counts the same")
}

func TestGetDistNamesStandBesideTheChain(t *testing.T) {
	const chain = "2 7.5 -2 1.5\n1 8.5 0.25 3\n"
	inFolder(t, "run.paramnames", "y\t\\Omega_{b} h^2\nx*  \\sigma_8\n\n", "run.txt", chain, "run_12.txt", chain, "run.1.txt", chain, "run_2.txt", "1.5 -2\n3 0.25\n")
	for _, path := range []string{"run.txt", "run_12.txt", "run.1.txt"} {
		a, _, err := with("x,y", "weight").ReadPair(path, path)
		require.NoError(t, err)
		assert.Equal(t, twoColumns, a.Points)
		assert.Equal(t, []float64{2, 1}, a.Weights)
	}
	table, err := Options{}.Read("run_2.txt")
	require.NoError(t, err)
	assert.Contains(t, warningsOf(table), "run.paramnames is for a chain of 4 columns, not 2")
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	for _, names := range [][]string{{"inf"}, {"nan"}, {"inf", "NaN"}, {"x", "inf"}, {"Infinity", "x"}, {"NA", "none"}, {"index", "e1"}} {
		points := twoColumns[:len(names)]
		var text strings.Builder
		require.NoError(t, Write(&text, names, points))
		table, err := fromText(Options{}, text.String())
		require.NoError(t, err, text.String())
		assert.Equal(t, names, table.Names)
		assert.Equal(t, points, table.Points)
	}
	// Earlier versions wrote no quotes. Then only a model can know that the line is a header.
	inFolder(t, "old.csv", "inf\n1.5\n3\n")
	table, err := ReadVariables("old.csv", []string{"inf"})
	require.NoError(t, err)
	assert.Equal(t, sde.Ensemble{{1.5, 3}}, table.Points)
	_, err = Options{}.Read("old.csv")
	assert.ErrorContains(t, err, "put each in quotes")
}
