package textfile

import (
	"fmt"
	"strconv"
)

// Error is a fault in a file that the user gave, as opposed to a failure of the program.
// Line and Column count from 1 and are 0 where they do not apply. In a table, Column counts cells.
type Error struct {
	Path         string
	Line, Column int
	Cause        string
}

func (e *Error) Error() string {
	place := e.Path
	if e.Line > 0 {
		place += fmt.Sprintf(", line %d", e.Line)
	}
	if e.Column > 0 {
		place += fmt.Sprintf(", column %d", e.Column)
	}
	return place + ": " + e.Cause
}

// Errorf returns an *Error with a formatted cause.
func Errorf(path string, line, column int, format string, args ...any) error {
	return &Error{Path: path, Line: line, Column: column, Cause: fmt.Sprintf(format, args...)}
}

// Quote returns the user's text in quotes, cut to a length that suits a message.
func Quote(text string) string {
	const longest = 60
	count := 0
	for i := range text {
		if count++; count > longest {
			return strconv.Quote(text[:i] + "…")
		}
	}
	return strconv.Quote(text)
}
