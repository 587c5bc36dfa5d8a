package lab

import (
	"fmt"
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
