package main

import (
	"math"
	"slices"
)

// The method is that of expHalf in package simd, and uses its table powersOfTwo:
// exp(−s/2) = 2^(k/256) · 2^(f/256), with k whole and |f| ≤ ½.
const (
	largestSquare = 600
	steps         = 256                     // entries of the table, so that a byte is an index
	slope         = -steps * math.Log2E / 2 // k + f = slope·s
	degree        = 4                       // of the Taylor series in f: the next term is under 4e-17

	// Adding magic rounds to the whole number k. The lowest byte of the sum is then
	// k mod 256, and the bits above it are the exponent field of 2^(k/256).
	magic = 0x1.8p52 + 1023*steps

	copies = 4 // of each coefficient in memory, so that one load fills two vectors
)

// coefficient is that of fⁿ in 2^(f/256).
func coefficient(n int) float64 {
	c := 1.0
	for i := 1; i <= n; i++ {
		c = c * (math.Ln2 / steps) / float64(i)
	}
	return c
}

// taylorSeries lists the coefficients that are loaded from memory: those of f to f³.
func taylorSeries() (values []float64) {
	for n := 1; n < degree; n++ {
		values = append(values, slices.Repeat([]float64{coefficient(n)}, copies)...)
	}
	return values
}

// exponential holds the constants, in registers.
type exponential struct {
	taylor, powersOfTwo, index     register
	largest, slope, magic, highest vector
}

func newExponential(taylor string) exponential {
	return exponential{
		taylor:      copyOf(taylor),
		powersOfTwo: copyOf("$·powersOfTwo(SB)"),
		index:       newRegister(),
		largest:     constant(largestSquare),
		slope:       constant(slope),
		magic:       constant(magic),
		highest:     constant(coefficient(degree)),
	}
}

// of returns exp(−s/2) for each s of squares, which it overwrites.
func (e exponential) of(squares []vector) []vector {
	fractions, powers, rounded := newVectors(len(squares)), newVectors(len(squares)), newVector()
	for i, s := range squares {
		fmin(s, s, e.largest)
		move(rounded, e.magic)
		fmla(rounded, s, e.slope)            // magic + k
		fsub(fractions[i], e.magic, rounded) // −k
		fmla(fractions[i], s, e.slope)       // f
		e.lookUp(powers[i], rounded, s)
	}
	for i, sum := range e.series(fractions, squares) {
		fmul(fractions[i], fractions[i], powers[i])
		fmla(powers[i], fractions[i], sum) // 2^(k/256) · (1 + f·sum)
	}
	return powers
}

// lookUp sets power = 2^(k/256). It overwrites rounded, which is magic + k, and spare.
func (e exponential) lookUp(power, rounded, spare vector) {
	for half, entry := range []vector{power, spare} {
		emit("VMOV V%d.B[%d], %s", rounded, half*valueBytes, e.index)
		emit("FMOVD (%s)(%s<<3), F%d", e.powersOfTwo, e.index, entry)
	}
	emit("VZIP1 V%d.D2, V%d.D2, V%d.D2", spare, power, power) // the two entries side by side
	emit("VUSHR $8, V%d.D2, V%d.D2", rounded, rounded)        // drop the index
	emit("VSLI $52, V%d.D2, V%d.D2", rounded, power)          // put the rest in as the exponent
}

// series returns (2^(f/256) − 1)/f for each f, by Horner's rule. It overwrites as many spare vectors.
// NEON's multiply–add overwrites the addend, so each step loads its coefficient afresh.
func (e exponential) series(fractions, spare []vector) []vector {
	sums := slices.Repeat([]vector{e.highest}, len(fractions))
	next, afterNext := spare, newVectors(len(fractions))
	for n := degree - 1; n >= 1; n-- {
		for pair := range slices.Chunk(next, 2) {
			load(pair, e.taylor, (n-1)*copies*valueBytes)
		}
		for i, f := range fractions {
			fmla(next[i], sums[i], f)
		}
		sums, next, afterNext = next, afterNext, next
	}
	return sums
}
