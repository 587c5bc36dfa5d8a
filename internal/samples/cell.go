package samples

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"fpflow/internal/textfile"
)

// cell is the text between two delimiters, without its padding and quotes.
type cell struct {
	text   string
	quoted bool
}

var (
	// respell covers decimal commas, typeset minus signs and Fortran's exponents.
	respell = strings.NewReplacer(",", ".", "−", "-", "–", "-", "D", "e", "d", "e")

	missingValue     = regexp.MustCompile(`^(NA|(?i:n/a|<na>|null|none|missing)|[^\pL\pN]*)$`)
	spreadsheetError = regexp.MustCompile(`^(#(N/A|NV|[A-Z/0]+[!?])($|[,;|\s])|#{3,}[,;|\t]+[-+]?\d)`)
	damagedNumber    = regexp.MustCompile(`^([-+−]?\.?\d|\PL*\pL?\PL*[.,]\d|\pL\d*[.,]\d|\pL+ [-−]?\d+[.,]\d+$)`)
	groupedNumber    = regexp.MustCompile(`^[-+−]?[1-9]\d{0,2}([,.'’\pZ]\d{3})+([.,]\d+)?$`)
	groupedByComma   = regexp.MustCompile(`^[-+−]?[1-9]\d{0,2},\d{3}$`)
)

// number returns the cell's value, which may be NaN or infinite, and whether it has one.
func (c cell) number() (float64, bool) {
	text, isPlain := c.text, true
	for i := range len(text) {
		switch b := text[i]; {
		case b == 'x' || b == 'X' || b == '_': // Go's syntax, not a table's
			return 0, false
		case b == ',' && (i == 0 || i == len(text)-1): // a delimiter
			return 0, false
		case b == ',' || b == 'D' || b == 'd' || b > '~':
			isPlain = false
		}
	}
	if !isPlain {
		text = respell.Replace(text)
	}
	x, err := strconv.ParseFloat(text, 64)
	return x, err == nil || errors.Is(err, strconv.ErrRange)
}

func (c cell) isNumber() bool {
	_, ok := c.number()
	return ok
}

// isCount reports whether the cell is digits alone, as row numbers are.
func (c cell) isCount() bool { return c.text != "" && strings.Trim(c.text, "0123456789") == "" }

// isValue reports whether the cell can only belong to a row of data.
func (c cell) isValue() bool {
	return c.isNumber() || c.text != "" && (missingValue.MatchString(c.text) || spreadsheetError.MatchString(c.text))
}

// isProse reports whether the cell reads more like a title than a name.
func (c cell) isProse() bool {
	return len(strings.Fields(c.text)) > 2 || strings.Contains(c.text, ": ")
}

// complaint says why the cell is not a finite number.
func (c cell) complaint() string {
	x, isNumber := c.number()
	switch text := textfile.Quote(c.text); {
	case c.text == "":
		return "the value is missing; fill it in or delete the row"
	case math.IsInf(x, 0):
		return fmt.Sprintf("%s is infinite; correct it or delete the row", text)
	case isNumber || c.isValue():
		return fmt.Sprintf("the value is missing (%s); fill it in or delete the row", text)
	case groupedNumber.MatchString(c.text):
		return fmt.Sprintf("%s has thousands separators; save the numbers without them", text)
	default:
		return fmt.Sprintf("%s is not a number; correct it, delete a column of text, or start a remark with #", text)
	}
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
