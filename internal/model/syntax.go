package model

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"

	"fpflow/internal/textfile"
)

// lineSlip is a habit that makes a line invalid as TOML.
type lineSlip struct {
	pattern *regexp.Regexp
	advice  string
	mend    string // what replaces the pattern, or "" if that depends on what was meant
}

// The parts of the patterns.
const (
	keyPart    = `[\pL\pM\pN_]+`
	unquoted   = `^([^"'#]*)`                      // from the start to a place outside quotes and comments
	pastQuotes = `^((?:[^"'#]|"[^"]*"|'[^']*')*?)` // the same, past any closed quotes
)

// lineSlips are tried in order.
var lineSlips = []lineSlip{
	{regexp.MustCompile("^\\s*```"), "delete this line, which is Markdown's mark around code", ""},
	{regexp.MustCompile(`^\s*(%+|//|;|!|--)`), "comments start with #", "#"},
	{regexp.MustCompile(`^([^#]*?)[“”„‘’″]([^#]*?)[“”„‘’″"]|^([^#"]*)"([^#"]*)[“”″]`), "use straight quotes", `$1$3"$2$4"`},
	{regexp.MustCompile(unquoted + `[−–—‐]`), "use a plain - for the minus sign", "$1-"},
	{regexp.MustCompile(`^\s*(d\^?[2²].*/|` + keyPart + `'')[^=]*=`), "write a second derivative as two equations, such as x = \"v\" and v = \"…\"", ""},
	{regexp.MustCompile(`^\s*(?:d(` + keyPart + `)(?:\(t\))? ?/ ?dt|(` + keyPart + `)'(?:\(t\))?|\\dot\{(` + keyPart + `)\})\s*=`), "the key is the variable alone", "$1$2$3 ="},
	{regexp.MustCompile(`^\s*` + keyPart + `\(0\)\s*=`), "the start is given by mean and std, under [initial]", ""},
	{regexp.MustCompile(`^\s*(` + keyPart + `)\(\pL[\pL\pN_, ]*\)\s*=`), "the key is the name alone", "$1 ="},
	{regexp.MustCompile(`^\s*\\(\pL+\w*)\s*=`), "drop the backslash", "$1 ="},
	{regexp.MustCompile(`^\s*(` + keyPart + `)\s*(:=|:|<-|==)\s*(\S)`), "a key and its value take a plain =", "$1 = $3"},
	{regexp.MustCompile(`^\s*(\w*[^\x00-\x7f\PL][\pL\pM\pN_]*|\w+[₀-₉]+)\s*=`), "a name with letters beyond ASCII goes in quotes", `"$1" =`},
	{regexp.MustCompile(pastQuotes + `(;\s*|\s+)(%+|//|!)(\s*\pL)`), "comments start with #", "$1 #$4"},
	{regexp.MustCompile(pastQuotes + `\s*;\s*(#.*)?$`), "a line ends without ;", "$1 $2"},
	{regexp.MustCompile(`^([^#\[{]*=[^#\[{]*?)\s*,\s*(#.*)?$`), "a line ends without a comma", "$1 $2"},
	{regexp.MustCompile(`^[^"'#{]*=[^"'#{]*[;,]\s*` + keyPart + `\s*=`), "give each key a line of its own", ""},
	{regexp.MustCompile(`^(\s*(?:initial\.)?samples\s*=.*)\\`), "write a path with /", "$1/"},
	{regexp.MustCompile(`^([^#\\]*"(?:[^"\\]*[-+*/( ])?)\\([A-Za-z]{2,}(?:[-+*/^)"][^\\{]*)?)$`), "drop the backslash", "$1$2"},
	{regexp.MustCompile(`^[^#]*=[^#]*"[^"]*\\[A-Za-z]{2}`), "drop the backslash: an expression is plain text, and not LaTeX", ""},
	{regexp.MustCompile(`^([^"'#]*[=\[, ]-?)\.(\d)`), "a number needs a digit before its point", "${1}0.$2"},
	{regexp.MustCompile(`^([^"'#]*[=\[, ]-?\d+)\.([^\d*/^]|$)`), "a number needs a digit after its point", "$1.0$2"},
	{regexp.MustCompile(`^[^"'#\[{]*=\s*(-?[\d.]+\s*,|\(.*,.*\)|\[[-\d.]+[ ;]+[-\d.])`), "decimals take a point, and a list takes brackets and commas, like [0.5, 1]", ""},
	{regexp.MustCompile(`^(\s*variables\s*=\s*\[(?:\s*"[^"]*"\s*,)*\s*)(` + keyPart + `)`), "a name in the list goes in quotes", `$1"$2"`},
	{regexp.MustCompile(`^[^"'#]*=[^"'#]*(#|$)`), `write a number like 0.5, and put anything else in quotes, like "8/3"`, ""},
}

// syntaxError gives the place of a fault in the TOML, and says it in plain words where it can.
func syntaxError(path, source string, err error) error {
	cause := "not valid TOML: " + strings.TrimPrefix(err.Error(), "toml: ")
	syntax, ok := errors.AsType[*toml.DecodeError](err)
	if !ok {
		return &textfile.Error{Path: path, Cause: cause}
	}
	number, column := syntax.Position()
	lines := strings.Split(source, "\n")
	if number < 1 || number > len(lines) {
		return &textfile.Error{Path: path, Line: number, Column: column, Cause: cause}
	}
	// The parser counts bytes, and names the first byte of a character as if it were all of it.
	line := lines[number-1]
	offset := min(max(column-1, 0), len(line))
	typed, _ := utf8.DecodeRuneInString(line[offset:])
	isForeign := offset < len(line) && typed > unicode.MaxASCII
	advice := lineAdvice(line)
	switch {
	case isForeign && (unicode.IsSpace(typed) || !unicode.IsGraphic(typed)):
		cause = fmt.Sprintf("unexpected %U, which is invisible; delete it", typed)
	case isForeign:
		cause = strings.TrimSuffix(fmt.Sprintf("unexpected %q; %s", string(typed), advice), "; ")
	case advice != "" && !strings.Contains(cause, "already"):
		cause = advice
	}
	return &textfile.Error{Path: path, Line: number, Column: 1 + utf8.RuneCountInString(line[:offset]), Cause: cause}
}

// lineAdvice names the first slip in a line, and shows the line mended if that makes it valid.
func lineAdvice(line string) string {
	const longestShown, mostSlips = 200, 20
	first, found := firstSlip(line)
	if !found || isValid(line) { // then the fault is in a line before, such as a list left open
		return ""
	}
	slip := first
	for slips := 0; found && slip.mend != "" && len(line) <= longestShown && slips < mostSlips; slips++ {
		if line = slip.pattern.ReplaceAllString(line, slip.mend); isValid(line) {
			return first.advice + ", as in " + strings.TrimSpace(line)
		}
		slip, found = firstSlip(line)
	}
	return first.advice
}

func firstSlip(line string) (lineSlip, bool) {
	for _, slip := range lineSlips {
		if slip.pattern.MatchString(line) {
			return slip, true
		}
	}
	return lineSlip{}, false
}

func isValid(line string) bool { return toml.Unmarshal(plainSpaces(line), new(map[string]any)) == nil }
