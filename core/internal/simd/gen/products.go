package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build" //nolint:staticcheck // as in main.go
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// gram adds to c the dot products of four rows of a with those rows and the ones below
// them, in tiles of 4 × 4. AVX2 has half the registers and takes two rows at a time.
func (s isa) gram() {
	function("gram"+s.name, "func(c *float64, cStride int, a *float64, aStride, tiles, n int)")
	c, cRows := argument("c"), newStrided(byteCount("cStride"))
	a, aRows := argument("a"), newStrided(byteCount("aStride"))
	b := copyOf(a)
	repeat("tile", argument("tiles"), func() {
		for first := 0; first < 4; first += s.unroll {
			sums := s.zeros(4 * s.unroll)
			left, right := copyOf(a), copyOf(b)
			sweep(fmt.Sprint("dot", first), byteCount("n"), s.bytes, func(reg.Register) {
				var rows []reg.VecVirtual
				for i := range s.unroll {
					rows = append(rows, s.load(aRows.row(left, first+i)))
				}
				for j := range 4 {
					column := s.load(aRows.row(right, j))
					for i, row := range rows {
						VFMADD231PD(column, row, sums[4*i+j])
					}
				}
				ADDQ(operand.U32(s.bytes), left)
				ADDQ(operand.U32(s.bytes), right)
			})
			for i := range s.unroll {
				total := s.totals(sums[4*i : 4*i+4])
				VADDPD(cRows.row(c, first+i), total, total)
				VMOVUPD(total, cRows.row(c, first+i))
			}
		}
		LEAQ(aRows.row(b, 4), b)
		ADDQ(operand.Imm(32), c)
	})
	finish()
}

// totals returns the sums of the lanes of four vectors, side by side.
func (s isa) totals(v []reg.VecVirtual) reg.Register {
	for i := 0; i < 4; i += 2 {
		odd := s.vector()
		VUNPCKHPD(v[i+1], v[i], odd)
		VUNPCKLPD(v[i+1], v[i], v[i])
		VADDPD(odd, v[i], v[i])
	}
	if !s.wide() {
		VPERM2F128(operand.Imm(0x20), v[2], v[0], v[1])
		VPERM2F128(operand.Imm(0x31), v[2], v[0], v[0])
		VADDPD(v[1], v[0], v[0])
		return v[0]
	}
	VSHUFF64X2(operand.Imm(0x88), v[2], v[0], v[1])
	VSHUFF64X2(operand.Imm(0xdd), v[2], v[0], v[0])
	VADDPD(v[1], v[0], v[0])
	VSHUFF64X2(operand.Imm(0x08), v[0], v[0], v[1])
	VSHUFF64X2(operand.Imm(0x0d), v[0], v[0], v[0])
	VADDPD(v[1], v[0], v[0])
	return v[0].AsY()
}

// combine adds alpha·AᵀB to the given number of rows of c.
func (s isa) combine(rows int) {
	function(fmt.Sprint("combine", rows, s.name), "func(c *float64, cStride int, alpha float64, a *float64, aStride int, b *float64, bStride, depth, n int)")
	c, cRows := argument("c"), newStrided(byteCount("cStride"))
	aStride, bStride := byteCount("aStride"), byteCount("bStride")
	alpha := s.scalar("alpha")
	sweep("columns", byteCount("n"), s.unroll*s.bytes, func(offset reg.Register) {
		sums := s.zeros(rows * s.unroll)
		a, b := argument("a"), argument("b")
		ADDQ(offset, b)
		repeat("depth", argument("depth"), func() {
			var values []reg.VecVirtual
			for j := range s.unroll {
				values = append(values, s.load(operand.Mem{Base: b, Disp: j * s.bytes}))
			}
			for i := range rows {
				weight := s.broadcast(operand.Mem{Base: a, Disp: 8 * i})
				for j, value := range values {
					VFMADD231PD(value, weight, sums[i*s.unroll+j])
				}
			}
			ADDQ(aStride, a)
			ADDQ(bStride, b)
		})
		for i, sum := range sums {
			target := cRows.row(c, i/s.unroll).Offset(i % s.unroll * s.bytes)
			VFMADD213PD(target, alpha, sum)
			VMOVUPD(sum, target)
		}
		ADDQ(operand.U32(s.unroll*s.bytes), c)
	})
	finish()
}
