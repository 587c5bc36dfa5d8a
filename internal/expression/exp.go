package expression

import "math"

// expParts is the number of parts into which expColumn divides each doubling.
const expParts = 256

var partPowers = func() (powers [expParts]float64) {
	for j := range powers {
		powers[j] = math.Exp2(float64(j) / expParts)
	}
	return powers
}()

// expColumn is math.Exp to two units in the last place, without a call for each particle.
// With x = n·ln 2/256 + r and n whole, eˣ = 2^(n/256)·eʳ, and r is small enough for five terms.
func expColumn(dst, _ []float64, in *inputs) {
	const (
		ordinary = 700      // beyond this, eˣ is near overflow or underflow
		rounder  = 0x1.8p52 // adding it leaves the nearest whole number in the low bits
		part     = math.Ln2 / expParts
		partHigh = 0x1.62e42fep-9 // so few digits of part that n times it is exact
		fraction = 52             // the bits of a float below its exponent
	)
	for i, x := range in[0][:len(dst)] {
		if !(-ordinary < x && x < ordinary) {
			dst[i] = math.Exp(x)
			continue
		}
		rounded := x*(1/part) + rounder
		n, bits := rounded-rounder, math.Float64bits(rounded)
		r := x - n*partHigh - n*(part-partHigh)
		power := math.Float64frombits(math.Float64bits(partPowers[bits%expParts]) + bits/expParts<<fraction)
		dst[i] = power + power*(r+r*r*(1.0/2+r*(1.0/6+r*(1.0/24))))
	}
}
