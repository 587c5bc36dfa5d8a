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
	var content strings.Builder
	size := info.Size()
	if size <= limit {
		content.Grow(int(size))
		// A pipe reports no size, so the limit is applied to the reading too.
		if size, err = io.Copy(&content, io.LimitReader(file, limit+1)); err != nil {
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
