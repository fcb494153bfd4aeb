package taint

import (
	"molinete/internal/engine"
	"molinete/internal/isa"
)

// A value that decides nothing is still chosen if it may end up in an outcome and has few enough values: up to
// these for a number, and for an array, which may hold every combination of them.
const (
	fewForNumber = 16
	fewForArray  = 3
)

func (a *solver) conclude() *flows {
	result := &flows{uses: map[*isa.Instr]uses{}, arbitrary: make([]bool, len(a.program.Globals)), idle: a.idle}
	if a.work >= mostWork {
		for _, fn := range a.program.Funcs {
			for pc := range fn.Code {
				result.uses[&fn.Code[pc]] = decides
			}
		}
		return result
	}
	for tag, from := range a.origins {
		f := a.usesOf(tag, from)
		result.uses[&from.fn.Code[from.pc]] = f
		for i := range result.arbitrary {
			result.arbitrary[i] = result.arbitrary[i] || f&decides == 0 && a.holds[1+i].has(tag)
		}
	}
	return result
}

func (a *solver) usesOf(tag int, from origin) (f uses) {
	if a.returned.has(tag) {
		f |= returned
	}
	if a.stored.has(tag) {
		f |= inMemory
	}
	few := 0
	for i, g := range a.program.Globals {
		if !a.holds[1+i].has(tag) {
			continue
		}
		f |= inGlobal
		if limit := fewFor(&g); limit > 0 && (few == 0 || limit < few) {
			few = limit
		}
	}
	if k := constantModulus(from.fn, from.pc); a.deciding.has(tag) || k > 0 && k <= few && !a.program.Frozen {
		f |= decides
	}
	return f
}

// fewFor is 0 for a global that is no part of an outcome.
func fewFor(g *isa.Global) int {
	switch {
	case !g.InOutcome():
		return 0
	case g.Type.Kind == isa.KindArray:
		return fewForArray
	default:
		return fewForNumber
	}
}

// MaxModulus is the largest k for which a search tries every value of rand() % k.
const MaxModulus = 128

// Matters reports whether the result of a random or clock built-in can change what the program does.
func Matters(c *engine.Call) bool { return usesOf(c)&decides != 0 || !c.Machine.MayAbstract() }

// FillingMatters reports whether random bytes that the call reads can change what the program does, or an outcome.
func FillingMatters(c *engine.Call) bool {
	if !c.Machine.MayAbstract() {
		return true
	}
	for site := range c.Callers() {
		return flowsOf(c.Machine).uses[&site.Func.Code[site.PC]]&(inMemory|decides|inGlobal) != inMemory
	}
	return true
}

// NoteIfKept notes a change if a value that a search takes for 0 may be stored where other threads see it, since
// that store would in truth change what was there.
func NoteIfKept(c *engine.Call) {
	if usesOf(c)&(decides|inGlobal) == inGlobal {
		c.Note(engine.Changed)
	}
}

func usesOf(c *engine.Call) uses {
	if !c.ResultMatters() {
		return 0
	}
	flows, total := flowsOf(c.Machine), uses(0)
	for site := range c.Callers() {
		here := flows.uses[&site.Func.Code[site.PC]]
		if total |= here; here&returned == 0 {
			break
		}
	}
	return total
}

func flowsOf(m *engine.Machine) *flows {
	return m.Analysis("taint", func(*isa.Program) any {
		a := newSolver(m)
		a.solve()
		return a.conclude()
	}).(*flows)
}

// IsArbitrary reports whether a global may hold a random or clock value which a search takes for 0.
func IsArbitrary(m *engine.Machine, global int) bool { return flowsOf(m).arbitrary[global] }

// Arbitrary names the globals that outcomes leave out for that reason.
func Arbitrary(m *engine.Machine) (names []string) {
	if !m.Abstracts() {
		return nil
	}
	for i, g := range engine.OutcomeGlobals(m.Program()) {
		if IsArbitrary(m, i) {
			names = append(names, g.Name)
		}
	}
	return names
}

// Stored reports whether the result of a random or clock built-in may come to be in memory.
func Stored(c *engine.Call) bool { return usesOf(c)&inMemory != 0 }
