package model

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"fpflow/internal/textfile"
)

// entry is a value of the document, with what a message needs to point at it.
type entry struct {
	key   string
	label string // such as drift.x or initial.mean[2]
	value any    // nil if the file leaves it out
	place *place
}

// place is where a key first occurs, and where the keys under it do.
type place struct {
	offset int // negative for the document itself
	inner  map[string]*place
	flag   string // such as --set gamma=2, if the value comes from there
}

func (e entry) given() bool { return e.value != nil }

// get returns the entry under key. One that is absent takes the place of its section.
func (e entry) get(key string) entry {
	table, _ := e.value.(map[string]any)
	return entry{
		key: key, label: strings.TrimPrefix(e.label+"."+key, "."),
		value: table[key], place: cmp.Or(e.place.inner[key], e.place),
	}
}

// entries returns the content of a section, in the order of the file.
func (e entry) entries() []entry {
	table, _ := e.value.(map[string]any)
	entries := make([]entry, 0, len(table))
	for key := range table {
		entries = append(entries, e.get(key))
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Compare(a.place.offset, b.place.offset) })
	return entries
}

// items returns the content of a list, and whether e is one.
func (e entry) items() ([]entry, bool) {
	list, ok := e.value.([]any)
	items := make([]entry, len(list))
	for i, value := range list {
		items[i] = entry{key: e.key, label: fmt.Sprintf("%s[%d]", e.label, i+1), value: value, place: e.place}
	}
	return items, ok
}

func parseDocument(path, source string) (entry, error) {
	// Text pasted from a web page has these spaces, which TOML does not allow.
	data := []byte(strings.ReplaceAll(source, "\u00a0", "  "))
	content := map[string]any{}
	if err := toml.Unmarshal(data, &content); err != nil {
		return entry{}, syntaxError(path, source, err)
	}
	return entry{value: content, place: findPlaces(data)}, nil
}

func syntaxError(path, source string, err error) error {
	cause := "not valid TOML: " + strings.TrimPrefix(err.Error(), "toml: ")
	syntax, ok := errors.AsType[*toml.DecodeError](err)
	if !ok {
		return &textfile.Error{Path: path, Cause: cause}
	}
	line, column := syntax.Position()
	if lines := strings.Split(source, "\n"); line >= 1 && line <= len(lines) && !strings.Contains(cause, "already") {
		cause += syntaxAdvice(lines[line-1])
	}
	return &textfile.Error{Path: path, Line: line, Column: column, Cause: cause}
}

func syntaxAdvice(line string) string {
	line, _, _ = strings.Cut(line, "#")
	key, value, isPair := strings.Cut(line, "=")
	switch {
	case strings.ContainsAny(line, "“”„‘’"):
		return `; use straight quotes (")`
	case !isPair:
		return ""
	case !strings.Contains(key, `"`) && strings.ContainsFunc(key, func(r rune) bool { return r > '~' }):
		return `; a name with letters beyond ASCII goes in quotes, as in "γ" = 1`
	case strings.Contains(value, `\`):
		return "; write a path with /"
	case !strings.ContainsAny(value, `"'`):
		return `; write a number like 0.5, and put anything else in quotes, like "8/3"`
	}
	return ""
}

// findPlaces parses a valid document again, since decoding keeps neither lines nor order.
func findPlaces(data []byte) *place {
	root := &place{offset: -1}
	var parser unstable.Parser
	parser.Reset(data)
	for section := root; parser.NextExpression(); {
		if node := parser.Expression(); node.Kind == unstable.KeyValue {
			section.record(node)
		} else {
			section = root.record(node)
		}
	}
	return root
}

// record notes the keys of a heading or of a key-value pair under p, and returns the innermost.
func (p *place) record(node *unstable.Node) *place {
	for keys := node.Key(); keys.Next(); {
		key := string(keys.Node().Data)
		if p.inner == nil {
			p.inner = map[string]*place{}
		}
		if p.inner[key] == nil {
			p.inner[key] = &place{offset: int(keys.Node().Raw.Offset)}
		}
		p = p.inner[key]
	}
	if node.Kind == unstable.KeyValue && node.Value().Kind == unstable.InlineTable {
		for pairs := node.Value().Children(); pairs.Next(); {
			p.record(pairs.Node())
		}
	}
	return p
}
