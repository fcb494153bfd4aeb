package lower

// The steps that enter and leave places. Each says which sites its frame is inside from then on, so one kind of step
// serves for a boundary, for a return or a jump out, and for a jump to a label inside.

import (
	"slices"

	"molinete/internal/isa"
	"molinete/internal/lang/c/tree"
)

// sites follows which sites the code that is being emitted is in.
type sites struct {
	inside  []*tree.Site // in the order of entering
	changes []siteChange
	exits   []siteExit
}

// siteChange says that the code from pc on is in a set of sites.
type siteChange struct {
	pc  int
	set uint64
}

// siteExit is a crossing before a jump. It is completed once the label has been placed.
type siteExit struct{ pc, label int }

func (s *sites) set() (set uint64) {
	for _, site := range s.inside {
		set |= 1 << site.Index
	}
	return set
}

func (s *sites) setAt(pc int) (set uint64) {
	for _, change := range s.changes {
		if change.pc <= pc {
			set = change.set
		}
	}
	return set
}

// cross emits the step after which the frame is inside a set of sites.
func (b *builder) cross(set uint64, entering ...*tree.Site) {
	temps, call := b.nextReg, isa.CrossCall
	args := []isa.Reg{b.constant(set)}
	for _, site := range entering {
		args = append(args, b.constant(uint64(site.Index)))
		for _, v := range site.Kept {
			if args = append(args, b.place(&tree.Expr{Op: tree.Variable, Type: v.Type, Symbol: v, At: v.At}).reg); isInMemory(v) {
				call = isa.CrossReadingCall
			}
		}
	}
	b.emit(isa.Instr{Op: isa.Sys, Dst: isa.NoReg, Imm: int64(b.external(call)), Args: args}, "")
	b.nextReg = temps
}

// boundaries emits a step for each of some marks that stand together. Where some end and then some begin, one does all.
func (b *builder) boundaries(marks []tree.Boundary) {
	marks = slices.DeleteFunc(slices.Clone(marks), func(m tree.Boundary) bool { return m.Site == nil || m.Site.Place == nil })
	for len(marks) > 0 {
		together := 1
		if firstBegin := slices.IndexFunc(marks, func(m tree.Boundary) bool { return m.Begins }); firstBegin > 0 {
			for together = firstBegin; together < len(marks) && marks[together].Begins; {
				together++
			}
		}
		var entering []*tree.Site
		for _, m := range marks[:together] {
			if m.Begins {
				b.moveTo(m.Site.From)
				entering = append(entering, m.Site)
			} else {
				b.moveTo(m.Site.To)
				b.sites.inside = slices.DeleteFunc(b.sites.inside, func(s *tree.Site) bool { return s == m.Site })
			}
		}
		b.sites.inside, marks = append(b.sites.inside, entering...), marks[together:]
		b.cross(b.sites.set(), entering...)
		b.sites.changes = append(b.sites.changes, siteChange{len(b.code.Code), b.sites.set()})
	}
}

// leaveSites comes before a return.
func (b *builder) leaveSites() {
	if len(b.sites.inside) > 0 {
		b.cross(0)
	}
}

func (b *builder) regions() []*tree.Site {
	return slices.DeleteFunc(slices.Clone(b.sites.inside), func(s *tree.Site) bool { return s == b.symbol.Body.Site })
}

// leaveFor comes before a jump, which may leave regions.
func (b *builder) leaveFor(label int) {
	if len(b.regions()) > 0 {
		b.sites.exits = append(b.sites.exits, siteExit{len(b.code.Code), label})
		b.cross(b.sites.set())
	}
}

// arrive comes after a label, to which a goto or a switch may have jumped from outside a region.
func (b *builder) arrive() {
	regions := b.regions()
	if len(regions) == 0 {
		return
	}
	set, there := b.sites.set(), b.newLabel()
	b.jump(isa.JumpIf, b.produce(isa.Instr{Op: isa.Sys, Imm: int64(b.external(isa.IsInsideCall)), Args: []isa.Reg{b.constant(set)}}, ""), there)
	b.cross(set, regions...)
	b.mark(there)
}

// completeExits lets each crossing before a jump keep the sites that its label is in too. If that is all, it is no step.
func (b *builder) completeExits() {
	for _, exit := range b.sites.exits {
		set, call := &b.code.Code[exit.pc], &b.code.Code[exit.pc+1]
		if kept := uint64(set.Imm) & b.sites.setAt(b.labels[exit.label]); kept != uint64(set.Imm) {
			set.Imm = int64(kept)
		} else {
			*call = isa.Instr{Op: isa.Nop}
		}
	}
}
