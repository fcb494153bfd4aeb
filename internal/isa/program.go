package isa

import (
	"encoding/binary"
	"iter"
	"slices"
	"sync/atomic"
)

// Program is a whole compiled program. Call analysis.Prepare once it is built; after that it is read-only, and any number
// of machines may run it at once.
type Program struct {
	Files        []File
	Funcs        []*Func
	Entry        int // the function that thread 0 starts in; it is called with argc and argv
	Globals      []Global
	ThreadLocals []Global
	Externals    []string // the built-ins that Sys instructions call: only those that the program can reach
	Traits       []Traits // of each of them, if the front end was told
	Statements   []Statement
	Rules        []Rule
	Places       []Place // those that the rules name
	Sites        []Site
	Frozen       bool      // it is a variant for a search, in which counters stand still even if outcomes hold them
	Printing     bool      // it is a variant for a search, in which what is printed matters
	Rewrites     []Rewrite // what the optimiser did, in the order of the source
}

// Calls reports whether the program has a call to the named built-in.
func (p *Program) Calls(name string) bool { return slices.Contains(p.Externals, name) }

// File is one of the user's source files, as the compiler read it.
type File struct {
	Name string `json:"name"`
	Text string `json:"text"`
}

// Pos is a place in the user's source. Lines and columns count from 1; line 0 means no place.
type Pos struct {
	File   int `json:"file,omitempty"` // an index into Program.Files
	Line   int `json:"line"`
	Column int `json:"column,omitempty"`
}

// Statement is where a statement stands in its file's text, so that a tool can insert code beside it.
type Statement struct {
	Pos        Pos
	Start, End int  // byte offsets
	InBlock    bool // false for the lone body of an if or a loop, which needs braces to take a neighbour
}

// Global is an object that lasts as long as its process, or for a thread-local, its thread.
type Global struct {
	Name     string
	Type     *Type
	Init     []byte // the first bytes of its initial value; the rest are zero
	Address  uint64 // where gcc would put it on x86-64: in declaration order, with its alignment
	Pos      Pos
	ReadOnly bool // a literal or a const: reading it is not a step, and writing it is a fault
	Hidden   bool // made by the compiler or the library: never listed, and no part of an outcome
	Scoped   bool // a static inside a function: listed, but no part of an outcome
}

// Func is a function. Its code never runs off the end.
type Func struct {
	Name    string
	Pos     Pos
	EndLine int
	Library bool // not the user's code: its steps are put down to the line that called it
	Params  int
	Regs    int
	Code    []Instr
	Info    []Info // one for each instruction
	Locals  []Local

	liveAt func(pc int) []Reg
	live   []atomic.Pointer[[]Reg]
}

// Info ties an instruction to the source.
type Info struct {
	Pos       Pos
	Statement int // an index into Program.Statements, or -1
	// Text is source text to show: the lvalue of an access ("flag[other]"), the operator and right operand of a
	// Shown instruction ("+ 1"), or the whole of a call ("sem_wait(&forks[left])").
	Text string
}

// Local is a parameter, a local variable, or (with no name) an object that the compiler needs in a frame.
type Local struct {
	Name     string
	Type     *Type
	Reg      Reg  // holds the value, or with InMemory, the address that its Alloca gave
	InMemory bool // it is an array, a struct or a union, or its address is taken
	From, To int  // it is in scope at the instructions From <= pc < To
	Unset    bool // the user declared it with no initialiser
	Pos      Pos
}

// Kind is the broad shape of a Type.
type Kind uint8

// The kinds of type.
const (
	KindNumber  Kind = iota // an integer, enum or float; Scalar says which
	KindPointer             // Elem is what it points to, or nil for void and functions
	KindArray
	KindStruct // also a union, whose fields overlap
	KindOpaque // a type of the library, such as pthread_mutex_t, sem_t or pthread_t; Name says which
)

// Type describes data, to name and show it. The machine does not need it to run.
type Type struct {
	Kind   Kind
	Name   string // "int", "char", "struct node", "sem_t"; empty for arrays and pointers
	Size   int    // 0 for an array whose length is only known at run time
	Scalar Scalar
	Elem   *Type
	Len    int
	Fields []Field
}

// Field is a member of a struct or union.
type Field struct {
	Name      string
	Offset    int
	Type      *Type
	BitOffset int // for a bit-field, where it starts in the Type at Offset
	Bits      int // 0 unless it is a bit-field
}

// GlobalAt gives the global that a pointer points into.
func (p *Program) GlobalAt(pointer Pointer) (*Global, bool) {
	if !pointer.Valid() || pointer.Arena() != ArenaGlobals || pointer.Index() >= len(p.Globals) {
		return nil, false
	}
	return &p.Globals[pointer.Index()], true
}

// FuncAt gives the index of the function that a pointer points to.
func (p *Program) FuncAt(pointer Pointer) (index int, ok bool) {
	return pointer.Index(), pointer.Index() < len(p.Funcs) && pointer == FuncPointer(pointer.Index())
}

// Pointers visits all that looks like a pointer in the initial value, aligned or not, with its offset.
func (g *Global) Pointers() iter.Seq2[int, Pointer] {
	return func(yield func(int, Pointer) bool) {
		for at := 0; at+8 <= len(g.Init); at++ {
			if to := Pointer(binary.LittleEndian.Uint64(g.Init[at:])); to.Valid() && !yield(at, to) {
				return
			}
		}
	}
}

// InitialPointers lists the Pointers of every global and thread-local.
func (p *Program) InitialPointers() (pointers []Pointer) {
	for _, g := range slices.Concat(p.Globals, p.ThreadLocals) {
		for _, to := range g.Pointers() {
			pointers = append(pointers, to)
		}
	}
	return pointers
}

// InOutcome reports whether the global is part of an outcome: an integer, or an array of them, at file scope.
func (g *Global) InOutcome() bool {
	t := g.Type.Innermost()
	return !g.Hidden && !g.Scoped && t.Kind == KindNumber && !t.Scalar.IsFloat()
}

// Innermost is the type itself, or for an array of any rank the type of its items.
func (t *Type) Innermost() *Type {
	for t.Kind == KindArray {
		t = t.Elem
	}
	return t
}

// SetLiveness installs the result of liveness analysis. Live asks it about each instruction when first needed.
func (f *Func) SetLiveness(liveAt func(pc int) []Reg) {
	f.liveAt, f.live = liveAt, make([]atomic.Pointer[[]Reg], len(f.Code))
}

// Live lists, in rising order, the registers whose values matter just before instruction pc.
func (f *Func) Live(pc int) []Reg {
	if known := f.live[pc].Load(); known != nil {
		return *known
	}
	regs := f.liveAt(pc)
	f.live[pc].Store(&regs)
	return regs
}

// ResultMatters reports whether the value that instruction pc leaves in Dst is live after it.
func (f *Func) ResultMatters(pc int) bool {
	return f.Code[pc].Writes() && slices.Contains(f.Live(pc+1), f.Code[pc].Dst)
}
