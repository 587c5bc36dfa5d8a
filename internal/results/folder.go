// Package results reads and writes one target's folder: its CSV files, run.json and checksums.json.
package results

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"fpflow/internal/table"
	"fpflow/internal/textfile"
	"fpflow/internal/version"
)

// Format is the version of a result folder's layout. A change needs a migration in Open.
const Format = 1

// The files that every folder has beside its tables.
const (
	ManifestFile  = "run.json"
	ChecksumsFile = "checksums.json"
	PageFile      = "README.md"
)

// Manifest is run.json: how the data came about.
type Manifest struct {
	Format   int       `json:"format_version"`
	Target   string    `json:"target"`
	Scale    string    `json:"scale"`          // "paper", "quick", "reduced" or "custom"
	Reps     int       `json:"reps,omitempty"` // where the user chose them
	Seed     uint64    `json:"seed"`
	Set      []string  `json:"set,omitempty"` // what the user changed, each as KEY=VALUE
	Settings []Setting `json:"settings"`
	Tables   []string  `json:"tables"`
	Marked   bool      `json:"marked,omitempty"` // its figures say that they are ours; those of release 1.0 do not
	version.Build
	Workers        int     `json:"workers"`
	WallSeconds    float64 `json:"wall_seconds"`
	ComputeSeconds float64 `json:"compute_seconds"` // summed over the jobs, cached ones included
}

// Caveat says how the run departs from the paper's, such as "quick scale, with lambda=0.1".
// It is empty for a run at the paper's scale.
func (m Manifest) Caveat() string {
	changed := strings.Join(m.Set, "; ")
	switch {
	case m.Scale == "paper":
		return ""
	case changed == "":
		return m.Scale + " scale"
	case m.Scale == "custom":
		return "with " + changed
	}
	return m.Scale + " scale, with " + changed
}

// Setting is a value that an experiment uses, and where it comes from.
type Setting struct {
	Name   string `json:"name"`
	Key    string `json:"key,omitempty"` // for --set; release 1.0 stored none
	Value  string `json:"value"`
	Origin string `json:"origin"`
}

// Folder is a target's results, held in memory.
type Folder struct {
	Manifest
	Dir   string
	Files map[string][]byte // the tables, by file name

	parsed map[string]*table.Table
}

// ErrMissing reports that a target has not been run, or that one of its files is gone.
var ErrMissing = errors.New("missing")

// Dir returns the folder of a target under an output root.
func Dir(root, target string) string { return filepath.Join(root, "results", target) }

func readFile(path string) ([]byte, error) {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
		return nil, fmt.Errorf("%s is %w", path, ErrMissing)
	}
	return data, err
}

func readJSON(path string, value any) error {
	data, err := readFile(path)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(data, value); err != nil {
		return textfile.Errorf(path, 0, 0, "the file is damaged: %v", err)
	}
	return nil
}

// FormatError reports a folder that this release cannot read.
type FormatError struct {
	Path  string
	Found string
}

func (e *FormatError) Error() string {
	return fmt.Sprintf("%s has format version %s, and this fpflow knows version %d; use the release that wrote it, or another --out", e.Path, e.Found, Format)
}

// CheckFormat reads the version alone from a run.json, whose other fields it decides.
func CheckFormat(path string) error {
	var head struct {
		Format json.RawMessage `json:"format_version"`
	}
	if err := readJSON(path, &head); err != nil {
		return err
	}
	if found := string(head.Format); found != fmt.Sprint(Format) {
		return &FormatError{Path: path, Found: cmp.Or(found, "none")}
	}
	return nil
}

// ReadManifest reads a folder's run.json.
func ReadManifest(dir string) (m Manifest, err error) {
	path := filepath.Join(dir, ManifestFile)
	if err := CheckFormat(path); err != nil {
		return m, err
	}
	err = readJSON(path, &m)
	return m, err
}

// Open reads a folder.
func Open(dir string) (*Folder, error) {
	manifest, err := ReadManifest(dir)
	if err != nil {
		return nil, err
	}
	f := &Folder{Manifest: manifest, Dir: dir, Files: map[string][]byte{}}
	for _, name := range manifest.Tables {
		if f.Files[name], err = readFile(filepath.Join(dir, filepath.Base(name))); err != nil {
			return nil, err
		}
	}
	return f, nil
}

// Table returns the table in name.csv. It is a query, to be run under table.Guard.
func (f *Folder) Table(name string) *table.Table {
	if f.parsed[name] == nil {
		t, err := table.Parse(filepath.Join(f.Dir, name+".csv"), f.Files[name+".csv"])
		if err != nil {
			panic(err)
		}
		if f.parsed == nil {
			f.parsed = map[string]*table.Table{}
		}
		f.parsed[name] = t
	}
	return f.parsed[name]
}

// Output is what one job made: its rows of each table.
type Output struct {
	Job     string
	Tables  []*table.Table // each with its name for a path
	Seconds float64
}

// Assemble joins the outputs of a target's jobs, in order.
func Assemble(dir string, manifest Manifest, outputs []Output) (*Folder, Checksums) {
	f := &Folder{Manifest: manifest, Dir: dir, Files: map[string][]byte{}}
	sums, joined := Checksums{Files: map[string]Checksum{}}, map[string]*table.Table{}
	for _, output := range outputs {
		job := JobRows{Name: output.Job, Rows: map[string]int{}}
		for _, part := range output.Tables {
			if joined[part.Path] == nil {
				joined[part.Path] = table.New(part.Path, part.Columns...)
			}
			joined[part.Path].Rows = append(joined[part.Path].Rows, part.Rows...)
			job.Rows[part.Path] = len(part.Rows)
		}
		sums.Jobs = append(sums.Jobs, job)
		f.ComputeSeconds += output.Seconds
	}
	for name, t := range joined {
		data := t.CSV()
		f.Files[name+".csv"], sums.Files[name+".csv"] = data, checksum(data)
	}
	f.Format, f.Tables, f.ComputeSeconds = Format, slices.Sorted(maps.Keys(f.Files)), math.Round(100*f.ComputeSeconds)/100
	return f, sums
}

// JSON returns a value as the indented text of a file.
func JSON(value any) []byte {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	if err := encoder.Encode(value); err != nil {
		panic(err) // only for a type or a NaN that the caller should not have passed
	}
	return text.Bytes()
}
