// Package textfile reads a user's files in whatever encoding they were saved,
// and defines the error that reports bad input.
package textfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
)

// Read returns the text of a file of at most limit bytes, as Decode gives it.
func Read(path string, limit int64) (string, error) {
	raw, err := ReadRaw(path, limit)
	if err != nil {
		return "", err
	}
	return Decode(path, raw)
}

// ReadRaw returns the undecoded content of a file or pipe of at most limit bytes.
func ReadRaw(path string, limit int64) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", unreadable(path, err)
	}
	defer func() { _ = file.Close() }()
	info, err := file.Stat()
	if err != nil {
		return "", unreadable(path, err)
	}
	if info.IsDir() {
		return "", Errorf(path, 0, 0, "this is a folder; name a file")
	}
	return readAll(path, file, info.Size(), limit)
}

// ReadStream is ReadRaw for what is open already, such as standard input. Errors call it name.
func ReadStream(name string, r io.Reader, limit int64) (string, error) {
	return readAll(name, r, 0, limit)
}

// readAll expects size bytes. A pipe reports no size, so the limit is applied to the reading too.
func readAll(path string, r io.Reader, size, limit int64) (string, error) {
	var content strings.Builder
	if size <= limit {
		content.Grow(int(size))
		var err error
		if size, err = io.Copy(&content, io.LimitReader(r, limit+1)); err != nil {
			return "", unreadable(path, err)
		}
	}
	if size > limit {
		return "", Errorf(path, 0, 0, "the file is larger than the limit of %.4g MiB", float64(limit)/(1<<20))
	}
	return content.String(), nil
}

func unreadable(path string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err // the path is in the message already
	}
	return Errorf(path, 0, 0, "cannot read the file: %v", err)
}
