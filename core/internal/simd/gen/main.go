// Command gen writes the assembly of package simd. Run it with `make generate`.
package main

import (
	. "github.com/mmcloughlin/avo/build" //nolint:staticcheck // avo reads like assembly only with a dot import
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// isa is what differs between the two instruction sets.
type isa struct {
	name   string
	bytes  int // of one vector
	unroll int // vectors side by side in a product
	height int // rows of a Gram tile that fit in the registers
	vector func() reg.VecVirtual
}

func main() {
	ConstraintExpr("amd64,!purego")
	tables := newExpTables()
	for _, set := range []isa{{"AVX512", 64, 4, 4, ZMM}, {"AVX2", 32, 2, 3, YMM}} {
		set.gaussians(tables)
		for rows := 1; rows <= set.height; rows++ {
			set.gram(rows)
		}
		set.summary()
		set.affine()
		set.axpy()
		set.explain()
		set.pairwise("multiply", VMULPD)
		set.pairwise("minimum", VMINPD)
		for rows := 1; rows <= 5; rows++ {
			set.combine(rows)
		}
	}
	Generate()
}

func (s isa) wide() bool { return s.bytes == 64 }

func (s isa) zeros(n int) []reg.VecVirtual {
	vectors := make([]reg.VecVirtual, n)
	for i := range vectors {
		vectors[i] = s.vector()
		VXORPD(vectors[i], vectors[i], vectors[i])
	}
	return vectors
}

func (s isa) load(m operand.Mem) reg.VecVirtual {
	v := s.vector()
	VMOVUPD(m, v)
	return v
}

func (s isa) broadcast(from operand.Op) reg.VecVirtual {
	v := s.vector()
	VBROADCASTSD(from, v)
	return v
}

func (s isa) scalar(name string) reg.VecVirtual { return s.broadcast(Load(Param(name), XMM())) }

func function(name, signature string) {
	TEXT(name, NOSPLIT, signature)
	Pragma("noescape")
}

func finish() {
	VZEROUPPER()
	RET()
}

func argument(name string) reg.Register { return Load(Param(name), GP64()) }

// byteCount loads an argument that counts float64 values, as bytes.
func byteCount(name string) reg.Register {
	r := argument(name)
	SHLQ(operand.Imm(3), r)
	return r
}

func copyOf(r reg.Register) reg.Register {
	c := GP64()
	MOVQ(r, c)
	return c
}

// repeat runs body count times, at least once, and leaves count at zero.
func repeat(label string, count reg.Register, body func()) {
	Label(label)
	body()
	DECQ(count)
	JNZ(operand.LabelRef(label))
}

// sweep runs body at the byte offsets 0, step, … below end, at least once.
func sweep(label string, end reg.Register, step int, body func(offset reg.Register)) {
	offset := GP64()
	XORQ(offset, offset)
	Label(label)
	body(offset)
	ADDQ(operand.U32(step), offset)
	CMPQ(offset, end)
	JLT(operand.LabelRef(label))
}

func at(base, offset reg.Register) operand.Mem {
	return operand.Mem{Base: base, Index: offset, Scale: 1}
}

// strided addresses up to five rows from one pointer.
type strided struct{ one, three reg.Register }

func newStrided(stride reg.Register) strided {
	three := GP64()
	LEAQ(operand.Mem{Base: stride, Index: stride, Scale: 2}, three)
	return strided{stride, three}
}

func (s strided) row(base reg.Register, i int) operand.Mem {
	switch i {
	case 0:
		return operand.Mem{Base: base}
	case 3:
		return at(base, s.three)
	}
	return operand.Mem{Base: base, Index: s.one, Scale: uint8(i)}
}
