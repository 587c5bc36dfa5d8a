package textfile

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\ufeff"

// wideEncodings are told by their mark or, without one, by which bytes in every four
// are zero in ASCII text. UTF-32 comes first, because its mark begins with that of UTF-16.
var wideEncodings = []struct {
	mark     string
	zeros    [4]bool
	encoding encoding.Encoding
}{
	{"\xff\xfe\x00\x00", [4]bool{false, true, true, true}, utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", [4]bool{true, true, true, false}, utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", [4]bool{false, true, false, true}, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"\xfe\xff", [4]bool{true, false, true, false}, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
}

// binaryFormats are the files most often given in place of text.
var binaryFormats = []struct{ magic, advice string }{
	{"PK\x03\x04", "a zip archive (such as .xlsx or .npz); save the content as plain text"},
	{"\xd0\xcf\x11\xe0", "an Office document; save the content as plain text"},
	{"\x1f\x8b", "compressed; unpack it with gunzip"},
}

// Decode converts the content of the file at path to UTF-8 without byte-order marks,
// with "\n" for every line end. What is not Unicode is read as Windows-1252: all such
// code pages agree on digits and punctuation, so the choice affects only names and comments.
func Decode(path, raw string) (string, error) {
	for _, format := range binaryFormats {
		if strings.HasPrefix(raw, format.magic) {
			return "", Errorf(path, 0, 0, "the file is %s", format.advice)
		}
	}
	text := raw
	if source := detect(raw); source != nil {
		var err error
		if text, err = source.NewDecoder().String(raw); err != nil {
			return "", Errorf(path, 0, 0, "cannot decode the text (%v); save it as UTF-8", err)
		}
	}
	text = strings.TrimPrefix(text, byteOrderMark)
	text = strings.TrimSuffix(text, "\x1a") // the end-of-file mark of DOS
	// Files that were joined together keep their marks inside.
	text = strings.ReplaceAll(text, "\n"+byteOrderMark, "\n")
	// Python's csv module writes "\r\r\n" on Windows.
	for _, lineEnd := range []string{"\r\r\n", "\r\n", "\r"} {
		text = strings.ReplaceAll(text, lineEnd, "\n")
	}
	if before, _, found := strings.Cut(text, "\x00"); found {
		return "", Errorf(path, 1+strings.Count(before, "\n"), 0, "the file holds binary data; save it as plain text")
	}
	return text, nil
}

// detect returns the encoding of raw, or nil for valid UTF-8.
func detect(raw string) encoding.Encoding {
	zeros := mostlyZero(raw[:min(len(raw), 4096)])
	for _, wide := range wideEncodings {
		if strings.HasPrefix(raw, wide.mark) || zeros == wide.zeros {
			return wide.encoding
		}
	}
	switch {
	case utf8.ValidString(raw):
		return nil
	case strings.HasPrefix(raw, byteOrderMark):
		return unicode.UTF8
	}
	return charmap.Windows1252
}

// mostlyZero reports, for each position modulo 4, whether over a third of the bytes there are zero.
func mostlyZero(sample string) (zeros [4]bool) {
	var counts [4]int
	for i := range len(sample) {
		if sample[i] == 0 {
			counts[i%4]++
		}
	}
	for k, count := range counts {
		zeros[k] = 12*count > len(sample)
	}
	return zeros
}
