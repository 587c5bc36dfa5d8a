// Package store keeps results on disk so that no interruption leaves them half written.
package store

import (
	"bytes"
	"crypto/rand"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
)

// Cache is a folder of values under hexadecimal keys, which any number of processes may share.
// An entry is its checksum and then its JSON, and appears by a rename.
type Cache string

func (c Cache) path(key string) string { return filepath.Join(string(c), key[:2], key[2:]) }

func seal(key string, payload []byte) []byte {
	return fmt.Appendf(nil, "%x\n%s", sha256.Sum256(append([]byte(key), payload...)), payload)
}

// Get reports whether the key has a sound entry, and decodes it. A damaged entry counts as missing.
func (c Cache) Get(key string, value any) bool {
	entry, err := os.ReadFile(c.path(key))
	_, payload, _ := bytes.Cut(entry, []byte("\n"))
	return err == nil && bytes.Equal(entry, seal(key, payload)) && json.Unmarshal(payload, value) == nil
}

// Put stores a value.
func (c Cache) Put(key string, value any) error {
	payload, err := json.Marshal(value)
	if err != nil {
		return err
	}
	dir := filepath.Dir(c.path(key))
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	temporary := filepath.Join(dir, "partial-"+rand.Text())
	if err = os.WriteFile(temporary, seal(key, payload), 0o666); err == nil {
		err = os.Rename(temporary, c.path(key))
	}
	if err != nil {
		_ = os.Remove(temporary) // the first error is the one to report
	}
	return err
}
