package notebook

import (
	"bytes"
	"fmt"
	"go/scanner"
	"go/token"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/renderer"
	"github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// toHTML renders a page. Its headings move down a level, and those of claims get an ID
// that starts with prefix. Raw HTML is allowed, since all text from data has been escaped.
func toHTML(markdown []byte, prefix string) string {
	converter := goldmark.New(
		goldmark.WithExtensions(extension.Table),
		goldmark.WithParserOptions(parser.WithInlineParsers(util.Prioritized(inlineMath{}, 100))),
		goldmark.WithRendererOptions(html.WithUnsafe(), renderer.WithNodeRenderers(util.Prioritized(fences{}, 100))),
	)
	document := converter.Parser().Parse(text.NewReader(markdown))
	for node := document.FirstChild(); node != nil; node = node.NextSibling() {
		if heading, ok := node.(*ast.Heading); ok {
			if id, _, isClaim := bytes.Cut(heading.Lines().Value(markdown), []byte(":")); isClaim && heading.Level == 3 {
				heading.SetAttributeString("id", append([]byte(prefix), id...))
			}
			heading.Level++
		}
	}
	var out bytes.Buffer
	if err := converter.Renderer().Render(&out, markdown, document); err != nil {
		panic(err) // a formula in embedded prose
	}
	return out.String()
}

// inlineMath reads $…$.
type inlineMath struct{}

func (inlineMath) Trigger() []byte { return []byte("$") }

func (inlineMath) Parse(_ ast.Node, block text.Reader, _ parser.Context) ast.Node {
	line, _ := block.PeekLine()
	tex, _, closed := bytes.Cut(line[1:], []byte("$"))
	formula, err := mathML(string(tex), false)
	if !closed || err != nil {
		panic(fmt.Errorf("notebook: bad formula in %q: %v", line, err))
	}
	block.Advance(len(tex) + 2)
	node := ast.NewString([]byte(formula))
	node.SetCode(true) // written as it is
	return node
}

// fences renders ```math blocks as formulas, and others as highlighted Go.
type fences struct{}

func (fences) RegisterFuncs(r renderer.NodeRendererFuncRegisterer) {
	r.Register(ast.KindFencedCodeBlock, func(w util.BufWriter, source []byte, node ast.Node, entering bool) (ast.WalkStatus, error) {
		if !entering {
			return ast.WalkContinue, nil
		}
		content := node.Lines().Value(source)
		if string(node.(*ast.FencedCodeBlock).Language(source)) != "math" {
			_, err := fmt.Fprintf(w, "<pre><code>%s</code></pre>\n", highlight(content))
			return ast.WalkContinue, err
		}
		formula, err := mathML(string(content), true)
		if err == nil {
			_, err = fmt.Fprintf(w, "<div class=\"formula\">%s</div>\n", formula)
		}
		return ast.WalkContinue, err
	})
}

// highlight marks the keywords, literals and comments that Go's own scanner finds.
func highlight(code []byte) []byte {
	var scan scanner.Scanner
	file := token.NewFileSet().AddFile("", -1, len(code))
	scan.Init(file, code, nil, scanner.ScanComments)
	var out []byte
	written := 0
	for {
		position, kind, literal := scan.Scan()
		class := "literal"
		switch {
		case kind == token.EOF:
			return append(out, util.EscapeHTML(code[written:])...)
		case kind == token.COMMENT:
			class = "comment"
		case kind.IsKeyword():
			class = "keyword"
		case kind == token.IDENT || !kind.IsLiteral():
			continue
		}
		start := file.Offset(position)
		out = fmt.Appendf(out, `%s<span class="%s">%s</span>`, util.EscapeHTML(code[written:start]), class, util.EscapeHTML([]byte(literal)))
		written = start + len(literal)
	}
}
