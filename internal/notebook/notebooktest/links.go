// Package notebooktest checks an article in tests.
package notebooktest

import (
	"html"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

var attribute = regexp.MustCompile(`<[a-z][^<>]*? (id)="([^"]*)"|<[a-z][^<>]*? (href|src)="([^"]*)"`)

// Links requires every link within an article to have one place to land, and returns the
// files that the article needs or links to. A link to a web page needs nothing.
func Links(t *testing.T, article string) (files []string) {
	t.Helper()
	ids, wanted := map[string]bool{}, []string{}
	for _, match := range attribute.FindAllStringSubmatch(article, -1) {
		name, value := match[1]+match[3], html.UnescapeString(match[2]+match[4])
		if name == "id" {
			require.False(t, ids[value], "two elements have the ID %s", value)
			ids[value] = true
			continue
		}
		value, err := url.PathUnescape(value)
		require.NoError(t, err)
		switch {
		case strings.HasPrefix(value, "#"):
			wanted = append(wanted, value[1:])
		case strings.HasPrefix(value, "data:"), name == "href" && strings.HasPrefix(value, "https://"):
		default:
			files = append(files, value)
		}
	}
	for _, id := range wanted {
		require.True(t, ids[id], "nothing has the ID %s", id)
	}
	return files
}
