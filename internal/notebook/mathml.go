package notebook

import (
	"fmt"
	"html"
	"regexp"
	"strings"
	"unicode"
)

// The pages use a small part of TeX, which code hosts render themselves. For the HTML
// file it becomes MathML, which browsers show with no script. Other TeX is an error.
var (
	texToken = regexp.MustCompile(`\\(?:text|mathrm|operatorname)\{[^{}]*\}|\\[a-zA-Z]+|\\.|[0-9]+(?:\.[0-9]+)?|\S`)

	texLetters = map[string]string{
		`\alpha`: "α", `\beta`: "β", `\gamma`: "γ", `\varepsilon`: "ε", `\lambda`: "λ", `\mu`: "μ", `\pi`: "π",
		`\rho`: "ρ", `\sigma`: "σ", `\tau`: "τ", `\varphi`: "φ", `\psi`: "ψ", `\partial`: "∂",
	}
	texUpright   = map[string]string{`\Delta`: "Δ", `\nabla`: "∇", `\infty`: "∞", `\top`: "⊤"}
	texOperators = map[string]string{
		`\cdot`: "⋅", `\times`: "×", `\to`: "→", `\approx`: "≈", `\propto`: "∝", `\le`: "≤", `\ne`: "≠",
		`\sum`: "∑", `\int`: "∫", `\langle`: "⟨", `\rangle`: "⟩", `\lVert`: "‖", `\rVert`: "‖", `\Vert`: "‖",
		`\lvert`: "|", `\rvert`: "|", "-": "−",
	}
	texFunctions = map[string]bool{`\ln`: true, `\exp`: true, `\sin`: true, `\cos`: true, `\min`: true, `\det`: true}
	texSpaces    = map[string]string{`\,`: "0.17em", `\quad`: "1em", `\qquad`: "2em"}
)

// mathML converts a formula. A displayed one is cut at each \qquad into pieces that
// wrap on a narrow screen.
func mathML(tex string, display bool) (string, error) {
	pieces, attribute := []string{tex}, ""
	if display {
		pieces, attribute = strings.Split(tex, `\qquad`), ` displaystyle="true"`
	}
	var out strings.Builder
	for _, piece := range pieces {
		parser := texParser{tokens: texToken.FindAllString(piece, -1)}
		row := parser.row()
		if parser.unknown != "" || len(parser.tokens) > 0 {
			return "", fmt.Errorf("cannot read %q in the formula %s", parser.unknown+strings.Join(parser.tokens, ""), tex)
		}
		fmt.Fprintf(&out, "<math%s>%s</math>", attribute, row)
	}
	return out.String(), nil
}

type texParser struct {
	tokens  []string
	unknown string
}

func (p *texParser) take(token string) bool {
	found := len(p.tokens) > 0 && p.tokens[0] == token
	if found {
		p.tokens = p.tokens[1:]
	}
	return found
}

// row reads atoms with their scripts, up to a closing brace.
func (p *texParser) row() string {
	var row strings.Builder
	for len(p.tokens) > 0 && p.tokens[0] != "}" {
		base, sub, sup := p.atom(), "", ""
		for range 2 {
			if p.take("_") {
				sub = p.atom()
			} else if p.take("^") {
				sup = p.atom()
			}
		}
		tag := map[[2]bool]string{{true, false}: "msub", {false, true}: "msup", {true, true}: "msubsup"}[[2]bool{sub != "", sup != ""}]
		if tag != "" {
			base = element(tag, base+sub+sup)
		}
		row.WriteString(base)
	}
	return element("mrow", row.String())
}

func (p *texParser) atom() string {
	if len(p.tokens) == 0 {
		p.unknown = "the end"
		return ""
	}
	token := p.tokens[0]
	p.tokens = p.tokens[1:]
	command, argument, hasArgument := strings.Cut(strings.TrimSuffix(token, "}"), "{")
	switch first := []rune(token)[0]; {
	case token == "{":
		row := p.row()
		if !p.take("}") {
			p.unknown = "{"
		}
		return row
	case token == `\frac`:
		return element("mfrac", p.atom()+p.atom())
	case token == `\tfrac`:
		return `<mfrac displaystyle="false">` + p.atom() + p.atom() + "</mfrac>"
	case token == `\hat`:
		return `<mover accent="true">` + p.atom() + `<mo stretchy="false">ˆ</mo></mover>`
	case command == `\text`:
		return element("mtext", strings.ReplaceAll(html.EscapeString(argument), " ", "\u00a0"))
	case command == `\operatorname`:
		return function(argument)
	case hasArgument:
		return `<mi mathvariant="normal">` + html.EscapeString(argument) + "</mi>"
	case texFunctions[token]:
		return function(token[1:])
	case texSpaces[token] != "":
		return `<mspace width="` + texSpaces[token] + `"></mspace>`
	case texUpright[token] != "":
		return `<mi mathvariant="normal">` + texUpright[token] + "</mi>"
	case texLetters[token] != "":
		return element("mi", texLetters[token])
	case texOperators[token] != "":
		return operator(texOperators[token])
	case unicode.IsDigit(first):
		return element("mn", token)
	case unicode.IsLetter(first):
		return element("mi", token)
	case first == '\\':
		p.unknown = token
	}
	return operator(html.EscapeString(token))
}

func element(tag, content string) string { return "<" + tag + ">" + content + "</" + tag + ">" }

func function(name string) string { return `<mo lspace="0.17em" rspace="0.17em">` + name + "</mo>" }

func operator(symbol string) string {
	if strings.ContainsAny(symbol, "()[]⟨⟩‖|/") {
		return `<mo stretchy="false" lspace="0" rspace="0">` + symbol + "</mo>"
	}
	return element("mo", symbol)
}
