package memory

import (
	"fmt"
	"math"
	"os"

	"golang.org/x/sys/unix"
)

// leftByUlimit returns what `ulimit -v` and `ulimit -d` still allow. Go reserves
// over a gigabyte of addresses at its start, which counts against the first.
func leftByUlimit() (uint64, error) {
	text, err := os.ReadFile("/proc/self/statm")
	if err != nil {
		return 0, err
	}
	var addresses, data, other uint64 // in pages
	if _, err := fmt.Sscan(string(text), &addresses, &other, &other, &other, &other, &data); err != nil {
		return 0, err
	}
	left := uint64(math.MaxUint64)
	for resource, pages := range map[int]uint64{unix.RLIMIT_AS: addresses, unix.RLIMIT_DATA: data} {
		var l unix.Rlimit
		if err := unix.Getrlimit(resource, &l); err != nil {
			return 0, err
		}
		used := pages * uint64(os.Getpagesize())
		left = min(left, l.Cur-min(l.Cur, used))
	}
	return left, nil
}
