package samples

import (
	"encoding/csv"
	"io"
	"strconv"

	"fpflow/core/sde"
)

// Write writes points as CSV, with every digit that Read needs to get them back.
func Write(w io.Writer, names []string, points sde.Ensemble) error {
	writer, row := csv.NewWriter(w), make([]string, points.Dim())
	err := writer.Write(names)
	for i := 0; err == nil && i < points.Len(); i++ {
		for k, column := range points {
			row[k] = strconv.FormatFloat(column[i], 'g', -1, 64)
		}
		err = writer.Write(row)
	}
	writer.Flush()
	return writer.Error()
}
