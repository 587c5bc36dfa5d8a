// Package memory tells whether work will fit, so that it can be refused before Go runs out of memory.
package memory

import (
	"fmt"
	"math"
	"os"
	"runtime/debug"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// heapShare is the part of a limit within which the collector keeps the heap. The rest is for the program and for gaps.
const heapShare = 0.8

// limit is a number of bytes, and a phrase that says who sets it.
type limit struct {
	bytes float64
	owner string
}

// Reserve returns an error unless so many bytes fit. If they do, it has garbage collected before the limit is reached.
// A GOMEMLIMIT that is higher is believed, for those who count on swap space.
func Reserve(bytes float64) error {
	l := tightest()
	if os.Getenv("GOMEMLIMIT") != "" {
		l.bytes = max(l.bytes, float64(debug.SetMemoryLimit(-1)))
	} else if !math.IsInf(l.bytes, 1) {
		debug.SetMemoryLimit(int64(heapShare * l.bytes))
	}
	return l.admit(bytes)
}

func (l limit) admit(bytes float64) error {
	if bytes <= l.bytes {
		return nil
	}
	return fmt.Errorf("needs about %s of memory, but %s %s", size(bytes), l.owner, size(l.bytes))
}

func tightest() limit {
	least := limit{math.Inf(1), ""}
	consider := func(owner string, provider memlimit.Provider) {
		if bytes, err := provider(); err == nil && float64(bytes) < least.bytes {
			least = limit{float64(bytes), owner}
		}
	}
	consider("this machine has", memlimit.FromSystem)
	consider("this container or job may use", memlimit.FromCgroup)
	consider("ulimit leaves", leftByUlimit)
	return least
}

func size(bytes float64) string {
	if bytes < 1e9 {
		return fmt.Sprintf("%.0f MB", bytes/1e6)
	}
	return fmt.Sprintf("%.1f GB", bytes/1e9)
}
