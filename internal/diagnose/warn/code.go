package warn

// What a thread can still do, from its code alone. Every doubt counts as "it can".

import (
	"slices"

	"molinete/internal/check"
	"molinete/internal/engine"
	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
)

type code struct {
	*isa.Program
	start   *engine.Machine
	escapes *analysis.Escapes // once it is needed
	// pointed is the functions that a pointer may lead to, and handlers those of them that are not plainly started as
	// threads, and so might run at any time.
	pointed, handlers []int
	futures           map[analysis.Point]*future
}

// future is all that can be reached from one instruction, up to its function's return.
type future struct {
	calls, writes []analysis.Point
	returns       bool
}

func newCode(report *check.Report) *code {
	c := &code{Program: report.Program, start: report.Start, pointed: analysis.AddressTaken(report.Program), futures: map[analysis.Point]*future{}}
	c.handlers = slices.Clone(c.pointed)
	for _, fn := range c.Funcs {
		for pc := range fn.Code {
			if entry, known := c.entryAt(fn, pc); known {
				c.handlers = slices.DeleteFunc(c.handlers, func(index int) bool { return index == entry })
			}
		}
	}
	return c
}

// entryAt gives the function that an instruction starts a thread in.
func (c *code) entryAt(fn *isa.Func, pc int) (index int, known bool) {
	const entryArgument = 2
	if in := &fn.Code[pc]; c.TraitsOf(in)&isa.StartsThread != 0 && len(in.Args) > entryArgument {
		return c.FuncAt(isa.Pointer(analysis.ConstantAt(fn, pc, in.Args[entryArgument]).Value))
	}
	return 0, false
}

func (c *code) instr(p analysis.Point) *isa.Instr { return &c.Funcs[p.Func].Code[p.PC] }

func (c *code) escaping() *analysis.Escapes {
	if c.escapes == nil {
		c.escapes = analysis.FindEscapes(c.Program)
	}
	return c.escapes
}

func (c *code) next(p analysis.Point) (next []analysis.Point) {
	fn, in := c.Funcs[p.Func], c.instr(p)
	if builtin := c.start.BuiltinAt(in); builtin != nil && builtin.Exits&(engine.EndsThread|engine.EndsProcess) != 0 {
		return nil
	}
	for _, pc := range analysis.Successors(fn, p.PC) {
		next = append(next, analysis.Point{Func: p.Func, PC: pc})
	}
	var entered []int
	switch entry, known := c.entryAt(fn, p.PC); {
	case known:
		entered = []int{entry}
	case in.Op == isa.Call:
		entered = []int{int(in.Imm)}
	case in.Op == isa.CallPtr || c.TraitsOf(in)&isa.StartsThread != 0:
		entered = c.pointed
	}
	for _, index := range entered {
		next = append(next, analysis.Point{Func: index})
	}
	return next
}

func (c *code) from(start analysis.Point) *future {
	if known := c.futures[start]; known != nil {
		return known
	}
	f := &future{}
	for p := range analysis.Reachable([]analysis.Point{start}, c.next) {
		switch in := c.instr(p); in.Op {
		case isa.Sys:
			f.calls = append(f.calls, p)
		case isa.Store, isa.Update, isa.CompareSwap:
			f.writes = append(f.writes, p)
		case isa.Return:
			f.returns = f.returns || p.Func == start.Func
		default:
		}
	}
	c.futures[start] = f
	return f
}

// prospects is the futures of one or more threads.
type prospects []*future

// of gives a thread's prospects, and whether it can return from all its calls.
func (c *code) of(t *engine.Thread) (all prospects, returns bool) {
	innermost := true
	for frame := range t.Frames() {
		at := analysis.Point{Func: frame.Index, PC: frame.PC}
		if !innermost && !frame.Interrupted {
			at.PC++
		}
		f := c.from(at)
		if innermost = false; !slices.Contains(all, f) {
			all = append(all, f)
		}
		if !f.returns {
			return all, false
		}
	}
	return all, true
}

func (c *code) ofFunctions(indexes ...int) (all prospects) {
	for _, index := range indexes {
		all = append(all, c.from(analysis.Point{Func: index}))
	}
	return all
}

func (p prospects) calls(wanted func(analysis.Point) bool) bool {
	return slices.ContainsFunc(p, func(f *future) bool { return slices.ContainsFunc(f.calls, wanted) })
}

func (c *code) exiting(how engine.Exits) func(analysis.Point) bool {
	return func(p analysis.Point) bool { return c.start.BuiltinAt(c.instr(p)).Exits&how != 0 }
}

// mayPass reports whether an argument of a call may point to an object.
func (c *code) mayPass(p analysis.Point, argument int, object isa.Pointer) bool {
	in := c.instr(p)
	if argument >= len(in.Args) {
		return false
	}
	if constant := analysis.ConstantAt(c.Funcs[p.Func], p.PC, in.Args[argument]); constant.Known {
		return isa.Pointer(constant.Value) == object
	}
	passed := c.escaping().Passes[in][argument]
	if passed.Region == analysis.InGlobals {
		return passed == analysis.GlobalOf(c.Program, object)
	}
	return passed.Region == analysis.Unknown || object.Arena() != isa.ArenaGlobals
}

// mayWrite reports whether some of the prospects may write to the memory at a pointer.
func (c *code) mayWrite(p prospects, pointer isa.Pointer) bool {
	global, escapes := analysis.GlobalOf(c.Program, pointer), c.escaping()
	if global.Region == analysis.Unknown || escapes.Escaped[global] {
		return true
	}
	return slices.ContainsFunc(p, func(f *future) bool {
		return slices.ContainsFunc(f.writes, func(at analysis.Point) bool { return escapes.Writes[at] == global })
	})
}
