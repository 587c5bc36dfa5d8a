package expression

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"

	"fpflow/internal/textfile"
)

type tokenKind int

const (
	symbolToken tokenKind = iota
	numberToken
	nameToken
	callToken  // a name before "("
	strayToken // a character that has no place in an expression
)

type token struct {
	kind     tokenKind
	text     string
	position int // in characters, from 1
	offset   int // in bytes, once typography is replaced
}

func (t token) isName() bool        { return t.kind == nameToken || t.kind == callToken }
func (t token) startsOperand() bool { return t.isName() || t.kind == numberToken || t.text == "(" }
func (t token) endsOperand() bool {
	return t.kind == nameToken || t.kind == numberToken || t.text == ")"
}

var (
	tokenPatterns = [...]*regexp.Regexp{
		symbolToken: regexp.MustCompile(`^(\*\*|[<>=!]=|&&|\|\||[-+*/^<>?:,()])`),
		numberToken: regexp.MustCompile(`^(\d+(_\d+)*\.?\d*|\.\d+)([eE][-+]?\d+)?`),
		nameToken:   regexp.MustCompile(`^` + namePattern),
	}
	// Formulas pasted from a paper bring these along.
	typography = strings.NewReplacer(
		"−", "-", "–", "-", "‐", "-", "‑", "-", "×", "*", "·", "*", "⋅", "*", "∙", "*", "∗", "*", "÷", "/",
		"≤", "<=", "≥", ">=", "≠", "!=")
)

// scan splits source into tokens, and enforces the limits.
func scan(source string) ([]token, error) {
	if len(source) > MaxLength {
		return nil, fmt.Errorf("the expression is longer than the limit of %d bytes", MaxLength)
	}
	tokens := tokenize(typography.Replace(source))
	return tokens, checkSequence(tokens)
}

func tokenize(text string) []token {
	var tokens []token
	for rest, position := text, 1; rest != ""; {
		first, size := utf8.DecodeRuneInString(rest)
		if unicode.IsSpace(first) {
			rest, position = rest[size:], position+1
			continue
		}
		next := token{kind: strayToken, text: rest[:size], position: position, offset: len(text) - len(rest)}
		for kind, pattern := range tokenPatterns {
			if text := pattern.FindString(rest); text != "" {
				next.kind, next.text = tokenKind(kind), text
			}
		}
		if last := len(tokens) - 1; next.text == "(" && last >= 0 && tokens[last].kind == nameToken {
			tokens[last].kind = callToken
		}
		tokens = append(tokens, next)
		rest, position = rest[len(next.text):], position+utf8.RuneCountInString(next.text)
	}
	return tokens
}

// checkSequence finds the common slips, for which it has better words than the parser.
func checkSequence(tokens []token) error {
	if len(tokens) == 0 {
		return errors.New("the expression is empty")
	}
	var open []token
	var previous token
	for _, t := range tokens {
		switch {
		case t.kind == strayToken:
			return errorAt(t, "unexpected %q", t.text)
		case previous.endsOperand() && t.startsOperand():
			return errorAt(t, "no operator between %s and %s", textfile.Quote(previous.text), textfile.Quote(t.text))
		case t.text == "," && len(open) == 0:
			return errorAt(t, `unexpected ","; decimals take a point`)
		case t.text == ":" && !previous.endsOperand(), t.text == ")" && len(open) == 0:
			return errorAt(t, "unexpected %q", t.text)
		case t.text == ")":
			open = open[:len(open)-1]
		case t.text == "(":
			if open = append(open, t); len(open) > MaxDepth {
				return errorAt(t, "parentheses are nested deeper than the limit of %d", MaxDepth)
			}
		}
		previous = t
	}
	if len(open) > 0 {
		return errorAt(open[len(open)-1], `this "(" is never closed`)
	}
	return nil
}

// tree is a parsed expression in which every name and number is a placeholder. Thus none
// can be taken for a keyword or builtin of expr-lang, or overflow its integers.
type tree struct {
	root    ast.Node
	tokens  []token
	tokenAt map[int]token // by offset in the text that the parser saw
}

// token returns the token that gave rise to node.
func (t tree) token(node ast.Node) token { return t.tokenAt[node.Location().From] }

func parse(source string) (tree, error) {
	tokens, err := scan(source)
	if err != nil {
		return tree{}, err
	}
	result := tree{tokens: tokens, tokenAt: make(map[int]token, len(tokens))}
	var masked strings.Builder
	for _, t := range tokens {
		result.tokenAt[masked.Len()] = t
		if t.kind == symbolToken {
			masked.WriteString(t.text + " ")
		} else {
			masked.WriteString("a ")
		}
	}
	parsed, err := parser.Parse(masked.String())
	if err == nil {
		result.root = parsed.Node
		return result, nil
	}
	if syntax, ok := errors.AsType[*file.Error](err); ok {
		if t, ok := result.tokenAt[syntax.From]; ok {
			return tree{}, errorAt(t, "unexpected %s", textfile.Quote(t.text))
		}
	}
	return tree{}, fmt.Errorf("the expression is incomplete after %s", textfile.Quote(tokens[len(tokens)-1].text))
}

func (t token) number() (float64, error) {
	x, err := strconv.ParseFloat(strings.ReplaceAll(t.text, "_", ""), 64)
	if err != nil {
		return 0, errorAt(t, "the number %s is too large", textfile.Quote(t.text))
	}
	return x, nil
}
