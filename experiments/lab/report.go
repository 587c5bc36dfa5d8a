package lab

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fpflow/internal/notebook"
	"fpflow/internal/store"
)

// mailable is the size in bytes that a report should stay under, for mail servers to accept it.
const mailable = 15e6

// Report writes the notebook of the results under o.Out as one HTML file that needs no other.
// It draws the figures anew from the tables, and changes nothing under o.Out.
func (c Catalogue) Report(ctx context.Context, o Options, path string) error {
	o, present, release, err := c.stored(ctx, o, nil)
	if err != nil {
		return err
	}
	defer release()
	if err := checkReportPath(path, o); err != nil {
		return err
	}
	shelf := c.open(o.Out, nil)
	reports := shelf.judge()
	pages, images := shelf.pages(reports), map[string][]byte{}
	for _, t := range present {
		if err := cmp.Or(shelf.faults[t], ctx.Err()); err != nil {
			return err
		}
		drawn, err := t.drawAll(shelf.folders[t])
		if err != nil {
			return err
		}
		maps.Copy(images, drawn)
	}
	shelf.warn(o)
	report := notebook.Report(pages, reports, images)
	if len(report) >= mailable {
		o.Warn(fmt.Errorf("%s has %.0f MB, which may be too much to mail", path, float64(len(report))/1e6))
	}
	return store.WriteFile(path, report)
}

// checkReportPath refuses a path at which a report would be a mistake, would spoil the results,
// or would replace anything but an earlier report.
func checkReportPath(path string, o Options) error {
	if !slices.Contains([]string{".html", ".htm"}, strings.ToLower(filepath.Ext(path))) {
		return UsageError(fmt.Sprintf("the report's name is %q; it must end in .html", path))
	}
	if file, err := os.Stat(path); err == nil && !file.Mode().IsRegular() {
		return UsageError(fmt.Sprintf("%s exists and is not a file; choose another name", path))
	} else if index, err := os.Stat(filepath.Join(o.Out, indexFile)); file != nil && err == nil && os.SameFile(file, index) {
		return UsageError(fmt.Sprintf("%s is the notebook itself; choose another name", path))
	}
	owner := newOwner(Options{Force: o.Force})
	owner.check(store.FollowLinks(path), articleMark.Match)
	return owner.Err()
}
