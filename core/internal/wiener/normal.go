// Package wiener draws the increments of Wiener processes, and adds them to paths.
package wiener

import (
	"math"
	"math/bits"
	"math/rand/v2"
)

// Stream draws normal variates by Marsaglia and Tsang's ziggurat on xoshiro256++.
// It fills whole slices with the generator inlined, which math/rand cannot.
type Stream struct{ a, b, c, d uint64 }

// NewStream returns stream number index of a seed.
func NewStream(seed uint64, index int) Stream {
	var key [32]byte
	for i := range 8 {
		key[i], key[8+i] = byte(seed>>(8*i)), byte(uint64(index)>>(8*i))
	}
	src := rand.NewChaCha8(key)
	return Stream{src.Uint64(), src.Uint64(), src.Uint64(), src.Uint64()}
}

func (s Stream) next() (Stream, uint64) {
	c, d := s.c^s.a, s.d^s.b
	return Stream{s.a ^ d, s.b ^ c, c ^ s.b<<17, bits.RotateLeft64(d, 45)}, bits.RotateLeft64(s.a+s.d, 23) + s.a
}

func (s *Stream) uniform() float64 {
	var word uint64
	*s, word = s.next()
	return (float64(word>>11) + 0.5) * 0x1p-53
}

// layers rectangles of equal area cover exp(−x²/2). Layer i is edge[i] wide, and lies
// between height[i] and height[i+1]. Layer 0 includes the tail beyond edge[1].
const layers = 1024

var edge, height = buildZiggurat()

func buildZiggurat() (edge, height [layers + 1]float64) {
	const tail = 4.038849846109504 // the start for which the top layer closes at height 1
	edge[1], height[1] = tail, math.Exp(-tail*tail/2)
	area := tail*height[1] + math.Sqrt(math.Pi/2)*math.Erfc(tail/math.Sqrt2)
	edge[0] = area / height[1]
	for i := 1; i < layers; i++ {
		height[i+1] = height[i] + area/edge[i]
		edge[i+1] = math.Sqrt(max(0, -2*math.Log(height[i+1])))
	}
	return edge, height
}

// Fill overwrites dst with standard normal variates.
func (s *Stream) Fill(dst []float64) {
	for len(dst) > 0 {
		n, layer := s.fillInterior(dst)
		if n < len(dst) && s.accept(&dst[n], layer) {
			n++
		}
		dst = dst[n:]
	}
}

// fillInterior stops at the first candidate that may lie above the curve, and
// returns its index and layer. With no calls in the loop, the state stays in registers.
func (s *Stream) fillInterior(dst []float64) (n int, layer uint64) {
	state := *s
	for ; n < len(dst); n++ {
		var word uint64
		state, word = state.next()
		layer = word % layers
		x := float64(int64(word)>>11) * 0x1p-52 * edge[layer]
		dst[n] = x
		if inner := edge[layer+1]; x*x >= inner*inner {
			break
		}
	}
	*s = state
	return n, layer
}

// accept tests a candidate against the curve, or replaces it by a draw from the tail.
func (s *Stream) accept(x *float64, layer uint64) bool {
	if layer > 0 {
		return height[layer]+s.uniform()*(height[layer+1]-height[layer]) < math.Exp(-*x**x/2)
	}
	for {
		excess := -math.Log(s.uniform()) / edge[1]
		if excess*excess < -2*math.Log(s.uniform()) {
			*x = math.Copysign(edge[1]+excess, *x)
			return true
		}
	}
}

// Exponential returns a variate of the exponential law with mean 1.
func (s *Stream) Exponential() float64 { return -math.Log(s.uniform()) }
