package store

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"fpflow/internal/textfile"
)

// Guard decides, before any work is done, whether files may be written.
// Call Check for each, and then Err.
type Guard struct {
	// Force allows files to be replaced that are not known to be ours.
	Force bool

	foreign []error
	fault   error
}

// Check looks at one path. Ours is asked only about a plain file, since we write no other kind.
func (g *Guard) Check(path string, ours func() bool) {
	if g.fault != nil {
		return
	}
	if err := checkFolder(filepath.Dir(path)); err != nil {
		g.fault = cannotWrite(path, err)
		return
	}
	info, err := os.Lstat(path)
	switch {
	case isAbsence(err):
	case err != nil:
		g.fault = cannotWrite(path, err)
	case info.IsDir():
		g.fault = textfile.Errorf(path, 0, 0, "a folder is in the way of this file; move it, or write elsewhere")
	case g.Force:
	case !info.Mode().IsRegular():
		g.foreign = append(g.foreign, textfile.Errorf(path, 0, 0, "this is a link or a special file, which fpflow did not make"))
	case !ours():
		g.foreign = append(g.foreign, textfile.Errorf(path, 0, 0, "fpflow did not write this file, or it has changed since"))
	}
}

// Err names every file that is in the way.
func (g *Guard) Err() error {
	if g.fault != nil || g.foreign == nil {
		return g.fault
	}
	return fmt.Errorf("%w\nMove what is in the way, write elsewhere, or replace it with --force.", errors.Join(g.foreign...)) //nolint:staticcheck // a sentence on its own line
}

// checkFolder tells whether files can be made in a folder, which need not exist yet.
func checkFolder(folder string) error {
	if _, err := os.Lstat(folder); isAbsence(err) && filepath.Dir(folder) != folder {
		return checkFolder(filepath.Dir(folder))
	}
	info, err := os.Stat(folder)
	switch {
	case isAbsence(err):
		return fmt.Errorf("%s is a link that leads nowhere", folder)
	case err != nil:
		return err
	case !info.IsDir():
		return fmt.Errorf("%s is not a folder", folder)
	}
	return mayWriteIn(folder)
}
