package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

const (
	valueBytes  = 8
	vectorBytes = 16
	lineVectors = 4 // a cache line of 8 values, which is the step of most loops
	lineBytes   = lineVectors * vectorBytes
)

// register is a general register, such as "R3".
type register string

// vector is the number of a NEON register, which holds two values.
type vector int

// usable leaves out R16 and R17, which are the linker's, R18, which is the
// operating system's, and those from R26 on, which are Go's.
var usable = []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 19, 20, 21, 22, 23, 24, 25}

var (
	assembly, stubs strings.Builder

	// These describe the function being written. No register is handed out twice in it.
	slots                      []string // its arguments and result, in their order on the stack
	usedRegisters, usedVectors int
)

func emit(format string, operands ...any) { fmt.Fprintf(&assembly, "\t"+format+"\n", operands...) }

func label(name string) { fmt.Fprintf(&assembly, "\n%s:\n", name) }

// function begins a kernel. Every parameter must take 8 bytes.
func function(name, signature string) {
	begin(name, "("+signature+")", names(signature))
}

// functionWithResult begins a kernel that returns an int, in the slot "ret".
func functionWithResult(name, signature string) {
	begin(name, "("+signature+") int", append(names(signature), "ret"))
}

func names(signature string) (all []string) {
	for parameter := range strings.SplitSeq(signature, ", ") {
		all = append(all, strings.Fields(parameter)[0])
	}
	return all
}

func begin(name, signature string, slotNames []string) {
	slots, usedRegisters, usedVectors = slotNames, 0, 0
	declaration := "func " + name + "NEON" + signature
	fmt.Fprintf(&stubs, "\n//go:noescape\n%s\n", declaration)
	fmt.Fprintf(&assembly, "\n// %s\nTEXT ·%sNEON(SB), NOSPLIT, $0-%d\n", declaration, name, valueBytes*len(slots))
}

// table writes constants, and returns the operand that is their address.
func table(name string, values []float64) string {
	assembly.WriteString("\n")
	for i, value := range values {
		fmt.Fprintf(&assembly, "DATA %s<>+%d(SB)/8, $%#016x\n", name, valueBytes*i, math.Float64bits(value))
	}
	fmt.Fprintf(&assembly, "GLOBL %s<>(SB), RODATA|NOPTR, $%d\n", name, valueBytes*len(values))
	return "$" + name + "<>(SB)"
}

func newRegister() register {
	if usedRegisters == len(usable) {
		panic("out of general registers")
	}
	usedRegisters++
	return register(fmt.Sprint("R", usable[usedRegisters-1]))
}

func newVector() vector {
	if usedVectors == 32 {
		panic("out of vector registers")
	}
	usedVectors++
	return vector(usedVectors - 1)
}

func newVectors(n int) []vector {
	vectors := make([]vector, n)
	for i := range vectors {
		vectors[i] = newVector()
	}
	return vectors
}

// slot is the place of an argument on the stack.
func slot(name string) string {
	return fmt.Sprintf("%s+%d(FP)", name, valueBytes*slices.Index(slots, name))
}

// copyOf puts an operand in a new register.
func copyOf[Operand ~string](from Operand) register {
	r := newRegister()
	emit("MOVD %s, %s", from, r)
	return r
}

func argument(name string) register { return copyOf(slot(name)) }

// byteCount loads an argument that counts float64 values, as bytes.
func byteCount(name string) register {
	r := argument(name)
	emit("LSL $3, %s", r)
	return r
}

// scalar loads a float64 argument into both halves of a vector.
func scalar(name string) vector {
	v := newVector()
	emit("FMOVD %s, F%d", slot(name), v)
	emit("VDUP V%d.D[0], V%d.D2", v, v)
	return v
}

// constant puts a value into both halves of a vector.
func constant(value float64) vector {
	v := newVector()
	emit("VMOVQ $%#016x, $%#016[1]x, V%d // %g", math.Float64bits(value), v, value)
	return v
}

// rowsFrom returns pointers to the first n rows of a matrix.
func rowsFrom(first, stride register, n int) []register {
	rows := []register{copyOf(first)}
	for i := 1; i < n; i++ {
		rows = append(rows, newRegister())
		emit("ADD %s, %s, %s", stride, rows[i-1], rows[i])
	}
	return rows
}

// loop runs body, takes step from count, and goes on while count is positive.
func loop(name string, count register, step int, body func()) {
	label(name)
	body()
	emit("SUBS $%d, %s", step, count)
	emit("BGT %s", name)
}

// advance moves pointers on by so many bytes.
func advance(bytes int, pointers ...register) {
	for _, pointer := range pointers {
		emit("ADD $%d, %s", bytes, pointer)
	}
}

// nextRow moves a pointer down by one row.
func nextRow(pointer, stride register) { emit("ADD %s, %s", stride, pointer) }
