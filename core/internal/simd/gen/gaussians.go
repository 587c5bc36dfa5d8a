package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build" //nolint:staticcheck // as in main.go
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// expTables holds the constants of exp(−s/2) = 2^k · 2^f, with k rounded and f small.
type expTables struct {
	taylor     operand.Mem // (ln 2)ⁿ/n!
	sixteenths operand.Mem // 2^(j/16)
	constants  operand.Mem // the largest s, −½·log₂e, and what rounds to 1/16 and to 1
}

func table(name string, values ...float64) operand.Mem {
	m := GLOBL(name, RODATA|NOPTR)
	for i, value := range values {
		DATA(8*i, operand.U64(math.Float64bits(value)))
	}
	return m
}

func newExpTables() expTables {
	taylor := []float64{1}
	for n := 1; n <= 12; n++ {
		taylor = append(taylor, taylor[n-1]*math.Ln2/float64(n))
	}
	var sixteenths []float64
	for j := range 16 {
		sixteenths = append(sixteenths, math.Exp2(float64(j)/16))
	}
	return expTables{
		taylor:     table("taylor", taylor...),
		sixteenths: table("sixteenths", sixteenths...),
		constants:  table("constants", 600, -math.Log2E/2, 0x1.8p48, 0x1.8p52),
	}
}

// exponential loads its constants and returns the emitter of s ← exp(−s/2).
// AVX-512 looks 2^(j/16) up in two registers, so degree 6 does; AVX2 needs 12.
func (s isa) exponential(t expTables) func(squares []reg.VecVirtual) {
	largest, slope := s.broadcast(t.constants), s.broadcast(t.constants.Offset(8))
	degree, rounding := 12, t.constants.Offset(24)
	var low, high reg.VecVirtual
	if s.wide() {
		degree, rounding = 6, t.constants.Offset(16)
		low, high = s.load(t.sixteenths), s.load(t.sixteenths.Offset(64))
	}
	magic := s.broadcast(rounding)
	return func(squares []reg.VecVirtual) {
		var bits, whole, sums []reg.VecVirtual
		for _, f := range squares {
			b, k := s.vector(), s.vector()
			VMINPD(f, largest, f) // a NaN passes through
			VMOVAPD(magic, b)
			VFMADD231PD(slope, f, b)
			VSUBPD(magic, b, k)
			VFMSUB213PD(k, slope, f)
			bits, whole = append(bits, b), append(whole, k)
			sums = append(sums, s.broadcast(t.taylor.Offset(8*degree)))
		}
		for n := degree - 1; n >= 0; n-- {
			coefficient := s.broadcast(t.taylor.Offset(8 * n))
			for i, f := range squares {
				VFMADD213PD(coefficient, f, sums[i])
			}
		}
		for i, result := range squares {
			if s.wide() {
				VPERMI2PD(high, low, bits[i])
				VMULPD(bits[i], sums[i], sums[i])
				VSCALEFPD(whole[i], sums[i], result)
			} else {
				VPSLLQ(operand.Imm(52), bits[i], bits[i])
				VPADDQ(bits[i], sums[i], result)
			}
		}
	}
}

func (s isa) gaussians(t expTables) {
	function("gaussians"+s.name, "func(dst *float64, dstStride int, x *float64, xStride int, z *float64, zStride, dim, centres, n int)")
	dst, dstStride := argument("dst"), byteCount("dstStride")
	x, xStride := argument("x"), byteCount("xStride")
	z, zStride := argument("z"), byteCount("zStride")
	n := byteCount("n")
	exp := s.exponential(t)
	const unroll = 4 // the polynomial is one long chain, so several must be in flight
	repeat("centre", argument("centres"), func() {
		sweep("points", n, unroll*s.bytes, func(offset reg.Register) {
			squares := s.zeros(unroll)
			points, centre := copyOf(x), copyOf(z)
			repeat("coordinate", argument("dim"), func() {
				c := s.broadcast(operand.Mem{Base: centre})
				for i, square := range squares {
					gap := s.vector()
					VSUBPD(at(points, offset).Offset(i*s.bytes), c, gap)
					VFMADD231PD(gap, gap, square)
				}
				ADDQ(xStride, points)
				ADDQ(zStride, centre)
			})
			exp(squares)
			for i, value := range squares {
				VMOVUPD(value, at(dst, offset).Offset(i*s.bytes))
			}
		})
		ADDQ(dstStride, dst)
		ADDQ(operand.Imm(8), z)
	})
	finish()
}
