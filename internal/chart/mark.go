package chart

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"slices"
)

// pngHeader is the length of a PNG file's signature and its first chunk, IHDR.
const pngHeader = 33

// pngMark is a text chunk that names the program. It follows the header.
var pngMark = pngChunk("tEXt", "Software\x00fpflow")

// pdfMark is our fixed date, as it stands in a PDF file.
var pdfMark = []byte("/CreationDate (D:19700101000000)\n/ModDate (D:19700101000000)\n")

func pngChunk(kind, data string) []byte {
	chunk := binary.BigEndian.AppendUint32(nil, uint32(len(data)))
	chunk = append(chunk, kind+data...)
	return binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE([]byte(kind+data)))
}

func markPNG(file []byte) []byte { return slices.Insert(file, pngHeader, pngMark...) }

func isMarkedPNG(file []byte) bool {
	return len(file) > pngHeader && bytes.HasPrefix(file[pngHeader:], pngMark)
}

// IsMarked reports whether a PNG or PDF file shows that this package made it.
func IsMarked(file []byte) bool { return isMarkedPNG(file) || bytes.Contains(file, pdfMark) }

// Unmarked returns a file as release 1.0 would have written it, which put no mark in a PNG.
func Unmarked(file []byte) []byte {
	if !isMarkedPNG(file) {
		return file
	}
	return slices.Concat(file[:pngHeader], file[pngHeader+len(pngMark):])
}
