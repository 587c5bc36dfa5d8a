package notebook

import (
	"bytes"
	"fmt"
	"go/scanner"
	"go/token"
	"html/template"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/renderer"
	"github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// toHTML renders Markdown that was written for a page's folder as a part of the article.
// Raw HTML is allowed, since all text from data has been escaped.
func toHTML(markdown string, edits ...func(document ast.Node, source []byte)) template.HTML {
	converter := goldmark.New(
		goldmark.WithExtensions(extension.Table),
		goldmark.WithParserOptions(parser.WithInlineParsers(util.Prioritized(inlineMath{}, 100))),
		goldmark.WithRendererOptions(html.WithUnsafe(), renderer.WithNodeRenderers(util.Prioritized(blocks{}, 100))),
	)
	source := []byte(markdown)
	document := converter.Parser().Parse(text.NewReader(source))
	for _, edit := range edits {
		edit(document, source)
	}
	var out strings.Builder
	_ = converter.Renderer().Render(&out, source, document) // a builder cannot fail
	return template.HTML(out.String())
}

// inline renders a single sentence, with no paragraph around it.
func inline(markdown string) template.HTML {
	paragraph := string(toHTML(strings.Join(strings.Fields(markdown), " ")))
	return template.HTML(strings.TrimSuffix(strings.TrimPrefix(paragraph, "<p>"), "</p>\n"))
}

// formula renders TeX. What mathML cannot read stays as it was typed.
func formula(tex string, display bool) string {
	rendered, err := mathML(tex, display)
	if err != nil {
		return `<code class="tex">` + template.HTMLEscapeString(tex) + "</code>"
	}
	return rendered
}

// inlineMath reads $…$.
type inlineMath struct{}

func (inlineMath) Trigger() []byte { return []byte("$") }

func (inlineMath) Parse(_ ast.Node, block text.Reader, _ parser.Context) ast.Node {
	line, _ := block.PeekLine()
	tex, _, closed := bytes.Cut(line[1:], []byte("$"))
	if !closed {
		return nil
	}
	block.Advance(len(tex) + 2)
	return raw(formula(string(tex), false))
}

// raw is a node that is written as it is.
func raw(html string) ast.Node {
	node := ast.NewString([]byte(html))
	node.SetCode(true)
	return node
}

// blocks renders code and paragraphs in the article's own way.
type blocks struct{}

func (blocks) RegisterFuncs(r renderer.NodeRendererFuncRegisterer) {
	r.Register(ast.KindFencedCodeBlock, renderFence)
	r.Register(ast.KindParagraph, renderParagraph)
}

// renderFence renders a ```math block as a formula, and others as highlighted Go.
func renderFence(w util.BufWriter, source []byte, node ast.Node, entering bool) (ast.WalkStatus, error) {
	var err error
	switch content := node.Lines().Value(source); {
	case !entering:
	case string(node.(*ast.FencedCodeBlock).Language(source)) == "math":
		_, err = fmt.Fprintf(w, "<div class=\"formula\">%s</div>\n", formula(string(content), true))
	default:
		_, err = fmt.Fprintf(w, "<pre><code>%s</code></pre>\n", highlight(content))
	}
	return ast.WalkContinue, err
}

// renderParagraph makes a figure of a paragraph that has a class, as one with an image gets.
func renderParagraph(w util.BufWriter, _ []byte, node ast.Node, entering bool) (ast.WalkStatus, error) {
	tags := [2]string{"<p>", "</p>\n"}
	if class, isFigure := node.AttributeString("class"); isFigure {
		tags = [2]string{fmt.Sprintf(`<figure class="%s">`, class), "</figure>\n"}
	}
	tag := tags[1]
	if entering {
		tag = tags[0]
	}
	_, err := w.WriteString(tag)
	return ast.WalkContinue, err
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
