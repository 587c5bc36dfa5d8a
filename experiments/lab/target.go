// Package lab runs experiments. An experiment declares a Target; lab computes its jobs,
// caches them, and writes the data, the figure, the verdicts and the notebook.
//
// Data flows one way: settings → jobs → CSV files → figure, claims and page.
package lab

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"time"

	"fpflow/internal/chart"
	"fpflow/internal/claim"
	"fpflow/internal/results"
	"fpflow/internal/table"
)

// Data is a target's stored tables. It is all that figures, summaries and claims see.
type Data interface {
	// Table returns the table in name.csv.
	Table(name string) *table.Table
}

// Target is one figure, with its data and its claims.
type Target struct {
	Name, Section, Subject string
	// Time is what the paper's scale takes on the two cores that docs/performance.md names.
	Time time.Duration

	Plan    func(*Plan)
	Draw    func(Data) *chart.Figure
	Summary func(Data) *table.Table
	Claims  []Claim
	// Tables names the tables that its jobs may make, without ".csv". A run can then refuse
	// a user's file of such a name before it computes, and not only afterwards.
	Tables []string
	// Pictures are small figures that the prose shows by name, each to make one finding plain.
	// One that returns nil, or asks for data that the folder lacks, is left out.
	Pictures map[string]func(Data) *chart.Figure
	// Exhibits are tables, worked out from the data, that the prose shows or quotes by name.
	Exhibits map[string]func(Data) *table.Table

	// Files holds the Go source of Plan, and the page's prose in NAME.md. The page shows
	// that source, and a change to it invalidates the cache.
	Files fs.FS
	// Tolerance gives, by table, what Verify allows between processors where the default is too tight.
	Tolerance map[string]float64
	// Accuracy declares the errors that Compare and Regress watch.
	Accuracy Accuracy
}

// Claim is a statement of the paper, and how to measure it. Targets that declare the
// same ID each add their cells to it.
type Claim struct {
	ID, Section, Statement, Rule string
	Cells                        func(Data) []claim.Cell

	// Kind is "paper", "erratum" or "ours". The default is "paper".
	Kind claim.Kind
	// Where is the section and paragraph, or the panel, such as "Section 10.1, paragraph 1; Figure 2a".
	Where string
	// Cause is reported if cells fail. The default is "open-setting"; "contradicted" needs a control that shows it.
	Cause claim.Cause
}

// Catalogue is a list of targets that share a notebook.
type Catalogue []*Target

// UsageError is a request that cannot be met as it was made.
type UsageError string

func (e UsageError) Error() string { return string(e) }

// named returns the targets with these names, in any case. No names, or "all", is all of them.
func (c Catalogue) named(names []string) (Catalogue, error) {
	var chosen Catalogue
	for _, name := range names {
		i := slices.IndexFunc(c, func(t *Target) bool { return strings.EqualFold(t.Name, name) })
		if i < 0 && name != "all" {
			return nil, UsageError(fmt.Sprintf("no target %q; the targets are %s and all", name, strings.Join(c.Names(), ", ")))
		}
		if i >= 0 && !slices.Contains(chosen, c[i]) {
			chosen = append(chosen, c[i])
		}
	}
	if everything(names) {
		return c, nil
	}
	return chosen, nil
}

func everything(names []string) bool { return len(names) == 0 || slices.Contains(names, "all") }

// Names returns the targets' names.
func (c Catalogue) Names() []string {
	names := make([]string, len(c))
	for i, t := range c {
		names[i] = t.Name
	}
	return names
}

func (t *Target) figureFiles() []string {
	return []string{"figures/" + t.Name + ".png", "figures/" + t.Name + ".pdf"}
}

// figure returns the contents of figureFiles.
func (t *Target) figure(folder *results.Folder) (files [2][]byte, err error) {
	if fault := table.Guard(folder.Dir, func() {
		figure := t.Draw(folder)
		if caveat := folder.Caveat(); caveat != "" {
			figure.Title += " (" + caveat + ")"
		}
		var png, pdf error
		files[0], png = figure.PNG()
		files[1], pdf = figure.PDF()
		err = errors.Join(png, pdf)
	}); fault != nil {
		return files, fault
	}
	return files, err
}
