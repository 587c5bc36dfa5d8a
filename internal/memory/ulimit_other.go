//go:build !linux

package memory

import "errors"

func leftByUlimit() (uint64, error) { return 0, errors.ErrUnsupported }
