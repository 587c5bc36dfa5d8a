package samples

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// cell is the text between two delimiters, without its padding and quotes.
type cell struct {
	text   string
	quoted bool
}

var (
	// respell covers decimal commas, typeset minus signs and Fortran's exponents.
	respell = strings.NewReplacer(",", ".", "−", "-", "–", "-", "D", "e", "d", "e")

	missingValue     = regexp.MustCompile(`^(NA|\\N|(?i:[-+]?nan(\(\w*\))?|n/a|<na>|null|none|missing)|[^\pL\pN]*)$`)
	spreadsheetError = regexp.MustCompile(`^(#(N/A|NV|[A-Z/0]+[!?])($|[,;|\s])|#{3,}[,;|\t]+[-+]?\d)`)
	damagedNumber    = regexp.MustCompile(`^([-+−]?\.?\d|\PL*\pL?\PL*[.,]\d|\pL\d*[.,]\d|\pL+ [-−]?\d+[.,]\d+$)`)
	elementName      = regexp.MustCompile(`^[^\PLOol]((\.[1-9]\d*)+|\[\d+(,\d+)+\])$`)
	groupedNumber    = regexp.MustCompile(`^[-+−]?[1-9]\d{0,2}([,.'’\pZ]\d{3})+([.,]\d+)?$`)
	groupedByComma   = regexp.MustCompile(`^[-+−]?[1-9]\d{0,2},\d{3}$`)
)

// number returns the cell's value, which may be NaN or infinite, and whether it has one.
func (c cell) number() (float64, bool) {
	text, isPlain := c.text, true
	for i := range len(text) {
		switch b := text[i]; {
		case '-' <= b && b <= '9': // nearly every byte, so it comes first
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
	return c.isNumber() || c.text != "" && c.isMissing()
}

// isProse reports whether the cell reads more like a title than a name.
func (c cell) isProse() bool {
	return len(strings.Fields(c.text)) > 2 || strings.Contains(c.text, ": ")
}

// isMissing reports an empty cell, NaN, or a mark that stands for no value.
func (c cell) isMissing() bool {
	return missingValue.MatchString(c.text) || spreadsheetError.MatchString(c.text)
}

func (c cell) isFinite() bool {
	x, ok := c.number()
	return ok && isFinite(x)
}

func (c cell) isGrouped() bool { return groupedNumber.MatchString(c.text) }

// isWord reports whether the cell starts with a letter or _, as the name of a variable does.
func (c cell) isWord() bool {
	first, _ := utf8.DecodeRuneInString(c.text)
	return unicode.IsLetter(first) || first == '_'
}

// isName tells a name, such as x.1, from a damaged number, such as O.5.
func (c cell) isName() bool {
	return c.text != "" && (!damagedNumber.MatchString(c.text) || elementName.MatchString(c.text))
}

// cellAt returns cell k, which is empty if the row ends before it.
func cellAt(cells []cell, k int) cell {
	if k < len(cells) {
		return cells[k]
	}
	return cell{}
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
