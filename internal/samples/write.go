package samples

import (
	"encoding/csv"
	"io"
	"slices"
	"strconv"
	"strings"

	"fpflow/core/sde"
)

// Write writes points as CSV, with every digit that Read needs to get them back.
func Write(w io.Writer, names []string, points sde.Ensemble) error {
	writer, row := csv.NewWriter(w), make([]string, points.Dim())
	var err error
	if slices.ContainsFunc(names, func(name string) bool { return !cell{text: name}.isValue() }) {
		err = writer.Write(names)
	} else { // without quotes, a header such as inf,nan would be a row
		_, err = io.WriteString(w, `"`+strings.Join(names, `","`)+"\"\n")
	}
	for i := 0; err == nil && i < points.Len(); i++ {
		for k, column := range points {
			row[k] = strconv.FormatFloat(column[i], 'g', -1, 64)
		}
		err = writer.Write(row)
	}
	writer.Flush()
	return writer.Error()
}
