// Package taint is the value abstraction of a search, which [engine.Setup.NoAbstraction] switches off. It finds out
// what random numbers, times and counters can decide, so that states need not differ by values that decide nothing.
//
// It is a taint analysis on top of a points-to analysis that tells fields apart (memory.go) and calls apart
// (contexts.go). A value decides something if it can reach a branch, an address, a size, a divisor, or a built-in that
// acts on it. Any other value is abstract: a search fixes it, as a rule at 0.
//
// That is sound by non-interference. Two runs that differ only in abstract values take the same branches and use the
// same addresses, so they make the same moves. Where a value can still tell on a verdict, it is dealt with apart:
//
//   - Storing it may change memory, though the search sees 0 stored over 0. A move says which sources it made and
//     stored ([engine.Taint]), and a thread works if it keeps storing a source that keeps being made.
//   - It may set the length of a text (text.go), or pick between branches that only compute and print (branches.go).
//   - It may make a deadline invalid. A search then tries both ends of its range.
//   - It may end in an outcome, which then leaves that global out, unless it has few enough values to try them all.
//
// The analysis also makes a few assumptions that a search checks as it goes ([engine.Facts]). When one fails the value
// is reported as only sampled, so no property is said to hold.
package taint

import (
	"molinete/internal/engine"
	"molinete/internal/isa"
)

// Use is what becomes of the result of one call.
type Use uint8

// The uses.
const (
	Decides  Use = 1 << iota // it can change what the program does
	Replayed                 // it is stored or steers a branch, so a replay must give it the value that a search does
	InText                   // it makes characters of a text that is printed, and should make none of them zero
	InLimit                  // it makes the nanoseconds of a time limit, which are invalid from a second on
	inGlobal
	returned // only for format 1: it goes on at the caller
)

// Seed is what a generator's seed was computed from.
type Seed uint8

// The kinds of seed.
const (
	FixedSeed Seed = iota
	ClockSeed
	RandomSeed
)

// facts is the result of the analysis for one instruction in one context.
type facts struct {
	engine.Facts
	use    Use
	seed   Seed
	target int     // the argument that a built-in stores through
	limits []limit // on the texts that it reads
	growth int     // the most by which the text that it makes could be longer
}

// result is the result of the analysis. It is only read, so any number of machines share it.
type result struct {
	roots      []*context // by function; nil if the analysis gave up
	unfollowed map[*isa.Instr]int
	arbitrary  []bool // by global
}

func resultOf(m *engine.Machine) *result {
	return m.Analysis("taint", func(*isa.Program) any { return solve(m, nil).conclude() }).(*result)
}

var (
	noFacts      = &facts{}
	unknownFacts = &facts{use: Decides, seed: RandomSeed}
)

// factsAt is about the instruction that a thread is at.
func factsAt(m *engine.Machine, t *engine.Thread) *facts {
	roots := resultOf(m).roots
	if roots == nil {
		return unknownFacts
	}
	at := locate(roots, t)
	if at.context == nil {
		return unknownFacts
	}
	return at.facts()
}

// UseOf says what becomes of the result of a random or clock built-in.
func UseOf(c *engine.Call) Use {
	switch m := c.Machine; {
	case !m.MayAbstract():
		return Decides
	case !c.ResultMatters():
		return 0
	case m.ReplaysFormat1():
		return useInFormat1(c)
	default:
		return factsAt(m, c.Thread).use
	}
}

// Matters reports whether the result of a random or clock built-in can change what the program does.
func Matters(c *engine.Call) bool { return UseOf(c)&Decides != 0 }

// FillingMatters reports whether random bytes that the call reads can change what the program does, or an outcome.
func FillingMatters(c *engine.Call) bool {
	return !c.Machine.MayAbstract() || factsAt(c.Machine, c.Thread).use&^returned != Replayed
}

// SeedOf says where the seed that a call is given, or the state that it draws from, comes from.
func SeedOf(c *engine.Call) Seed { return factsAt(c.Machine, c.Thread).seed }

// Arbitrary names the globals that outcomes leave out, since they may hold an abstract value.
func Arbitrary(m *engine.Machine) (names []string) {
	for i, g := range engine.OutcomeGlobals(m.Program()) {
		if m.Abstracts() && resultOf(m).arbitrary[i] {
			names = append(names, g.Name)
		}
	}
	return names
}

// Abstraction is this package as the engine sees it.
var Abstraction engine.Abstraction = abstraction{}

type abstraction struct{}

func (abstraction) Arbitrary(m *engine.Machine, global int) bool {
	return resultOf(m).arbitrary[global]
}

func (abstraction) FactsAt(m *engine.Machine, t *engine.Thread) engine.Facts {
	return factsAt(m, t).Facts
}

func (abstraction) Called(c *engine.Call, result uint64) {
	f := factsAt(c.Machine, c.Thread)
	taint := engine.Taint{Made: f.Made}
	if stored := f.Stored | f.Replaced; stored != 0 {
		if _, shared, ok := c.Peek(c.Pointer(f.target), isa.U8); shared && ok {
			taint.Stored, taint.StoredAt = stored, ^uint64(0) // how much a call stores is not known
		}
	}
	c.NoteTaint(taint)
	if f.Assumes != "" && !f.textsFit(c, result) {
		c.NoteLabel(engine.Sampled, f.Assumes)
	}
}
