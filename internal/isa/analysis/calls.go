// Package analysis is the static analyses of a Program: its call graph, liveness, escape analysis, constant
// propagation and delay loops. The compiler, the engine and the grader all use these.
package analysis

import (
	"iter"
	"slices"

	"molinete/internal/isa"
)

// Point is an instruction's place in a program.
type Point struct{ Func, PC int }

// Reachable visits, depth first, each node of a graph that the roots lead to, themselves included.
func Reachable[T comparable](roots []T, next func(T) []T) iter.Seq[T] {
	return func(yield func(T) bool) {
		seen := map[T]bool{}
		for stack := slices.Clone(roots); len(stack) > 0; {
			node := stack[len(stack)-1]
			if stack = stack[:len(stack)-1]; seen[node] {
				continue
			}
			if seen[node] = true; !yield(node) {
				return
			}
			stack = append(stack, next(node)...)
		}
	}
}

// Callees lists the functions that some code calls by name.
func Callees(code []isa.Instr) (callees []int) {
	for i := range code {
		if code[i].Op == isa.Call {
			callees = append(callees, int(code[i].Imm))
		}
	}
	return callees
}

// Called visits some functions and all that they call by name, however deeply.
func Called(p *isa.Program, roots []int) iter.Seq[int] {
	return Reachable(roots, func(index int) []int { return Callees(p.Funcs[index].Code) })
}

// AddressTaken lists the functions that a pointer may lead to.
func AddressTaken(p *isa.Program) (taken []int) {
	pointers := p.InitialPointers()
	for _, f := range p.Funcs {
		for i := range f.Code {
			if f.Code[i].Op == isa.Const {
				pointers = append(pointers, isa.Pointer(f.Code[i].Imm))
			}
		}
	}
	for _, pointer := range pointers {
		if index, ok := p.FuncAt(pointer); ok {
			taken = append(taken, index)
		}
	}
	return taken
}

// Successors lists the instructions that may follow the one at pc.
func Successors(f *isa.Func, pc int) (next []int) {
	in := &f.Code[pc]
	if in.Jumps() {
		next = append(next, int(in.Imm))
	}
	if in.Op != isa.Jump && in.Op != isa.Return {
		next = append(next, pc+1)
	}
	return next
}

// JumpTargets marks the instructions that are jumped to.
func JumpTargets(f *isa.Func) []bool {
	targets := make([]bool, len(f.Code)+1)
	for i := range f.Code {
		if in := &f.Code[i]; in.Jumps() {
			targets[in.Imm] = true
		}
	}
	return targets
}
