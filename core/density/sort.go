package density

import (
	"math"
	"slices"
	"sync"
)

// sorter is a radix sort. A run sorts 10⁵ paths for each variable and output time,
// which with slices.Sort would often take longer than moving them.
type sorter struct{ keys, spare []uint64 }

var sorters = sync.Pool{New: func() any { return new(sorter) }}

const (
	digitBits = 11
	digits    = 1 << digitBits
	signBit   = 1 << 63
)

// sort returns a function from a rank to the value of x that has it. That holds until the next sort.
func (s *sorter) sort(x []float64) func(rank int) float64 {
	keys, spare := slices.Grow(s.keys[:0], len(x))[:len(x)], slices.Grow(s.spare[:0], len(x))[:len(x)]
	for i, value := range x {
		keys[i] = keyOf(value)
	}
	for shift := 0; shift < 64; shift += digitBits {
		var next [digits]uint32 // where the next key with each digit goes
		for _, key := range keys {
			next[key>>shift%digits]++
		}
		total := uint32(0)
		for digit, count := range next {
			next[digit] = total
			total += count
		}
		for _, key := range keys {
			digit := key >> shift % digits
			spare[next[digit]] = key
			next[digit]++
		}
		keys, spare = spare, keys
	}
	s.keys, s.spare = keys, spare
	return func(rank int) float64 { return valueOf(keys[rank]) }
}

// keyOf returns an integer that sorts as x does: a negative x has all its bits flipped, and any other its sign.
func keyOf(x float64) uint64 {
	bits := math.Float64bits(x)
	return bits ^ (uint64(int64(bits)>>63) | signBit)
}

func valueOf(key uint64) float64 {
	if key&signBit == 0 {
		return math.Float64frombits(^key)
	}
	return math.Float64frombits(key ^ signBit)
}
