package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build" //nolint:staticcheck // as in main.go
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// gram adds to c the dot products of the given number of rows of a with the rows of b, four at a time.
// With four rows, b must be a: the first tile then lies on the diagonal, and its lower half is left out.
func (s isa) gram(rows int) {
	function(fmt.Sprint("gram", rows, s.name), "func(c *float64, cStride int, a, b *float64, stride, tiles, n int)")
	c, cRows := argument("c"), newStrided(byteCount("cStride"))
	a, b, aRows := argument("a"), argument("b"), newStrided(byteCount("stride"))
	tile := func(label string, diagonal bool) {
		sums := s.zeros(4 * rows)
		left, right := copyOf(a), copyOf(b)
		sweep(label, byteCount("n"), 64, func(reg.Register) {
			for offset := 0; offset < 64; offset += s.bytes {
				var values []reg.VecVirtual
				for i := range rows {
					values = append(values, s.load(aRows.row(left, i).Offset(offset)))
				}
				for j := range 4 {
					if diagonal {
						for i, value := range values[:j+1] {
							VFMADD231PD(values[j], value, sums[4*i+j])
						}
						continue
					}
					column := s.load(aRows.row(right, j).Offset(offset))
					for i, value := range values {
						VFMADD231PD(column, value, sums[4*i+j])
					}
				}
			}
			ADDQ(operand.Imm(64), left)
			ADDQ(operand.Imm(64), right)
		})
		for i := range rows {
			total := s.totals(sums[4*i : 4*i+4])
			VADDPD(cRows.row(c, i), total, total)
			VMOVUPD(total, cRows.row(c, i))
		}
		LEAQ(aRows.row(b, 4), b)
		ADDQ(operand.Imm(32), c)
	}
	tiles := argument("tiles")
	if rows == 4 {
		tile("diagonal", true)
		DECQ(tiles)
		JZ(operand.LabelRef("done"))
	}
	repeat("tile", tiles, func() { tile("dot", false) })
	Label("done")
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
			PREFETCHT1(operand.Mem{Base: b, Disp: 256}) // the processor does not foresee a walk down columns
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
