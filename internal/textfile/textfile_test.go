package textfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/charmap"
)

func TestDecodeGivesTheSameTextFromEveryEncoding(t *testing.T) {
	const want = "größe,µ\n1,2\n"
	check := func(raw string, err error) {
		require.NoError(t, err)
		got, err := Decode("f", raw)
		require.NoError(t, err)
		require.Equal(t, want, got, "from %q", raw)
	}
	for _, lineEnd := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
		text := strings.ReplaceAll(want, "\n", lineEnd)
		check(charmap.Windows1252.NewEncoder().String(text + "\x1a"))
		for _, mark := range []string{"", byteOrderMark} {
			check(mark+text, nil)
			for _, wide := range wideEncodings {
				check(wide.encoding.NewEncoder().String(mark + text))
			}
		}
	}
}

func TestReadNamesTheCause(t *testing.T) {
	dir := t.TempDir()
	write := func(name, content string) string {
		path := filepath.Join(dir, name)
		require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
		return path
	}
	for path, want := range map[string]string{
		filepath.Join(dir, "absent"):            "absent: cannot read the file",
		dir:                                     "this is a folder",
		write("big", strings.Repeat("1", 101)):  "larger than the limit",
		write("book", "PK\x03\x04"):             "zip archive",
		write("binary", "1\n2\n3\x004\n5\n6\n"): "binary, line 3: the file holds binary data",
	} {
		_, err := Read(path, 100)
		require.ErrorAs(t, err, new(*Error))
		require.ErrorContains(t, err, want)
	}
	text, err := Read(write("full", strings.Repeat("1", 100)), 100)
	require.NoError(t, err)
	require.Len(t, text, 100)
}
