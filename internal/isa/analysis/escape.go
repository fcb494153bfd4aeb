package analysis

// Escape analysis. A variable escapes when its address is used for anything but to read, write or index it:
//
//	a[i] = 1;        // a does not escape, and this store is known to write it
//	p = &x; f(&y);   // y escapes; so does x, once p is stored, passed or compared
//
// No memory, call or other thread can hold the address of a variable that does not escape, so only the accesses that
// name it can touch it. One forward pass over each function follows the addresses in its registers.

import (
	"maps"

	"molinete/internal/isa"
)

// Region is where a variable lives.
type Region uint8

// The regions.
const (
	Unknown Region = iota // anything whose address has escaped
	InGlobals
	InFrame
	InThread
)

// Object is the variable that a pointer is known to point into.
type Object struct {
	Region Region
	Index  int       // into Globals, Locals or ThreadLocals
	Owner  *isa.Func // of a frame's variable
}

// Escapes is the result of the analysis.
type Escapes struct {
	Escaped map[Object]bool
	// Carried has the variables whose address is in a register across a jump. An analysis that only follows straight
	// code must count them as escaped.
	Carried map[Object]bool
	Writes  map[Point]Object        // what each store or read-modify-write is known to write
	Passes  map[*isa.Instr][]Object // what the arguments of each call point into
}

// FindEscapes analyses a prepared program.
func FindEscapes(p *isa.Program) *Escapes {
	e := &Escapes{map[Object]bool{}, map[Object]bool{}, map[Point]Object{}, map[*isa.Instr][]Object{}}
	for _, pointer := range p.InitialPointers() {
		e.Escaped[GlobalOf(p, pointer)] = true
	}
	for index, f := range p.Funcs {
		s := escapeScan{e, p, f, FrameObjects(f), map[isa.Reg]Object{}, map[int]map[isa.Reg]Object{}}
		s.run(index)
	}
	return e
}

// GlobalOf gives the global that a constant points into, or the unknown object.
func GlobalOf(p *isa.Program, pointer isa.Pointer) Object {
	if _, ok := p.GlobalAt(pointer); ok {
		return Object{Region: InGlobals, Index: pointer.Index()}
	}
	return Object{}
}

// FrameObjects gives the registers that hold the addresses of a function's variables.
func FrameObjects(f *isa.Func) map[isa.Reg]Object {
	frame := map[isa.Reg]Object{}
	for i, local := range f.Locals {
		if local.InMemory && local.Name != "" {
			frame[local.Reg] = Object{InFrame, i, f}
		}
	}
	return frame
}

type escapeScan struct {
	*Escapes
	program *isa.Program
	fn      *isa.Func
	frame   map[isa.Reg]Object
	held    map[isa.Reg]Object         // before the present instruction, where that differs from frame
	entries map[int]map[isa.Reg]Object // the same, at each target of a jump
}

func (s *escapeScan) run(index int) {
	targets := JumpTargets(s.fn)
	for pc := range s.fn.Code {
		if targets[pc] {
			s.carry(pc, false)
			s.held = map[isa.Reg]Object{}
			maps.Copy(s.held, s.entries[pc])
		}
		in := &s.fn.Code[pc]
		s.noteUses(in)
		switch {
		case in.Op >= isa.Store && in.Op <= isa.CompareSwap:
			s.Writes[Point{index, pc}] = s.objectIn(in.A)
		case in.Jumps():
			s.carry(int(in.Imm), int(in.Imm) <= pc)
		}
		if in.Writes() {
			s.held[in.Dst] = s.result(in)
		}
	}
}

func (s *escapeScan) objectIn(r isa.Reg) Object {
	if object, known := s.held[r]; known {
		return object
	}
	return s.frame[r]
}

func (s *escapeScan) noteUses(in *isa.Instr) {
	data := in.Operands(nil)
	if in.Op == isa.Copy || in.Op == isa.Offset || in.Op >= isa.Load && in.Op <= isa.CompareSwap {
		data = data[1:]
	}
	for _, r := range append(data, in.Args...) {
		s.Escaped[s.objectIn(r)] = true
	}
	for _, r := range in.Args {
		s.Passes[in] = append(s.Passes[in], s.objectIn(r))
	}
}

func (s *escapeScan) result(in *isa.Instr) Object {
	switch in.Op {
	case isa.Const:
		return GlobalOf(s.program, isa.Pointer(in.Imm))
	case isa.ThreadLocal:
		return Object{Region: InThread, Index: int(in.Imm)}
	case isa.Alloca:
		return s.frame[in.Dst]
	case isa.Copy, isa.Offset:
		return s.objectIn(in.A)
	default:
		return Object{}
	}
}

// carry takes the live addresses to the target of a jump. One escapes if it meets another in the same register, or
// if it is new to code that has been scanned already.
func (s *escapeScan) carry(target int, scanned bool) {
	if s.entries[target] == nil {
		s.entries[target] = map[isa.Reg]Object{}
	}
	for _, r := range s.fn.Live(target) {
		object := s.objectIn(r)
		if object == s.frame[r] || object.Region == Unknown {
			continue
		}
		s.Carried[object] = true
		if there, met := s.entries[target][r]; !met && !scanned {
			s.entries[target][r] = object
		} else if there != object {
			s.Escaped[object] = true
		}
	}
}
