package history

// Who holds what. A semaphore counts as a lock if the threads that take it are the ones that give it back, which only
// several runs together can show.

import (
	"slices"
	"strings"

	"molinete/internal/engine"
	"molinete/internal/hw"
)

// Hold is one stay of a thread inside a lock.
type Hold struct {
	Acquire *Op
	Release *Op  // nil if the run ends with it held
	Shared  bool // others may hold it too: a read lock, or a semaphore that starts above 1 or is held for a group
}

// Addr identifies the lock.
func (h *Hold) Addr() hw.Addr { return h.Acquire.Addr() }

// Holding gives the op's hold of a lock, or nil.
func (o *Op) Holding(lock hw.Addr) *Hold {
	for _, h := range o.Held {
		if h.Addr() == lock {
			return h
		}
	}
	return nil
}

// Takes reports whether the op got a lock or a unit of a semaphore.
func (o *Op) Takes() bool {
	return o.Kind == engine.EventAcquire || o.Kind == engine.EventTake || o.Kind == engine.EventResume && o.Builtin == "sem_wait"
}

// Gives reports whether the op freed a lock or posted a semaphore.
func (o *Op) Gives() bool { return o.Kind == engine.EventRelease || o.Kind == engine.EventPost }

// Semaphore is how some runs use a semaphore.
type Semaphore struct {
	Init *Op // nil if no call that is known set it up
	// Returned counts the posts by a thread that had taken it, and Passed the others.
	Returned, Passed int
}

// Initial is the value that it starts with, or 1 if that is not known.
func (s *Semaphore) Initial() int {
	if s.Init == nil {
		return 1
	}
	return s.Init.Value.Int()
}

// IsLock reports whether it is used as a lock.
func (s *Semaphore) IsLock() bool {
	return s.Initial() > 0 && (s.Returned > s.Passed || s.Passed == 0 && s.Initial() == 1)
}

// Semaphores is the semaphores of a program.
type Semaphores map[hw.Addr]*Semaphore

// Survey adds what a run shows.
func (all Semaphores) Survey(r *Run) {
	type taker struct {
		thread int
		addr   hw.Addr
	}
	taken := map[taker]int{}
	for _, op := range r.Ops {
		initialises := op.Kind == engine.EventCall && (op.Builtin == "sem_init" || op.Builtin == "sem_open") && op.Addr() != hw.Addr{}
		if !initialises && op.Kind != engine.EventPost && (!op.Takes() || op.Kind == engine.EventAcquire) {
			continue
		}
		if all[op.Addr()] == nil {
			all[op.Addr()] = &Semaphore{}
		}
		switch s, who := all[op.Addr()], (taker{op.Thread, op.Addr()}); {
		case initialises:
			s.Init = op
		case op.Takes():
			taken[who]++
		case taken[who] > 0:
			taken[who]--
			s.Returned++
		default:
			s.Passed++
		}
	}
}

// Annotate works out what was held at each op of a run, and gives what each thread holds at its end.
func (all Semaphores) Annotate(r *Run) map[int][]*Hold {
	held := map[int][]*Hold{}
	for _, op := range r.Ops {
		op.Held = held[op.Thread]
		s := all[op.Addr()]
		switch {
		case s != nil && !s.IsLock():
		case op.Takes():
			shared := s != nil && (s.Initial() > 1 || s.Passed > 0) || strings.Contains(op.Builtin, "rdlock")
			held[op.Thread] = append(slices.Clip(op.Held), &Hold{Acquire: op, Shared: shared})
		case op.Gives() && !release(held, op.Thread, op):
			for id := range r.End.Threads() {
				if release(held, id, op) {
					break
				}
			}
		}
	}
	return held
}

func release(held map[int][]*Hold, thread int, op *Op) bool {
	at := slices.IndexFunc(held[thread], func(h *Hold) bool { return h.Addr() == op.Addr() })
	if at >= 0 {
		held[thread][at].Release = op
		held[thread] = slices.Concat(held[thread][:at], held[thread][at+1:])
	}
	return at >= 0
}

// Values gives what each semaphore holds at the end of a run.
func (all Semaphores) Values(r *Run) map[hw.Addr]int {
	values := map[hw.Addr]int{}
	for addr, s := range all {
		values[addr] = s.Initial()
	}
	for _, op := range r.Ops {
		if all[op.Addr()] != nil && (op.Kind == engine.EventPost || op.Kind == engine.EventTake) {
			values[op.Addr()] = op.Value.Int()
		}
	}
	return values
}

// Waiting lists what each live thread stands at when the run ends. A blocked one has the kind EventBlock.
func (r *Run) Waiting(held map[int][]*Hold) (ops []*Op) {
	m := r.End
	for id := range m.Threads() {
		status := m.Status(id)
		if !status.Alive || m.Ending() != nil {
			continue
		}
		op := r.next(id)
		request := m.Request(id)
		op.Held, op.Code, op.Place = held[id], request.Code, request.Place
		if status.Blocked && status.Wait.Kind != engine.OnTime {
			op.Kind, op.Wait, op.Other = engine.EventBlock, status.Wait.Kind, status.Wait.Thread
			if status.Wait.Addr.Pointer != 0 {
				op.Place = m.PlaceFor(m.Thread(id), status.Wait.Addr)
			}
		}
		ops = append(ops, op)
	}
	return ops
}
