//go:build !unix

package store

// mayWriteIn cannot tell here, so the write itself finds out.
func mayWriteIn(string) error { return nil }
