package expression

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// slip is a habit from paper or from another language, found in an expression that does not compile.
//
// A hint is right or absent. So the advice must be true whatever was meant, and a slip has
// a mended text only where it can be read in one way alone.
type slip struct {
	advice string
	mended string // the whole expression with this slip put right, or ""
}

// rules each look for one kind of slip at a token, and match nothing that is valid. Earlier rules
// go first, over the whole expression: in -x dt, the fault is dt and not the missing *.
var rules = []func(d draft, i int) *slip{
	draft.differential, draft.strayCharacter, draft.pythonConditional, draft.keyword,
	draft.bareFunction, draft.powerOfE, draft.unknownName, draft.unknownFunction,
	draft.valueAsFunction, draft.missingOperator,
}

// explain returns better words for a fault, if a slip accounts for it. They end with the expression
// as it should be, provided that every slip in it can be mended and the result compiles.
func (s Scope) explain(source string, fault error) error {
	const longestShown, mostSlips = 200, 40
	if len(source) > MaxLength {
		return fault
	}
	first, at := s.firstSlip(typography.Replace(source))
	if first == nil {
		return fault
	}
	text := first.mended
	for slips := 0; text != "" && len(text) <= longestShown && slips < mostSlips; slips++ {
		if _, err := s.translate(text, false); err == nil {
			return errorAt(at, "%s, as in %q", first.advice, strings.Join(strings.Fields(text), " "))
		}
		next, _ := s.firstSlip(text)
		if next == nil {
			break
		}
		text = next.mended
	}
	return errorAt(at, "%s", first.advice)
}

func (s Scope) firstSlip(text string) (*slip, token) {
	d := draft{Scope: s, text: text, tokens: tokenize(text)}
	for _, rule := range rules {
		for i, t := range d.tokens {
			if found := rule(d, i); found != nil {
				return found, t
			}
		}
	}
	return nil, token{}
}

func advise(format string, args ...any) *slip { return &slip{advice: fmt.Sprintf(format, args...)} }

// draft is an expression that may be malformed. Its methods take indices of tokens.
type draft struct {
	Scope
	text   string
	tokens []token
}

// at returns token i, or an empty one beyond the ends.
func (d draft) at(i int) token {
	if i < 0 || i >= len(d.tokens) {
		return token{offset: len(d.text)}
	}
	return d.tokens[i]
}

// is reports whether token i is one of some texts. The text "" stands for either end.
func (d draft) is(i int, texts ...string) bool { return slices.Contains(texts, d.at(i).text) }

func (d draft) end(i int) int { return d.at(i).offset + len(d.at(i).text) }

// span returns the text of the tokens first to last.
func (d draft) span(first, last int) string {
	if last < first {
		return ""
	}
	return d.text[d.at(first).offset:d.end(last)]
}

// grouped is span, in parentheses unless it is one token.
func (d draft) grouped(first, last int) string {
	if first == last {
		return d.span(first, last)
	}
	return "(" + d.span(first, last) + ")"
}

// mend gives a slip the text in which the tokens first to last are replaced.
func (d draft) mend(s *slip, first, last int, replacement string) *slip {
	s.mended = joined(joined(d.text[:d.at(first).offset], replacement), d.text[d.end(last):])
	return s
}

// joined puts a space between two texts whose names or numbers would otherwise run together.
func joined(left, right string) string {
	last, _ := utf8.DecodeLastRuneInString(left)
	first, _ := utf8.DecodeRuneInString(right)
	if isWordy := func(r rune) bool { return unicode.In(r, unicode.L, unicode.N) }; isWordy(last) && isWordy(first) {
		return left + " " + right
	}
	return left + right
}

// find returns the nearest token after i (step 1) or before it (step -1) that is one of some texts,
// and is not in brackets of its own. It stops too at the bracket around i, and beyond the ends.
func (d draft) find(i, step int, texts ...string) int {
	depth := 0
	for i += step; !d.is(i, ""); i += step {
		switch {
		case d.is(i, "(", "[", "{"):
			depth += step
		case d.is(i, ")", "]", "}"):
			depth -= step
		}
		if depth < 0 || depth == 0 && d.is(i, texts...) {
			break
		}
	}
	return i
}

// closer returns the bracket that closes the one at i.
func (d draft) closer(i int) int { return d.find(i, 1) }

// operandEnd returns the last token of the number, name, call or group that starts at i.
func (d draft) operandEnd(i int) int {
	switch {
	case d.is(i, "("):
		return d.closer(i)
	case d.at(i).kind == callToken:
		return d.closer(i + 1)
	}
	return i
}

// isUnknown reports whether token i is a name that means nothing where it stands.
func (d draft) isUnknown(i int) bool {
	t := d.at(i)
	return t.isName() && !d.isValue(t.text) && !isFunction(t.text)
}
