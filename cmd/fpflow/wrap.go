package main

import (
	"slices"
	"strings"

	"github.com/olekukonko/tablewriter/pkg/twwidth"
)

// lineWidth is the most columns that help, tables and the progress bar take.
const lineWidth = 100

// width returns the columns that the longest line of a text takes on a terminal.
func width(text string) int { return widest(strings.Split(text, "\n")) }

func widest(texts []string) (columns int) {
	for _, text := range texts {
		columns = max(columns, twwidth.Width(text))
	}
	return columns
}

// pieces cuts a line after each space, and cuts a word that exceeds the limit after each comma.
func pieces(line string, limit int) (all []string) {
	for _, word := range strings.SplitAfter(line, " ") {
		if width(strings.TrimSpace(word)) > limit {
			all = append(all, strings.SplitAfter(word, ",")...)
		} else {
			all = append(all, word)
		}
	}
	return all
}

// wrap breaks each line of a text that exceeds the limit. Names and numbers stay whole.
func wrap(text string, limit int) string {
	var lines []string
	for long := range strings.SplitSeq(text, "\n") {
		line := ""
		for _, piece := range pieces(long, limit) {
			if line != "" && width(strings.TrimRight(line+piece, " ")) > limit {
				lines = append(lines, strings.TrimRight(line, " "))
				line = ""
			}
			line += piece
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}

func wrapCells(rows [][]string, widths []int) [][]string {
	wrapped := make([][]string, len(rows))
	for i, row := range rows {
		for k, cell := range row {
			wrapped[i] = append(wrapped[i], wrap(cell, widths[k]))
		}
	}
	return wrapped
}

// columnWidths narrows the widest columns until the table fits. A list such as 1,2,4 stays
// on one line if it can, so that it can be copied.
func columnWidths(rows [][]string, limits map[int]int) []int {
	const narrowest = 12 // below this, wrapped text is hard to read
	n := len(rows[0])
	full, words, items := make([]int, n), make([]int, n), make([]int, n)
	for _, row := range rows {
		for k, cell := range row {
			full[k] = max(full[k], width(cell))
			words[k] = max(words[k], narrowest, widest(strings.Fields(cell)))
			items[k] = max(items[k], width(wrap(cell, 1)))
		}
	}
	for k, limit := range limits {
		full[k] = min(full[k], limit)
	}
	room := lineWidth - len("| ")*n - len(" ")*n - len("|")
	if widths, fits := narrowed(full, words, room); fits {
		return widths
	}
	widths, _ := narrowed(full, items, room)
	return widths
}

// narrowed takes from the widest column that is above its least width, until the sum is within room.
func narrowed(full, least []int, room int) (widths []int, fits bool) {
	widths = slices.Clone(full)
	for _, w := range widths {
		room -= w
	}
	for ; room < 0; room++ {
		pick := -1
		for k, w := range widths {
			if w > least[k] && (pick < 0 || w > widths[pick]) {
				pick = k
			}
		}
		if pick < 0 {
			return widths, false
		}
		widths[pick]--
	}
	return widths, true
}
