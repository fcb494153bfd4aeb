package litmus

import (
	"cmp"
	"strconv"
	"strings"

	"molinete/internal/isa"
)

const inMemory = -1

// variable is a memory location, or a register of one thread.
type variable struct {
	thread   int // or inMemory
	name     string
	pos      isa.Pos
	size     int // the widest that it is declared or used, in bytes
	unsigned bool
	initial  value
	written  bool // an instruction or the initial state gives it a value
	warned   bool // that nothing does
	listed   bool // an outcome shows it
	observed bool // its final value is needed, for an outcome or for the filter
}

// value is a number, or the address of a location.
type value struct {
	number  int64
	address *variable
}

// label is the name of the variable's global.
func (v *variable) label() string {
	if v.thread == inMemory {
		return v.name
	}
	return strconv.Itoa(v.thread) + ":" + v.name
}

// heading is how an outcome names the variable.
func (v *variable) heading() string {
	if v.thread == inMemory {
		return "[" + v.name + "]"
	}
	return v.label()
}

func (v *variable) scalar() isa.Scalar {
	if v.unsigned {
		return signed(v.size) + 1
	}
	return signed(v.size)
}

// widen makes room for all of a register and of an initial value, though the code may use only a part.
func (v *variable) widen() {
	if v.size == 0 || v.thread != inMemory {
		v.size = max(v.size, 4)
	}
	for v.size < 8 && (v.initial.number >= 1<<(8*v.size) || v.initial.number < -1<<(8*v.size-1)) {
		v.size *= 2
	}
}

func signed(size int) isa.Scalar {
	switch size {
	case 1:
		return isa.I8
	case 2:
		return isa.I16
	case 8:
		return isa.I64
	default:
		return isa.I32
	}
}

// inOutcomeOrder puts registers first, by thread and then name, and then memory by name.
func inOutcomeOrder(a, b *variable) int {
	return cmp.Or(cmp.Compare(uint(a.thread), uint(b.thread)), cmp.Compare(a.name, b.name))
}

// register is one way to spell a register, or a part of one.
type register struct {
	intel, att string // what each dialect calls the whole of it
	size       int
}

var registers = func() map[string]register {
	all := map[string]register{}
	add := func(intel string, spellings ...string) {
		for i, spelling := range spellings {
			all[spelling] = register{strings.ToUpper(intel), spellings[0], 8 >> i}
		}
	}
	for _, r := range []string{"a", "b", "c", "d"} {
		add("e"+r+"x", "r"+r+"x", "e"+r+"x", r+"x", r+"l")
	}
	for _, r := range []string{"si", "di", "bp", "sp"} {
		add("e"+r, "r"+r, "e"+r, r, r+"l")
	}
	for n := 8; n < 16; n++ {
		r := "r" + strconv.Itoa(n)
		add(r, r, r+"d", r+"w", r+"b")
	}
	return all
}()

var typeSizes = map[string]int{
	"char": 1, "int8_t": 1, "uint8_t": 1, "short": 2, "int16_t": 2, "uint16_t": 2, "int": 4, "int32_t": 4, "uint32_t": 4,
	"long": 8, "int64_t": 8, "uint64_t": 8, "intptr_t": 8, "uintptr_t": 8, "unsigned": 0, "signed": 0, "volatile": 0, "*": 8,
}
