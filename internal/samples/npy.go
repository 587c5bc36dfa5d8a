package samples

import (
	"encoding/binary"
	"math"
	"regexp"
	"strconv"
	"strings"

	"fpflow/core/sde"
	"fpflow/internal/textfile"
)

const npyMagic = "\x93NUMPY"

var (
	npyType    = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([<>|=])(f[248]|[iu][1248])['"]`)
	npyFortran = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	npyShape   = regexp.MustCompile(`['"]shape['"]\s*:\s*\(\s*(\d{1,18})L?\s*(?:,\s*(?:(\d{1,18})L?\s*,?\s*)?)?\)`)
)

// parseNPY reads an array of shape (points, dimensions) or (points,). It does not use
// npyio, whose reader allocates what a header claims and panics on a truncated one.
func parseNPY(path, raw string) (Table, error) {
	header, data := splitNPY(raw)
	kind, fortran, shape := npyType.FindStringSubmatch(header), npyFortran.FindStringSubmatch(header), npyShape.FindStringSubmatch(header)
	switch {
	case fortran == nil:
		return Table{}, textfile.Errorf(path, 0, 0, "the .npy header is damaged; save the array again")
	case kind == nil:
		return Table{}, textfile.Errorf(path, 0, 0, "the array does not hold plain real numbers; save it with .astype(float)")
	case shape == nil:
		return Table{}, textfile.Errorf(path, 0, 0, "the array must have the shape (points, dimensions) or (points,)")
	}
	rows, _ := strconv.Atoi(shape[1])
	columns := 1
	if shape[2] != "" {
		columns, _ = strconv.Atoi(shape[2])
	}
	if err := checkSize(path, rows, columns); err != nil {
		return Table{}, err
	}
	cell := npyCell{kind: kind[2][0], size: int(kind[2][1] - '0'), bigEndian: kind[1] == ">"}
	if want := rows * columns * cell.size; len(data) != want {
		return Table{}, textfile.Errorf(path, 0, 0, "the header announces %d bytes of data, but %d follow; save the array again", want, len(data))
	}
	rowStride, columnStride := columns, 1
	if fortran[1] == "True" {
		rowStride, columnStride = 1, rows
	}
	points := sde.NewEnsemble(columns, rows)
	for i := range rows {
		for k := range columns {
			x := cell.decode(data[(i*rowStride+k*columnStride)*cell.size:])
			if !isFinite(x) {
				return Table{}, textfile.Errorf(path, 0, 0, "row %d, column %d (counting from 1) is %v; delete the row or correct it", i+1, k+1, x)
			}
			points[k][i] = x
		}
	}
	return Table{Path: path, Points: points}, nil
}

// splitNPY returns the header and the data, or nothing if the file is too short for its header.
func splitNPY(raw string) (header, data string) {
	const version, length, longest = len(npyMagic), len(npyMagic) + 2, 1 << 16
	if len(raw) < length+4 {
		return "", ""
	}
	start, size := length+4, binary.LittleEndian.Uint32([]byte(raw[length:length+4]))
	if strings.HasPrefix(raw[version:], "\x01") {
		start, size = length+2, size&0xffff
	}
	if size > longest || int(size) > len(raw)-start {
		return "", ""
	}
	return raw[start:][:size], raw[start:][size:]
}

// npyCell is a NumPy type: a float (f), or a signed (i) or unsigned (u) integer, of size bytes.
type npyCell struct {
	kind      byte
	size      int
	bigEndian bool
}

func (c npyCell) decode(data string) float64 {
	var bits uint64
	for i := range c.size {
		if !c.bigEndian {
			i = c.size - 1 - i
		}
		bits = bits<<8 | uint64(data[i])
	}
	switch unused := 64 - 8*c.size; {
	case c.kind == 'u':
		return float64(bits)
	case c.kind == 'i':
		return float64(int64(bits<<unused) >> unused)
	case c.size == 2:
		return halfFloat(bits)
	case c.size == 4:
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}

func halfFloat(bits uint64) float64 {
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&31), float64(bits&1023)
	switch exponent {
	case 0:
		return sign * math.Ldexp(fraction, -24)
	case 31:
		return math.NaN()
	}
	return sign * math.Ldexp(1024+fraction, exponent-25)
}
