package lab

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"

	"fpflow/internal/claim"
	"fpflow/internal/notebook"
	"fpflow/internal/results"
	"fpflow/internal/store"
	"fpflow/internal/table"
)

// shelf is the stored results of a catalogue. Each target has a folder or a fault.
type shelf struct {
	catalogue Catalogue
	root      string
	folders   map[*Target]*results.Folder
	faults    map[*Target]error
	fresh     *results.Folder
	omitted   []error // passages that the fresh data cannot fill, which are faults of the prose
}

// open reads the results under root. Fresh, if set, stands in for its target's folder.
func (c Catalogue) open(root string, fresh *results.Folder) *shelf {
	s := &shelf{catalogue: c, root: root, folders: map[*Target]*results.Folder{}, faults: map[*Target]error{}, fresh: fresh}
	for _, t := range c {
		if fresh != nil && fresh.Target == t.Name {
			s.folders[t] = fresh
		} else {
			s.folders[t], s.faults[t] = results.Open(results.Dir(root, t.Name))
		}
	}
	return s
}

// query runs queries on a target's folder, and sets the folder aside if they fail.
func (s *shelf) query(t *Target, queries func(*results.Folder)) {
	if folder := s.folders[t]; folder != nil {
		if s.faults[t] = table.Guard(folder.Dir, func() { queries(folder) }); s.faults[t] != nil {
			s.folders[t] = nil
		}
	}
}

// warn reports folders that are left out of the notebook, and data that was edited.
func (s *shelf) warn(o Options) {
	for _, err := range s.omitted {
		o.Warn(fmt.Errorf("a passage is left out of the page: %w", err))
	}
	for _, t := range s.catalogue {
		if folder := s.folders[t]; folder != nil && folder != s.fresh {
			if _, err := folder.Check(); err != nil {
				o.Warn(err)
			}
		} else if _, err := os.Stat(results.Dir(s.root, t.Name)); err == nil && folder == nil {
			o.Warn(fmt.Errorf("%s counts as not run: %w", t.Name, s.faults[t]))
		}
	}
}

// notebook returns the pages, claims.json and index.html, by their names under the root.
func (s *shelf) notebook() map[string][]byte {
	reports := s.judge()
	files := map[string][]byte{claimsFile: results.JSON(reports)}
	pages := s.pages(reports)
	for _, page := range pages {
		files[resultFile(page.Target, results.PageFile)] = []byte(page.Markdown())
	}
	files[indexFile] = notebook.Index(pages, reports)
	for _, page := range pages {
		if page.Folder == s.fresh {
			s.omitted = page.Omitted
		}
	}
	return files
}

// pages writes the page of each target that has a folder.
func (s *shelf) pages(reports []claim.Report) (pages []*notebook.Page) {
	for _, t := range s.catalogue {
		s.query(t, func(folder *results.Folder) {
			page := &notebook.Page{Folder: folder, Target: t.Name, Section: t.Section, Subject: cmp.Or(t.Subject, t.Name), Summary: t.Summary(folder), Pictures: t.pictures(folder)}
			page.Exhibits = t.exhibits(folder)
			page.Write(t.Files, reports)
			pages = append(pages, page)
		})
	}
	return pages
}

// Claims judges every claim from the data under o.Out. One whose data is missing is "not-run".
func (c Catalogue) Claims(o Options) ([]claim.Report, error) {
	o, err := o.complete()
	if err != nil {
		return nil, err
	}
	release, err := store.Read(context.Background(), o.Out, o.Warn)
	if err != nil {
		return nil, err
	}
	defer release()
	s := c.open(o.Out, nil)
	reports := s.judge()
	for _, t := range c {
		if err := s.faults[t]; err != nil && !errors.Is(err, results.ErrMissing) {
			return nil, err
		}
	}
	s.warn(o)
	return reports, nil
}
