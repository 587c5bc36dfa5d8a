// Package table is a CSV file of results: written row by row, and queried by figures and claims.
package table

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"strconv"

	"fpflow/internal/textfile"
)

// Table holds its cells as the text that the file has.
type Table struct {
	Path    string
	Columns []string
	Rows    [][]string

	lines  []int  // of the rows in the file
	filter string // what Where has asked for, to name in an error
}

// New returns an empty table.
func New(path string, columns ...string) *Table { return &Table{Path: path, Columns: columns} }

// Format writes a value as a cell. Eight digits are far more than any result here resolves.
func Format(value any) string {
	if x, ok := value.(float64); ok {
		return strconv.FormatFloat(x+0, 'g', 8, 64) // adding 0 turns −0 into 0
	}
	return fmt.Sprint(value)
}

// Add appends a row.
func (t *Table) Add(values ...any) {
	if len(values) != len(t.Columns) {
		panic(fmt.Sprintf("table: %d values for the columns %v", len(values), t.Columns))
	}
	row := make([]string, len(values))
	for i, value := range values {
		row[i] = Format(value)
	}
	t.Rows = append(t.Rows, row)
}

// CheckFinite fails on a NaN or an infinity.
func (t *Table) CheckFinite() error {
	for _, row := range t.Rows {
		for i, cell := range row {
			if cell == "NaN" || cell == "+Inf" || cell == "-Inf" {
				return fmt.Errorf("%s: %s is %s in the row %v", t.Path, t.Columns[i], cell, row)
			}
		}
	}
	return nil
}

// CSV returns the file's bytes.
func (t *Table) CSV() []byte {
	var buffer bytes.Buffer
	writer := csv.NewWriter(&buffer)
	_ = writer.Write(t.Columns) // a buffer cannot fail
	_ = writer.WriteAll(t.Rows)
	return buffer.Bytes()
}

// Parse reads what CSV wrote.
func Parse(path string, data []byte) (*Table, error) {
	records, err := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(data, []byte("\ufeff")))).ReadAll()
	if parse, ok := errors.AsType[*csv.ParseError](err); ok {
		return nil, &textfile.Error{Path: path, Line: parse.Line, Cause: parse.Err.Error()}
	}
	if len(records) < 2 {
		return nil, &textfile.Error{Path: path, Cause: "the file has no rows"}
	}
	t := &Table{Path: path, Columns: records[0], Rows: records[1:], lines: make([]int, len(records)-1)}
	for i := range t.lines {
		t.lines[i] = i + 2
	}
	return t, nil
}

// Number reads a cell as a finite number.
func Number(cell string) (float64, bool) {
	x, err := strconv.ParseFloat(cell, 64)
	return x, err == nil && !math.IsNaN(x) && !math.IsInf(x, 0)
}
