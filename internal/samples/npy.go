package samples

import (
	"encoding/binary"
	"math"
	"regexp"
	"strconv"
	"strings"

	"fpflow/core/sde"
)

const npyMagic = "\x93NUMPY"

var (
	npyType    = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([<>|=])(f[248]|[iu][1248])['"]`)
	npyFortran = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	npyShape   = regexp.MustCompile(`['"]shape['"]\s*:\s*\(\s*(\d{1,18})L?\s*(?:,\s*(?:(\d{1,18})L?\s*,?\s*)?)?\)`)
)

// npyArray is the data of a .npy file. The strides count cells.
type npyArray struct {
	data                          string
	cell                          npyCell
	rows, rowStride, columnStride int
}

// parseNPY takes an array of shape (points, dimensions) or (points,). It does not use
// npyio, whose reader allocates what a header claims and panics on a truncated one.
func (f *file) parseNPY(raw string) error {
	if version := raw[len(npyMagic):]; len(version) >= 2 && (version[0] < 1 || version[0] > 3 || version[1] != 0) {
		return f.errorf("the .npy version is %d.%d, and only 1.0, 2.0 and 3.0 are known; save the array again, or as text", version[0], version[1])
	}
	header, data := splitNPY(raw)
	kind, fortran, shape := npyType.FindStringSubmatch(header), npyFortran.FindStringSubmatch(header), npyShape.FindStringSubmatch(header)
	switch {
	case fortran == nil:
		return f.errorf("the .npy header is damaged; save the array again")
	case kind == nil:
		return f.errorf("the array does not hold plain real numbers; save it with .astype(float)")
	case shape == nil:
		return f.errorf("the array must have the shape (points, dimensions) or (points,)")
	}
	rows, _ := strconv.Atoi(shape[1])
	f.width = 1
	if shape[2] != "" {
		f.width, _ = strconv.Atoi(shape[2])
	}
	if err := f.checkSize(rows, min(f.width, 1)); err != nil {
		return err
	}
	if f.width > mostCellsInRow {
		return f.checkSize(rows, f.width)
	}
	cell := npyCell{kind: kind[2][0], size: int(kind[2][1] - '0'), bigEndian: kind[1] == ">"}
	if want := int64(rows) * int64(f.width*cell.size); int64(len(data)) != want {
		return f.errorf("the header announces %d bytes of data, but %d follow; save the array again", want, len(data))
	}
	f.array = &npyArray{data: data, cell: cell, rows: rows, rowStride: f.width, columnStride: 1}
	if fortran[1] == "True" {
		f.array.rowStride, f.array.columnStride = 1, rows
	}
	return nil
}

func (f *file) readArray(wanted []int) (sde.Ensemble, error) {
	a := f.array
	if err := f.checkSize(a.rows, min(len(wanted), MaxColumns)); err != nil { // weights may be one more
		return nil, err
	}
	points := sde.NewEnsemble(len(wanted), a.rows)
	kept, firstSkipped := 0, 0
	for row := range a.rows {
		isComplete := true
		for i, k := range wanted {
			x := a.cell.decode(a.data[(row*a.rowStride+k*a.columnStride)*a.cell.size:])
			points[i][kept] = x
			switch {
			case k == f.weights && x < 0:
				return nil, f.errorInArray(row, k, negativeWeight)
			case isFinite(x):
			case !math.IsNaN(x):
				return nil, f.errorInArray(row, k, "is infinite; correct it or delete the row")
			case !f.SkipMissing:
				return nil, f.errorInArray(row, k, "is NaN; "+f.adviseOnMissing())
			default:
				isComplete = false
			}
		}
		if isComplete {
			kept++
		} else if firstSkipped == 0 {
			firstSkipped = row + 1
		}
	}
	return points.Slice(0, kept), f.reportSkipped(a.rows-kept, kept, "row "+strconv.Itoa(firstSkipped))
}

func (f *file) errorInArray(row, k int, cause string) error {
	return f.errorf("row %d, column %d (counting from 1) %s", row+1, k+1, cause)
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
		if fraction == 0 {
			return math.Inf(int(sign))
		}
		return math.NaN()
	}
	return sign * math.Ldexp(1024+fraction, exponent-25)
}
