package main

import (
	"math"
	"slices"
)

const (
	largestSquare = 600 // as in package simd
	degree        = 12  // of the Taylor series of 2^f: the next term is under 2e-16 for |f| ≤ ½

	// Adding magic rounds to a whole number k, and leaves in the low bits k + 1023, the exponent field of 2^k.
	magic = 0x1.8p52 + 1023

	copies = 4 // of each coefficient in the table, so that one load fills two vectors
)

// gaussians sets dst[j][i] = exp(−½‖xᵢ − zⱼ‖²), for 8 points at a time.
func gaussians() {
	coefficients := table("taylor", taylorSeries())
	function("gaussians", "dst *float64, dstStride int, x *float64, xStride int, z *float64, zStride, dim, centres, n int")
	dst, dstStride := argument("dst"), byteCount("dstStride")
	x, xStride := argument("x"), byteCount("xStride")
	z, zStride := argument("z"), byteCount("zStride")
	dim := argument("dim")
	exp := exponential{
		taylor: copyOf(coefficients), largest: constant(largestSquare), slope: constant(-math.Log2E / 2), magic: constant(magic),
	}
	loop("centre", argument("centres"), 1, func() {
		target, points := copyOf(dst), copyOf(x)
		loop("points", byteCount("n"), lineBytes, func() {
			squares, gaps, c := zeros(lineVectors), newVectors(lineVectors), newVector()
			point, centre := copyOf(points), copyOf(z)
			loop("coordinate", copyOf(dim), 1, func() {
				emit("VLD1R (%s), [V%d.D2]", centre, c)
				load(gaps, point, 0)
				for i, gap := range gaps {
					fsub(gap, gap, c)
					fmla(squares[i], gap, gap)
				}
				nextRow(point, xStride)
				nextRow(centre, zStride)
			})
			store(exp.of(squares, gaps), target)
			advance(lineBytes, target, points)
		})
		nextRow(dst, dstStride)
		advance(valueBytes, z)
	})
	emit("RET")
}

// taylorSeries lists (ln 2)ⁿ/n!.
func taylorSeries() (values []float64) {
	term := 1.0
	for n := range degree + 1 {
		values = append(values, slices.Repeat([]float64{term}, copies)...)
		term = term * math.Ln2 / float64(n+1)
	}
	return values
}

// exponential holds the constants of exp(−s/2) = 2^(slope·s) = 2^k · 2^f, with k whole and |f| ≤ ½.
type exponential struct {
	taylor                register
	largest, slope, magic vector
}

// of returns exp(−s/2) for each s of squares. It overwrites them, and as many spare vectors.
func (e exponential) of(squares, spare []vector) []vector {
	powers, fractions := newVectors(len(squares)), newVectors(len(squares))
	for i, s := range squares {
		power, f := powers[i], fractions[i]
		fmin(s, s, e.largest)
		move(power, e.magic)
		fmla(power, s, e.slope)                    // magic + k
		fsub(f, e.magic, power)                    // −k
		fmla(f, s, e.slope)                        // f
		emit("VSHL $52, V%d.D2, V%[1]d.D2", power) // 2^k
		fmul(s, f, f)
	}
	// 2^f = even(f²) + f·odd(f²). The processor works on the two short chains side by side.
	even := e.everyOtherTerm(degree, squares, spare)
	odd := e.everyOtherTerm(degree-1, squares, spare)
	for i, sum := range even {
		fmla(sum, odd[i], fractions[i])
		fmul(sum, sum, powers[i])
	}
	return even
}

// everyOtherTerm sums the series from the term top down in steps of two, by Horner's rule in x.
// NEON's multiply–add overwrites the addend, so each step loads its coefficient afresh, and
// the sums go back and forth between two sets of vectors. They end in the new set.
func (e exponential) everyOtherTerm(top int, x, spare []vector) []vector {
	sums, next := newVectors(len(x)), spare
	if steps := top / 2; steps%2 == 1 {
		sums, next = next, sums
	}
	e.loadCoefficient(sums, top)
	for n := top - 2; n >= 0; n -= 2 {
		e.loadCoefficient(next, n)
		for i := range x {
			fmla(next[i], sums[i], x[i])
		}
		sums, next = next, sums
	}
	return sums
}

func (e exponential) loadCoefficient(vectors []vector, n int) {
	for pair := range slices.Chunk(vectors, 2) {
		load(pair, e.taylor, n*copies*valueBytes)
	}
}
