package main

import (
	. "github.com/mmcloughlin/avo/build" //nolint:staticcheck // as in main.go
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// explain scales row, subtracts its squares from residual, and finds the first largest residual.
// The multiplication is not fused with the subtraction, so the bits are those of plain Go.
func (s isa) explain() {
	function("explain"+s.name, "func(residual, row *float64, n int, scale float64) int")
	residual, row, n, scale := argument("residual"), argument("row"), byteCount("n"), s.scalar("scale")
	largest := s.zeros(1)[0]
	sweep("values", n, s.bytes, func(offset reg.Register) {
		v, left := s.load(at(row, offset)), s.load(at(residual, offset))
		VMULPD(scale, v, v)
		VMOVUPD(v, at(row, offset))
		VMULPD(v, v, v)
		VSUBPD(v, left, left)
		VMOVUPD(left, at(residual, offset))
		VMAXPD(largest, left, largest) // a NaN is passed over
	})
	s.spreadMaximum(largest)

	index := GP64()
	XORQ(index, index)
	VUCOMISD(s.zeros(1)[0].AsX(), largest.AsX())
	JEQ(operand.LabelRef("done"))
	hits := GP32()
	Label("search") // it ends, because a positive maximum is one of the values
	s.equalLanes(operand.Mem{Base: residual, Index: index, Scale: 8}, largest, hits)
	ADDQ(operand.Imm(uint64(s.bytes/8)), index)
	TESTL(hits, hits)
	JEQ(operand.LabelRef("search"))
	BSFL(hits, hits)
	LEAQ(operand.Mem{Base: index, Index: hits.As64(), Scale: 1, Disp: -s.bytes / 8}, index)
	Label("done")
	Store(index, ReturnIndex(0))
	finish()
}

// spreadMaximum sets every lane of v to the largest of them.
func (s isa) spreadMaximum(v reg.VecVirtual) {
	other := s.vector()
	if s.wide() {
		VSHUFF64X2(operand.Imm(0x4e), v, v, other)
		VMAXPD(other, v, v)
	}
	VPERMPD(operand.Imm(0x4e), v, other)
	VMAXPD(other, v, v)
	VPERMILPD(operand.Imm(0x55), v, other)
	VMAXPD(other, v, v)
}

// equalLanes sets a bit of mask for each lane in which m and v are equal.
func (s isa) equalLanes(m operand.Mem, v reg.VecVirtual, mask reg.Register) {
	const equal = 0
	if s.wide() {
		k := K()
		VCMPPD(operand.Imm(equal), m, v, k)
		KMOVB(k, mask)
		return
	}
	lanes := s.vector()
	VCMPPD(operand.Imm(equal), m, v, lanes)
	VMOVMSKPD(lanes, mask)
}
