package lab

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fpflow/internal/chart"
	"fpflow/internal/notebook"
	"fpflow/internal/results"
	"fpflow/internal/table"
)

// pictures lays out those of a target's pictures that the folder has the data for.
// A folder from an earlier release, or with other settings, may lack some.
func (t *Target) pictures(folder *results.Folder) map[string]*chart.Figure {
	pictures := map[string]*chart.Figure{}
	for name, draw := range t.Pictures {
		var picture *chart.Figure
		if table.Guard(folder.Dir, func() { picture = draw(folder) }) == nil && picture != nil {
			picture.Title = strings.TrimSpace(picture.Title + " " + folder.Caveat())
			pictures[name] = picture
		}
	}
	return pictures
}

// pictureFiles names every picture that the target may have.
func (t *Target) pictureFiles() (names []string) {
	for name := range t.Pictures {
		names = append(names, notebook.PictureFile(t.Name, name))
	}
	slices.Sort(names)
	return names
}

// drawAll returns the figure's files and the pictures, by their names under the root.
func (t *Target) drawAll(folder *results.Folder) (map[string][]byte, error) {
	figure, err := t.figure(folder)
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	for i, name := range t.figureFiles() {
		files[name] = figure[i]
	}
	for name, picture := range t.pictures(folder) {
		png, err := picture.PNG()
		if err != nil {
			return nil, fmt.Errorf("%s, picture %s: %w", t.Name, name, err)
		}
		files[notebook.PictureFile(t.Name, name)] = png
	}
	return files, nil
}

// addLackingPictures adds to files those pictures of other targets that the notebook shows and the root lacks.
// An earlier release drew none.
func (s *shelf) addLackingPictures(files map[string][]byte) error {
	for _, t := range s.catalogue {
		if s.folders[t] == nil {
			continue
		}
		for name, picture := range t.pictures(s.folders[t]) {
			file := notebook.PictureFile(t.Name, name)
			if _, err := os.Lstat(filepath.Join(s.root, file)); !errors.Is(err, os.ErrNotExist) || files[file] != nil {
				continue
			}
			png, err := picture.PNG()
			if err != nil {
				return err
			}
			files[file] = png
		}
	}
	return nil
}
