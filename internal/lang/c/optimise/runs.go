package optimise

// Along straight code a load takes the value that was last loaded or stored, and a store is dropped when the next
// shared store overwrites it:
//
//	count++;        reg = count;
//	count++;        reg++; reg++;
//	                count = reg;

import (
	"slices"

	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
)

// maxChains is how many locations are remembered at once.
const maxChains = 32

// chain is the accesses to one location between which nothing else can have changed it.
type chain struct {
	location
	accesses []int
	held     value
	pending  int   // its last store while that could still be dropped, or else -1
	dropped  []int // the accesses that go
}

type run struct {
	*tracker
	chains []*chain
	patch  *patch
}

func (f *function) rewriteRuns() {
	r := &run{tracker: f.track(), patch: &patch{replace: map[int][]piece{}, loop: loop{-1, -1}}}
	targets := analysis.JumpTargets(f.Func)
	for pc := range f.Code {
		in := &f.Code[pc]
		called := f.effects(in)
		if targets[pc] || called.barrier {
			r.end(func(*chain) bool { return true })
		}
		if targets[pc] {
			r.forget()
		}
		if in.Jumps() || in.Op == isa.Return || len(called.touches) > 0 {
			r.commit(func(*chain) bool { return true })
		}
		for x, writes := range called.touches {
			r.end(func(c *chain) bool { return writes && f.mayBeOne(c.object, x) })
		}
		if isAccess(in) && !called.barrier {
			r.access(pc, in)
		} else {
			r.step(in)
		}
	}
	r.end(func(*chain) bool { return true })
	if len(r.patch.replace) > 0 {
		f.apply(r.patch)
	}
}

// commit keeps the last store of some chains for good.
func (r *run) commit(which func(*chain) bool) {
	for _, c := range r.chains {
		if which(c) {
			c.pending = -1
		}
	}
}

func (r *run) end(which func(*chain) bool) {
	r.chains = slices.DeleteFunc(r.chains, func(c *chain) bool {
		ends := which(c)
		if ends && len(c.dropped) > 0 {
			r.rewrite(c)
		}
		return ends
	})
}

func (r *run) access(pc int, in *isa.Instr) {
	at := r.location(in)
	free := in.Flags&isa.Volatile == 0 && !r.settled[pc] && r.shared(at.object)
	other := func(c *chain) bool { return c.location != at || !free }
	if in.Op == isa.Store {
		r.commit(other)
		r.end(func(c *chain) bool { return other(c) && r.mayOverlap(c.location, at) })
	} else {
		r.commit(func(c *chain) bool { return other(c) && r.mayOverlap(c.location, at) })
	}
	if free {
		r.extend(r.chainAt(at), pc, in)
	} else {
		r.step(in)
	}
}

func (r *run) chainAt(at location) *chain {
	if i := slices.IndexFunc(r.chains, func(c *chain) bool { return c.location == at }); i >= 0 {
		return r.chains[i]
	}
	if len(r.chains) == maxChains {
		oldest := r.chains[0]
		r.end(func(c *chain) bool { return c == oldest })
	}
	r.chains = append(r.chains, &chain{location: at, held: r.fresh(), pending: -1})
	return r.chains[len(r.chains)-1]
}

func (r *run) extend(c *chain, pc int, in *isa.Instr) {
	switch {
	case in.Op == isa.Store:
		if c.pending >= 0 {
			c.dropped = append(c.dropped, c.pending)
		}
		c.pending, c.held = pc, r.fresh()
	case len(c.accesses) > 0:
		c.dropped = append(c.dropped, pc)
		fallthrough
	default:
		r.values[in.Dst] = c.held
	}
	c.accesses = append(c.accesses, pc)
}

func (r *run) rewrite(c *chain) {
	slices.Sort(c.dropped)
	r.recordChain(c)
	reg := r.newReg()
	for _, pc := range c.accesses {
		old := r.piece(pc)
		_, dropped := slices.BinarySearch(c.dropped, pc)
		switch {
		case old.Op == isa.Store && dropped:
			r.patch.replace[pc] = []piece{r.beside(pc, hold(reg, &old.Instr))}
		case old.Op == isa.Store:
			r.patch.replace[pc] = []piece{r.beside(pc, hold(reg, &old.Instr)), old}
		case dropped:
			r.patch.replace[pc] = []piece{r.beside(pc, isa.Instr{Op: isa.Copy, Dst: old.Dst, A: reg})}
		default:
			r.patch.replace[pc] = []piece{old, r.beside(pc, isa.Instr{Op: isa.Copy, Dst: reg, A: old.Dst})}
		}
	}
}
