package main

import (
	. "github.com/mmcloughlin/avo/build" //nolint:staticcheck // as in main.go
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// summary keeps eight running minima, maxima, sums and sums of squares of x − shift.
func (s isa) summary() {
	function("summary"+s.name, "func(lanes *[4][8]float64, x *float64, n int, shift float64)")
	lanes, x, shift := argument("lanes"), argument("x"), s.scalar("shift")
	perRow := 64 / s.bytes
	var state []reg.VecVirtual
	for i := range 4 * perRow {
		state = append(state, s.load(operand.Mem{Base: lanes, Disp: i * s.bytes}))
	}
	sweep("values", byteCount("n"), 64, func(offset reg.Register) {
		for i := range perRow {
			lo, hi, sum, squares := state[i], state[perRow+i], state[2*perRow+i], state[3*perRow+i]
			v := s.load(at(x, offset).Offset(i * s.bytes))
			VMINPD(v, lo, lo)
			VMAXPD(v, hi, hi)
			VSUBPD(shift, v, v)
			VADDPD(v, sum, sum)
			VFMADD231PD(v, v, squares)
		}
	})
	for i, v := range state {
		VMOVUPD(v, operand.Mem{Base: lanes, Disp: i * s.bytes})
	}
	finish()
}

// affine sets dst = (x − shift)·scale.
func (s isa) affine() {
	function("affine"+s.name, "func(dst, x *float64, n int, shift, scale float64)")
	dst, x, shift, scale := argument("dst"), argument("x"), s.scalar("shift"), s.scalar("scale")
	sweep("values", byteCount("n"), s.bytes, func(offset reg.Register) {
		v := s.load(at(x, offset))
		VSUBPD(shift, v, v)
		VMULPD(scale, v, v)
		VMOVUPD(v, at(dst, offset))
	})
	finish()
}

// axpy adds alpha·x to dst.
func (s isa) axpy() {
	function("axpy"+s.name, "func(dst, x *float64, n int, alpha float64)")
	dst, x, alpha := argument("dst"), argument("x"), s.scalar("alpha")
	sweep("values", byteCount("n"), s.bytes, func(offset reg.Register) {
		v := s.load(at(x, offset))
		VFMADD213PD(at(dst, offset), alpha, v)
		VMOVUPD(v, at(dst, offset))
	})
	finish()
}

// pairwise sets dst = op(x, y).
func (s isa) pairwise(name string, op func(...operand.Op)) {
	function(name+s.name, "func(dst, x, y *float64, n int)")
	dst, x, y := argument("dst"), argument("x"), argument("y")
	sweep("values", byteCount("n"), s.bytes, func(offset reg.Register) {
		v := s.load(at(x, offset))
		op(at(y, offset), v, v)
		VMOVUPD(v, at(dst, offset))
	})
	finish()
}
