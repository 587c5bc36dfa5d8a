package results

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"hash/crc32"
	"path/filepath"

	"fpflow/internal/textfile"
)

// Checksums is checksums.json: what each table should hold, and which job made which rows.
type Checksums struct {
	Files map[string]Checksum `json:"files"`
	Jobs  []JobRows           `json:"jobs"`
}

// Checksum tells whether a file has changed, and by two bytes for each line, where.
type Checksum struct {
	SHA256 string `json:"sha256"`
	Lines  []byte `json:"lines"`
}

// JobRows counts a job's rows in each table. They follow those of the job before it.
type JobRows struct {
	Name string         `json:"name"`
	Rows map[string]int `json:"rows"`
}

func checksum(data []byte) Checksum {
	sum := Checksum{SHA256: fmt.Sprintf("%x", sha256.Sum256(data))}
	for line := range bytes.Lines(data) {
		crc := crc32.ChecksumIEEE(line)
		sum.Lines = append(sum.Lines, byte(crc), byte(crc>>8))
	}
	return sum
}

// Check compares the folder's tables with their checksums, which it returns.
func (f *Folder) Check() (sums Checksums, err error) {
	if err := readJSON(filepath.Join(f.Dir, ChecksumsFile), &sums); err != nil {
		return sums, err
	}
	var faults []error
	for _, name := range f.Tables {
		if want, got := sums.Files[name], checksum(f.Files[name]); got.SHA256 != want.SHA256 {
			faults = append(faults, describeChange(filepath.Join(f.Dir, name), f.Files[name], want.Lines, got.Lines))
		}
	}
	return sums, errors.Join(faults...)
}

func describeChange(path string, data, want, got []byte) error {
	row := 0
	for line := range bytes.Lines(data) {
		row++
		text, whole := bytes.CutSuffix(line, []byte("\n"))
		switch {
		case 2*row > len(want):
			return textfile.Errorf(path, row, 0, "row %d has been added since the run", row)
		case !whole:
			return textfile.Errorf(path, row, 0, "the file is cut off in row %d of %d", row, len(want)/2)
		case !bytes.Equal(want[2*row-2:2*row], got[2*row-2:2*row]):
			return textfile.Errorf(path, row, 0, "row %d has changed since the run: %s", row, textfile.Quote(string(text)))
		}
	}
	if 2*row < len(want) {
		return textfile.Errorf(path, row+1, 0, "the file is cut off after row %d of %d", row, len(want)/2)
	}
	return textfile.Errorf(path, 0, 0, "the file has changed since the run")
}
