package notebook

import (
	"encoding/base64"
	"html/template"
	"net/url"
	"path"
	"strings"

	"github.com/yuin/goldmark/ast"
)

// HTML renders Markdown from a page. Its links, which start in the page's folder, are made to work in the article.
func (a *article) HTML(p *Page, markdown string) template.HTML {
	return toHTML(markdown, func(document ast.Node, source []byte) {
		for _, heading := range nodes[*ast.Heading](document) {
			for _, c := range p.Claims {
				if string(heading.Lines().Value(source)) == c.Heading() {
					heading.SetAttributeString("id", anchor(p.Target, c.ID))
				}
			}
			heading.Level++
		}
		for _, image := range nodes[*ast.Image](document) {
			a.placeImage(p, image)
		}
		for _, link := range nodes[*ast.Link](document) {
			a.placeLink(p, link)
		}
	})
}

// anchor is the ID of a claim's evidence on a target's page.
func anchor(target, id string) string { return target + "-" + id }

func nodes[N ast.Node](document ast.Node) (found []N) {
	_ = ast.Walk(document, func(node ast.Node, entering bool) (ast.WalkStatus, error) { // the visit never fails
		if n, ok := node.(N); ok && entering {
			found = append(found, n)
		}
		return ast.WalkContinue, nil
	})
	return found
}

// local returns the name under the output root of what a page links to, unless that is elsewhere.
func local(p *Page, destination []byte) (name string, ok bool) {
	address, err := url.Parse(string(destination))
	if err != nil || address.Scheme != "" || address.Host != "" || address.Path == "" {
		return "", false
	}
	return path.Join("results", p.Target, address.Path), true
}

func (a *article) placeLink(p *Page, node *ast.Link) {
	name, ok := local(p, node.Destination)
	if !ok {
		return
	}
	for _, other := range a.Pages {
		if name == path.Join("results", other.Target, "README.md") {
			node.Destination = []byte("#" + link(other.Target))
			return
		}
	}
	if a.Alone() {
		unwrap(node)
	} else {
		node.Destination = []byte(fromIndex(name))
	}
}

func (a *article) placeImage(p *Page, node *ast.Image) {
	name, ok := local(p, node.Destination)
	switch {
	case a.Alone() && a.images[name] == nil:
		unwrap(node)
		return
	case a.Alone():
		node.Destination = base64.StdEncoding.AppendEncode([]byte("data:image/png;base64,"), a.images[name])
	case ok:
		node.Destination = []byte(fromIndex(name))
	}
	class := "wide"
	for pictureName, picture := range p.Pictures {
		if picture.Narrow && name == PictureFile(p.Target, pictureName) {
			class = "narrow"
		}
	}
	var first ast.Node = node
	if first.Parent().Kind() == ast.KindLink {
		first = first.Parent()
	}
	if paragraph := first.Parent(); paragraph.Kind() == ast.KindParagraph && paragraph.FirstChild() == first {
		paragraph.SetAttributeString("class", class)
		caption(paragraph)
	}
}

// caption makes a caption of what follows a paragraph's image and its line break.
func caption(paragraph ast.Node) {
	lineBreak, ok := paragraph.FirstChild().NextSibling().(*ast.Text)
	if ok && lineBreak.HardLineBreak() {
		paragraph.ReplaceChild(paragraph, lineBreak, raw("<figcaption>"))
		paragraph.AppendChild(paragraph, raw("</figcaption>"))
	}
}

// fromIndex leads from results/index.html to a name under the root.
func fromIndex(name string) string {
	if inside, ok := strings.CutPrefix(name, "results/"); ok {
		return link(inside)
	}
	return "../" + link(name)
}

// unwrap leaves the text of a link or an image in its place.
func unwrap(node ast.Node) {
	parent := node.Parent()
	for node.HasChildren() {
		parent.InsertBefore(parent, node, node.FirstChild())
	}
	parent.RemoveChild(parent, node)
}
