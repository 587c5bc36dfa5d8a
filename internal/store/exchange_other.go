//go:build !linux && !darwin

package store

func exchange(_, _ string) bool { return false }
