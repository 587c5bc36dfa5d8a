package lab

import (
	"fmt"
	"os"
	"path/filepath"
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
	return names
}

// drawPictures returns the pictures as PNG files, by their names under the root.
func (t *Target) drawPictures(folder *results.Folder) (map[string][]byte, error) {
	files := map[string][]byte{}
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
			if _, err := os.Stat(filepath.Join(s.root, file)); err == nil || files[file] != nil {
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
