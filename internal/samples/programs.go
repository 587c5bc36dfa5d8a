package samples

import (
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"fpflow/internal/textfile"
)

// This file knows where programs put the names of their columns, if not in a header row.

const plumedFields = "#! FIELDS"

var (
	graceCommand = regexp.MustCompile(`^@(\s|\w*( |$))`)
	graceAxis    = regexp.MustCompile(`^@\s*([xy])axis\s+label\s+"(.*)"`)
	graceLegend  = regexp.MustCompile(`^@\s*(?:s(\d+)\s+legend|legend\s+string\s+(\d+))\s+"(.*)"`)
	graceMarkup  = regexp.MustCompile(`\\(\w\{[^}]*\}|.)`) // fonts, subscripts and the like
	stanWarmUp   = regexp.MustCompile(`^#\s*save_warmup ?= ?(1|true)`)
	chainSuffix  = regexp.MustCompile(`[._]\d+$`)
)

// nameFromComments names the columns of a file without a header row.
func (f *file) nameFromComments() {
	if f.header.number > 0 || len(f.comments) == 0 {
		return
	}
	var fields []string
	for _, comment := range f.comments {
		if names := plumedNames(comment); names != nil {
			fields = names
		}
	}
	first, last := f.comments[0], f.comments[len(f.comments)-1]
	switch {
	case len(fields) == f.width:
		f.names, f.isPlumed = fields, true
	case fields != nil:
		f.warn("%s has %d names but the rows have %d columns, so the names are not used", plumedFields, len(fields), f.width)
	case slices.ContainsFunc(f.comments, line.isGrace):
		f.names = graceNames(f.comments, f.width)
	case !f.hasTitle:
		f.names = f.namesIn(last)
		if f.names == nil && strings.Contains(first.text, "\t") { // CosmoSIS puts its settings below the names
			f.names = f.namesIn(first)
		}
	}
	f.namesInComment = f.names != nil
}

// namesIn returns the names in a comment such as np.savetxt's or Cobaya's "# x y", or nil if they do not fit.
func (l *layout) namesIn(comment line) []string {
	text, _ := comment.comment()
	for _, d := range []delimiter{l.delimiter, ',', ' '} {
		cells := d.split(nil, text)
		if len(cells) != l.width {
			continue
		}
		var names []string
		isSeen := map[string]bool{}
		for _, c := range cells {
			if c.text != "" && !c.isValue() && !strings.ContainsAny(c.text, " ,:=") && !isSeen[c.text] {
				names, isSeen[c.text] = append(names, c.text), true
			}
		}
		if len(names) == l.width {
			return names
		}
	}
	return nil
}

// plumedNames returns the names in PLUMED's line "#! FIELDS time phi psi", or nil for any other line.
func plumedNames(l line) []string {
	words := strings.Fields(l.text)
	if len(words) < 3 || words[0]+" "+words[1] != plumedFields {
		return nil
	}
	return words[2:]
}

// isGrace reports a command to the plotting program Grace, as in the .xvg files of GROMACS.
func (l line) isGrace() bool { return graceCommand.MatchString(strings.TrimLeft(l.text, " \t")) }

// graceNames takes the x axis' label for the first column, and the legends for the others.
// Without legends, the y axis' label names the second column if that is the last, or the second angle of gmx rama.
func graceNames(comments []line, width int) []string {
	names, yLabel, hasLegends := make([]string, width), "", false
	plain := func(label string) string { return strings.TrimSpace(graceMarkup.ReplaceAllString(label, "")) }
	for _, comment := range comments {
		text := strings.TrimSpace(comment.text)
		if axis := graceAxis.FindStringSubmatch(text); axis != nil && axis[1] == "x" {
			names[0] = plain(axis[2])
		} else if axis != nil {
			yLabel = plain(axis[2])
		} else if legend := graceLegend.FindStringSubmatch(text); legend != nil {
			set, err := strconv.Atoi(legend[1] + legend[2])
			if err != nil || set >= width-1 {
				return nil // columns were cut out, or the sets stand one below the other
			}
			names[set+1], hasLegends = plain(legend[3]), true
		}
	}
	if !hasLegends && (width == 2 || width == 3 && yLabel == "Psi") {
		names[1] = yLabel
	}
	if width == 1 || slices.Max(names) == "" {
		return nil
	}
	return names
}

// savesWarmUp reports whether Stan's settings say that the first rows are its warm-up.
func (l *layout) savesWarmUp() bool {
	return slices.ContainsFunc(l.comments, func(comment line) bool { return stanWarmUp.MatchString(comment.text) })
}

// nameFromGetDist names the columns of a chain ROOT.txt, ROOT_1.txt or ROOT.1.txt from ROOT.paramnames.
// Each line there is a name, with a star if it is derived, and a label. Two columns come before them.
func (f *file) nameFromGetDist() {
	const mostBytes = 1 << 20
	root := strings.TrimSuffix(f.path, filepath.Ext(f.path))
	for _, root := range []string{root, chainSuffix.ReplaceAllString(root, "")} {
		path := root + ".paramnames"
		text, err := textfile.Read(path, mostBytes)
		if err != nil {
			continue
		}
		names := []string{"weight", "minuslogpost"}
		for l := range linesOf(text) {
			if !l.isComment() {
				name, _, _ := delimiter(' ').cut(l.text)
				names = append(names, strings.TrimSuffix(name.text, "*"))
			}
		}
		if len(names) == f.width {
			f.names, f.namesInComment = names, true
		} else {
			f.warn("%s is for a chain of %d columns, not %d, so its names are not used", path, len(names), f.width)
		}
		return
	}
}
