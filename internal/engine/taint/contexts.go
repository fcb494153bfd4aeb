package taint

// Context sensitivity, by cloning. A function is analysed once for each chain of calls that leads to it, so a wrapper of
// rand that feeds a sleep here and a branch there is judged apart at each, and so is each block from a wrapper of
// malloc. A function also has a root context. That serves where a thread or a handler starts in it, and for the calls
// that are recursive, too deep or too many to be cloned.

import (
	"molinete/internal/engine"
	"molinete/internal/isa"
)

const (
	deepestClone = 8
	mostCloned   = 40_000 // instructions
)

type context struct {
	fn       *isa.Func
	caller   site // zero for a root
	children map[callKey]*context

	entries map[int][]tags // the registers at its start and at each target of a jump
	gives   tags           // what it returns
	notes   map[int]*note  // by instruction
	facts   map[int]*facts
}

type callKey struct{ pc, callee int }

// site is an instruction in a context.
type site struct {
	context *context
	pc      int
}

func (at site) instr() *isa.Instr { return &at.context.fn.Code[at.pc] }

func (at site) facts() *facts {
	if f := at.context.facts[at.pc]; f != nil {
		return f
	}
	return noFacts
}

func (a *solver) newContext(index int, caller site) *context {
	fn := a.program.Funcs[index]
	c := &context{
		fn: fn, caller: caller, children: map[callKey]*context{}, notes: map[int]*note{}, facts: map[int]*facts{},
		entries: map[int][]tags{0: make([]tags, fn.Regs)},
	}
	a.contexts, a.grew = append(a.contexts, c), true
	return c
}

func (a *solver) root(index int) *context {
	if a.roots[index] == nil {
		a.roots[index] = a.newContext(index, site{})
	}
	return a.roots[index]
}

// callee gives the context that a call leads to.
func (a *solver) callee(at site, index int) *context {
	key, fn := callKey{at.pc, index}, a.program.Funcs[index]
	if known := at.context.children[key]; known != nil {
		return known
	}
	clones, depth := len(fn.Code) <= a.cloneBudget, 0
	for c := at.context; c != nil; c, depth = c.caller.context, depth+1 {
		clones = clones && c.fn != fn && depth < deepestClone
	}
	if clones {
		a.cloneBudget -= len(fn.Code)
		at.context.children[key] = a.newContext(index, at)
	} else {
		at.context.children[key] = a.root(index)
	}
	return at.context.children[key]
}

// locate follows a thread's frames to the site that it is at. Inside a call that the analysis did not enter, such as
// memcpy, that is the call.
func locate(roots []*context, t *engine.Thread) (at site) {
	interrupted := true
	for depth := range t.Depth() {
		f := t.Frame(depth)
		next := roots[f.Index]
		if !interrupted && at.context != nil {
			if child := at.context.children[callKey{at.pc, f.Index}]; child != nil {
				next = child
			} else if at.instr().Op == isa.Call {
				next, f.PC = at.context, at.pc
			}
		}
		at, interrupted = site{next, f.PC}, f.Interrupted
	}
	return at
}
