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

func (m *Machine) intent(t *Thread) (Intent, bool) {
	var intent Intent
	switch in, regs := t.next(); {
	case t.paused || m.interrupted(t):
		return intent, false
	case in.Op >= isa.Load && in.Op <= isa.CompareSwap:
		intent.Addr = hw.At(t.space, isa.Pointer(regs[in.A]), in.Type.Size())
		intent.Write, intent.Atomic = in.Op != isa.Load, in.Order != isa.Plain || in.Op > isa.Store
	case in.Op == isa.Sys && m.builtins[in.Imm].Access != nil:
		p, size, write := m.builtins[in.Imm].Access(m.prepare(t, asking))
		intent = Intent{Addr: hw.At(t.space, p, size), Write: write, Atomic: true}
	case in.Op == isa.Sys && m.builtins[in.Imm].DryRun != nil:
		c := m.prepare(t, asking)
		if c.builtin.DryRun(c); c.used.Addr.Size == 0 {
			return intent, false
		}
		intent = c.used
	default:
		return intent, false
	}
	intent.Stale = m.staleReads && slices.ContainsFunc(m.staleAt(t.id, intent.Addr).Stale, func(s hw.Stale) bool {
		return s.Addr.Overlaps(intent.Addr)
	})
	return intent, m.exists(intent.Addr)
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
	Role    Role   // of its next step
	Intent  Intent // its Addr is zero unless the thread is at an access to shared memory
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
	if intent, ok := m.intent(t); ok {
		s.Intent = intent
	}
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
	if intent, ok := m.intent(t); t.paused {
		request.Op = isa.Nop
	} else if ok {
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
