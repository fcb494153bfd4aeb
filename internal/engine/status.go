package engine

import (
	"cmp"
	"slices"

	"molinete/internal/hw"
	"molinete/internal/isa"
)

// Intent is an access to shared memory that a thread is about to make, or a store that it has buffered.
type Intent struct {
	Addr   hw.Addr
	Write  bool
	Atomic bool
	Stale  bool // the thread holds stale values for the address
}

// Races reports whether two threads' intents are a data race.
func (a Intent) Races(b Intent) bool {
	return (a.Write || b.Write) && (!a.Atomic || !b.Atomic) && a.Addr.Overlaps(b.Addr)
}

// intents gives a thread's next access to shared memory, whose Addr is zero if there is none, and any further ones
// that a library call makes in the same step.
func (m *Machine) intents(t *Thread) (first Intent, further []Intent) {
	switch in, regs := t.next(); {
	case t.paused || m.interrupted(t):
	case in.Op >= isa.Load && in.Op <= isa.CompareSwap:
		first.Addr = hw.At(t.space, isa.Pointer(regs[in.A]), in.Type.Size())
		first.Write, first.Atomic = in.Op != isa.Load, in.Order != isa.Plain || in.Op > isa.Store
	case in.Op == isa.Sys && m.builtins[in.Imm].Access != nil:
		p, size, write := m.builtins[in.Imm].Access(m.anywhere(t, asking))
		first = Intent{Addr: hw.At(t.space, p, size), Write: write, Atomic: true}
	case in.Op == isa.Sys && m.builtins[in.Imm].DryRun != nil:
		if all := m.plainIntents(t); len(all) > 0 {
			first, further = all[0], all[1:]
		}
	}
	if first.Addr.Size == 0 || !m.exists(first.Addr) {
		return Intent{}, nil
	}
	first.Stale = m.holdsStale(t, first.Addr)
	for i := range further {
		further[i].Stale = m.holdsStale(t, further[i].Addr)
	}
	return first, further
}

// Status is how a thread stands, in the terms that the properties of a program are stated in.
type Status struct {
	Alive   bool
	Blocked bool // on Wait; a sleep counts
	Wait    Wait
	// Able is whether fairness makes the thread move if it stays so. A thread that lacks only a core is able, if
	// the scheduler may give it one; so is one that is Resting.
	Able    bool
	Resting bool // it is at noncritical, and may stay there for ever
	Trying  bool
	Role    Role     // of its next step
	Intent  Intent   // its Addr is zero unless the thread is at an access to shared memory
	Further []Intent // the other accesses of a library call
}

// Intents lists all the accesses to shared memory that the thread's next step makes.
func (s *Status) Intents() []Intent {
	if s.Intent.Addr.Size == 0 {
		return nil
	}
	return append([]Intent{s.Intent}, s.Further...)
}

// Status describes one thread.
func (m *Machine) Status(id int) Status {
	t := m.Thread(id)
	if t.life != Alive {
		return Status{}
	}
	s := Status{Alive: true, Role: m.roleOf(t)}
	if wait, blocked := m.waitOf(t); blocked {
		s.Wait, s.Blocked, s.Able = wait, true, wait.Timed
	} else {
		s.Able = m.owedACore(t)
	}
	s.Resting = s.Role == RoleRest
	s.Trying = t.Trying && !s.Resting
	s.Intent, s.Further = m.intents(t)
	return s
}

// SeenToWait gives what a thread is blocked on, unless it still has a Reach move to make or stores to drain first.
// It is how a page should show the thread.
func (m *Machine) SeenToWait(id int) (Wait, bool) {
	t := m.Thread(id)
	if t.life != Alive {
		return Wait{}, false
	}
	wait, blocked := m.waitOf(t)
	return wait, blocked && !m.mayReach(t, wait) && !m.WaitsForBuffer(t)
}

// Waiters lists the threads that are seen to wait on the object at a, the longest waiter first.
func (m *Machine) Waiters(a hw.Addr) []int {
	a.Size = 0
	var waiters []int
	for id := range m.Threads() {
		if wait, blocked := m.SeenToWait(id); blocked && wait.Addr == a {
			waiters = append(waiters, id)
		}
	}
	slices.SortStableFunc(waiters, func(x, y int) int { return cmp.Compare(m.threads[x].reached, m.threads[y].reached) })
	return waiters
}

// Awaited lists the threads that a wait is known to be for: the holders of its lock, or the thread to join.
func (m *Machine) Awaited(wait Wait) []int {
	if wait.Kind == OnJoin || wait.OnThread {
		return []int{wait.Thread}
	}
	return m.Holders(wait.Addr)
}

// AllCoresMasked reports whether every core has a thread that keeps interrupts off.
func (m *Machine) AllCoresMasked() bool {
	return m.config.Cores > 0 && m.fillCores(m.those(isPinned), func(t *Thread) bool { return t.Masked })
}

// Request is what a thread is about to do.
type Request struct {
	Op    isa.Op // Nop while it is paused
	Call  string // the name of the built-in, for Sys
	Code  string // source text
	Place Place  // for an access
	Value Value  // for a store
}

// Request describes the next step of a live thread.
func (m *Machine) Request(id int) Request {
	t := m.Thread(id)
	in, regs := t.next()
	request := Request{Op: in.Op, Code: t.info().Text}
	if intent, _ := m.intents(t); t.paused {
		request.Op = isa.Nop
	} else if intent.Addr.Size > 0 {
		request.Place = m.PlaceFor(t, intent.Addr)
	}
	if request.Op == isa.Sys {
		request.Call = m.program.Externals[in.Imm]
	}
	if request.Op == isa.Store {
		request.Value = m.ValueOf(t.space, in.Type, regs[in.B])
	}
	return request
}

// BlockedOn reports whether a thread waits on the object at a.
func (m *Machine) BlockedOn(id int, a hw.Addr) bool {
	m.result.Effects |= SawWaiter
	t := m.Thread(id)
	if t.life != Alive {
		return false
	}
	wait, blocked := m.waitOf(t)
	return blocked && wait.Addr == a
}
