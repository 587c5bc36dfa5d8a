package samples

import (
	"fmt"
	"strings"
	"testing"

	"codeberg.org/sbinet/npyio/npy"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"fpflow/core/sde"
)

func npyFile(kind, fortran, shape, data string) string {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': %s, }", kind, fortran, shape)
	return fmt.Sprintf("%s\x01\x00\x76\x00%-117s\n%s", npyMagic, header, data)
}

func TestReadsNPY(t *testing.T) {
	written := func(array any) string {
		var file strings.Builder
		require.NoError(t, npy.Write(&file, array))
		return file.String()
	}
	for raw, want := range map[string]sde.Ensemble{
		written(mat.NewDense(2, 2, []float64{1.5, -2, 3, 0.25})):      twoColumns,
		written([]float32{1.5, -2.25}):                                oneColumn,
		written([]int64{-7, 1 << 40}):                                 {{-7, 1 << 40}},
		written([]uint8{200, 1}):                                      {{200, 1}},
		npyFile("|i1", "True", "(3, 2)", "\x01\x02\x03\x04\x05\xff"):  {{1, 2, 3}, {4, 5, -1}},
		npyFile("|i1", "False", "(3, 2)", "\x01\x02\x03\x04\x05\xff"): {{1, 3, 5}, {2, 4, -1}},
		npyFile(">i2", "False", "(2,)", "\x01\x00\xff\xfe"):           {{256, -2}},
		npyFile("<f2", "False", "(2,)", "\x00\x3e\x80\xc0"):           oneColumn,
	} {
		table, err := parse(raw)
		require.NoError(t, err)
		assert.Equal(t, want, table.Points)
	}
}

func TestRefusesBadNPY(t *testing.T) {
	for raw, want := range map[string]string{
		npyMagic + "\x02\x00\xff\xff\xff\xff{":                           "header is damaged",
		npyFile("<f8", "False", "(9000000, 10)", ""):                     "announces 720000000 bytes of data, but 0 follow",
		npyFile("<f8", "False", "(999999999999999999, 2)", ""):           "exceed the limit",
		npyMagic + "\x04" + npyFile("|i1", "False", "(1,)", "a")[7:]:     "version is 4.0",
		npyMagic + "\x01\x01" + npyFile("|i1", "False", "(1,)", "a")[8:]: "version is 1.1",
		npyFile("|i1", "False", "(1, 51)", strings.Repeat("a", 51)):      "transposing",
		npyFile("<f8", "False", "(2, 5000000)", ""):                      "transposing",
		npyFile("<f8", "False", "(0, 2)", ""):                            "no rows",
		npyFile("<f8", "False", "(2, 2, 2)", ""):                         "must have the shape",
		npyFile("|O", "False", "(2,)", ""):                               "plain real numbers",
		npyFile("<f4", "False", "(1, 2)", "abcd\x00\x00\xc0\x7f"):        "row 1, column 2 (counting from 1) is NaN",
	} {
		_, err := parse(raw)
		assert.ErrorContains(t, err, want)
	}
}
