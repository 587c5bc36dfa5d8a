package model

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"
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
	data := plainSpaces(source)
	content := map[string]any{}
	if err := toml.Unmarshal(data, &content); err != nil {
		return entry{}, syntaxError(path, source, err)
	}
	return entry{value: content, place: findPlaces(data)}, nil
}

// plainSpaces replaces the no-break spaces of text pasted from a web page, which TOML does not
// allow. Each takes two bytes, so it becomes two spaces, and offsets stay as they were.
func plainSpaces(text string) []byte { return []byte(strings.ReplaceAll(text, "\u00a0", "  ")) }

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
