package optimise

import (
	"cmp"
	"slices"

	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
)

// loop is the instructions from the target of a backward jump to that jump.
type loop struct{ head, last int }

func (l loop) contains(pc int) bool { return l.head <= pc && pc <= l.last }

// loops lists the outer before the inner, with for each instruction the span of the jumps that lead to it.
func (f *function) loops() (loops []loop, sources []loop) {
	sources = make([]loop, len(f.Code))
	for pc := range sources {
		sources[pc] = loop{pc, pc}
	}
	for pc := range f.Code {
		if in := &f.Code[pc]; in.Jumps() {
			from := &sources[in.Imm]
			from.head, from.last = min(from.head, pc), max(from.last, pc)
			if int(in.Imm) <= pc {
				loops = append(loops, loop{int(in.Imm), pc})
			}
		}
	}
	slices.SortFunc(loops, func(a, b loop) int { return cmp.Or(a.head-b.head, b.last-a.last) })
	return loops, sources
}

// rewriteLoops relies on a rewrite neither adding a backward jump nor changing their order.
func (f *function) rewriteLoops() {
	loops, sources := f.loops()
	targets := analysis.JumpTargets(f.Func)
	for i := 0; i < len(loops) && f.spend(loops[i].last-loops[i].head); i++ {
		l := loops[i]
		sideDoor := slices.ContainsFunc(sources[l.head+1:l.last+1], func(from loop) bool {
			return !l.contains(from.head) || !l.contains(from.last)
		})
		if sideDoor {
			continue
		}
		if kept := f.choose(f.survey(l, targets)); len(kept) > 0 {
			f.keepInRegisters(l, kept)
			loops, sources = f.loops()
			targets = analysis.JumpTargets(f.Func)
		}
	}
}

// use is everything that a loop does to one location.
type use struct {
	location
	accesses      []int
	loads, stores bool
	pinned        bool // an access must stay as it is
	kept          bool // it is to be in a register
	deferred      bool // and its stores are to wait for the end of the loop
}

// survey lists the uses of a loop, with those of the functions that it calls. It gives none if there is a barrier.
func (f *function) survey(l loop, targets []bool) (uses []*use) {
	t, numbers := f.track(), map[location]int{}
	t.changed = map[isa.Reg]bool{}
	for pc := l.head; pc <= l.last; pc++ {
		if in := &f.Code[pc]; f.effects(in).barrier {
			return nil
		} else if in.Writes() {
			t.changed[in.Dst] = true
		}
	}
	for pc := l.head; pc <= l.last; pc++ {
		if targets[pc] {
			t.forget()
		}
		in := &f.Code[pc]
		for x, writes := range f.effects(in).touches {
			somewhere := t.fresh()
			somewhere.object = x
			uses = append(uses, &use{location: location{value: somewhere}, stores: writes, pinned: true})
		}
		if !isAccess(in) {
			t.step(in)
			continue
		}
		at := t.location(in)
		if numbers[at] == 0 {
			uses = append(uses, &use{location: at})
			numbers[at] = len(uses)
		}
		uses[numbers[at]-1].add(pc, in, f.settled[pc])
		if in.Op == isa.Load {
			loaded := t.number(operation{isa.Load, in.Type, 0, at.value, value{}})
			loaded.needs = numbers[at]
			t.values[in.Dst] = loaded
		}
	}
	return uses
}

func (u *use) add(pc int, in *isa.Instr, settled bool) {
	u.accesses = append(u.accesses, pc)
	u.loads, u.stores = u.loads || in.Op == isa.Load, u.stores || in.Op == isa.Store
	u.pinned = u.pinned || settled || in.Flags&isa.Volatile != 0
}

// choose picks the locations that can live in registers.
func (f *function) choose(uses []*use) (kept []*use) {
	if !f.spend(len(uses) * len(uses)) {
		return nil
	}
	for _, u := range uses {
		invariant := !u.varies && (u.needs == 0 || uses[u.needs-1].kept && !uses[u.needs-1].stores)
		disturbs := func(other *use) bool {
			return other != u && (u.stores || other.stores) && f.mayOverlap(u.location, other.location)
		}
		if u.pinned || !invariant || !f.shared(u.object) || slices.ContainsFunc(uses, disturbs) {
			continue
		}
		u.deferred = u.stores && !slices.ContainsFunc(uses, func(other *use) bool {
			return other != u && other.stores && mayBeOutcome(other.object) && mayBeOutcome(u.object)
		})
		if u.kept = u.loads || u.deferred; u.kept {
			kept = append(kept, u)
		}
	}
	return kept
}
