package lab

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fpflow/internal/notebook"
	"fpflow/internal/results"
	"fpflow/internal/store"
)

// mailable is the size in bytes that a report should stay under, for mail servers to accept it.
const mailable = 15e6

// Report writes the notebook of the results under o.Out as one HTML file that needs no other.
// It draws the figures anew from the tables, and changes nothing under o.Out.
func (c Catalogue) Report(ctx context.Context, o Options, path string) error {
	o, present, err := c.stored(o, nil)
	if err != nil {
		return err
	}
	if err := checkReportPath(path, o.Out); err != nil {
		return err
	}
	shelf := c.open(o.Out, nil)
	reports := shelf.judge()
	pages, images := shelf.pages(reports), map[string][]byte{}
	for _, t := range present {
		if err := cmp.Or(shelf.faults[t], ctx.Err()); err != nil {
			return err
		}
		figure, err := t.figure(shelf.folders[t])
		if err != nil {
			return err
		}
		pictures, err := t.drawPictures(shelf.folders[t])
		if err != nil {
			return err
		}
		images[t.figureFiles()[0]] = figure[0]
		maps.Copy(images, pictures)
	}
	shelf.warn(o)
	report := notebook.Report(pages, reports, images)
	if len(report) >= mailable {
		o.Warn(fmt.Errorf("%s has %.0f MB, which may be too much to mail", path, float64(len(report))/1e6))
	}
	return store.WriteFile(path, report)
}

// checkReportPath refuses a path at which a report would be a mistake, or would spoil the results.
func checkReportPath(path, root string) error {
	if !slices.Contains([]string{".html", ".htm"}, strings.ToLower(filepath.Ext(path))) {
		return UsageError(fmt.Sprintf("the report's name is %q; it must end in .html", path))
	}
	file, err := os.Stat(path)
	if errors.Is(err, os.ErrNotExist) {
		return nil
	}
	if err != nil {
		return err
	}
	if !file.Mode().IsRegular() {
		return UsageError(fmt.Sprintf("%s exists and is not a file; choose another name", path))
	}
	if index, err := os.Stat(results.Dir(root, "index.html")); err == nil && os.SameFile(file, index) {
		return UsageError(fmt.Sprintf("%s is the notebook itself; choose another name", path))
	}
	return nil
}
