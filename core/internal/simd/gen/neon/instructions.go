package main

// operation emits an instruction on vectors. The result comes first, as in Arm's manual.
type operation func(dst, a, b vector)

// Go's assembler lacks these, so they are written as numbers.
var (
	fadd   = encoded("fadd", 0x4e60d400)   // dst = a + b
	fsub   = encoded("fsub", 0x4ee0d400)   // dst = a − b
	fmul   = encoded("fmul", 0x6e60dc00)   // dst = a·b
	fmin   = encoded("fmin", 0x4ee0f400)   // dst = min(a, b), or NaN if either is
	fmax   = encoded("fmax", 0x4e60f400)   // dst = max(a, b), likewise
	fmaxnm = encoded("fmaxnm", 0x4e60c400) // dst = max(a, b), passing over a NaN
	fmaxp  = encoded("fmaxp", 0x6e60f400)  // dst = (max(a₀, a₁), max(b₀, b₁))
	faddp  = encoded("faddp", 0x6e60d400)  // dst = (a₀ + a₁, b₀ + b₁)
)

func encoded(mnemonic string, opcode uint32) operation {
	return func(dst, a, b vector) {
		emit("WORD $%#08x // %s v%d.2d, v%d.2d, v%d.2d", word(opcode, dst, a, b), mnemonic, dst, a, b)
	}
}

// word puts the numbers of three registers into their fields of an instruction.
func word(opcode uint32, dst, a, b vector) uint32 { return opcode | uint32(b<<16|a<<5|dst) }

// fmla adds a·b to dst, with one rounding.
func fmla(dst, a, b vector) { emit("VFMLA V%d.D2, V%d.D2, V%d.D2", b, a, dst) }

// fmls subtracts a·b from dst, with one rounding.
func fmls(dst, a, b vector) { emit("VFMLS V%d.D2, V%d.D2, V%d.D2", b, a, dst) }

// fmlaByFirst adds a·b₀ to dst, which saves copying b₀ to the other half of b.
func fmlaByFirst(dst, a, b vector) {
	emit("WORD $%#08x // fmla v%d.2d, v%d.2d, v%d.d[0]", word(0x4fc01000, dst, a, b), dst, a, b)
}

func move(dst, from vector) { emit("VMOV V%d.B16, V%d.B16", from, dst) }

func zeros(n int) []vector {
	vectors := newVectors(n)
	for _, v := range vectors {
		emit("VMOVI $0, V%d.B16", v)
	}
	return vectors
}

// load fills an even number of vectors from memory, starting offset bytes after the pointer.
func load(vectors []vector, pointer register, offset int) {
	for i := 0; i < len(vectors); i += 2 {
		emit("FLDPQ %d(%s), (F%d, F%d)", offset+i*vectorBytes, pointer, vectors[i], vectors[i+1])
	}
}

// loaded returns n new vectors, filled from memory.
func loaded(n int, pointer register) []vector {
	vectors := newVectors(n)
	load(vectors, pointer, 0)
	return vectors
}

// store writes an even number of vectors to memory.
func store(vectors []vector, pointer register) {
	for i := 0; i < len(vectors); i += 2 {
		emit("FSTPQ (F%d, F%d), %d(%s)", vectors[i], vectors[i+1], i*vectorBytes, pointer)
	}
}
