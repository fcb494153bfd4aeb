package sys

import (
	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/hw"
	"molinete/internal/isa"
)

// SyncKind is a kind of object that threads wait on.
type SyncKind string

// The kinds of synchronisation object.
const (
	Mutex         SyncKind = "mutex"
	SpinLock      SyncKind = "spinlock"
	Semaphore     SyncKind = "semaphore"
	Condition     SyncKind = "condition"
	ReadWriteLock SyncKind = "rwlock"
	Barrier       SyncKind = "barrier"
	Monitor       SyncKind = "monitor"
	Mailbox       SyncKind = "mailbox"
	Queue         SyncKind = "queue"
	Register      SyncKind = "register"
)

var syncKinds = map[string]SyncKind{
	"pthread_mutex_t":    Mutex,
	"pthread_spinlock_t": SpinLock,
	"sem_t":              Semaphore,
	"pthread_cond_t":     Condition,
	"pthread_rwlock_t":   ReadWriteLock,
	"pthread_barrier_t":  Barrier,
	"mtx_t":              Mutex,
	"cnd_t":              Condition,
	"mol_monitor_t":      Monitor,
	"mol_cond_t":         Condition,
	"mol_mailbox_t":      Mailbox,
	"mol_queue_t":        Queue,
	"mol_register_t":     Register,
}

// Sync is how a lock, semaphore or condition stands.
type Sync struct {
	Kind    SyncKind
	Value   int   // a semaphore's units; for a lock, 1 while it is held; an rwlock's readers, or -1; a barrier's count
	Holders []int // a lock's owner; for a semaphore that is used as a lock, the threads that have taken it
	Waiters []int // the longest waiter first

	Items []int  // in a mailbox or a queue, oldest first; for a register, the value being written, if there is one
	Limit int    // a mailbox's capacity, or how many values a register has
	Rule  string // a monitor's "mesa" or "hoare"; a register's "safe", "regular" or "atomic"
}

// KindOf says which kind of synchronisation object a type is, if any.
func KindOf(t *isa.Type) (SyncKind, bool) {
	if t == nil || t.Kind != isa.KindOpaque {
		return "", false
	}
	kind, ok := syncKinds[t.Name]
	return kind, ok
}

// Inspect describes the object at an address, if its type makes it a synchronisation object.
func Inspect(m *engine.Machine, t *isa.Type, a hw.Addr) (Sync, bool) {
	kind, ok := KindOf(t)
	if !ok {
		return Sync{}, false
	}
	sync := Sync{Kind: kind, Holders: m.Holders(a), Waiters: m.Waiters(a)}
	if kind != Condition {
		sync.Value = int(int32(m.Peek(hw.At(int(a.Space), a.Pointer, isa.I32.Size()))))
	}
	sync.addContents(func(f field) int {
		return int(int32(m.Peek(hw.At(int(a.Space), a.Pointer.Plus(int64(f)), isa.I32.Size()))))
	})
	return sync, true
}

var (
	monitorRules  = map[int]string{ruleMesa: "mesa", ruleHoare: "hoare"}
	registerRules = map[strength]string{safe: "safe", regular: "regular", atomic: "atomic"}
)

func (s *Sync) addContents(peek func(field) int) {
	switch s.Kind {
	case Monitor:
		s.Rule = monitorRules[peek(monitorRule)]
	case Mailbox, Queue:
		s.Limit = peek(boxCapacity)
		for i := range min(s.Value, MaxItems) {
			s.Items = append(s.Items, peek(itemAt(i)))
		}
	case Register:
		s.Rule, s.Limit = registerRules[strength(peek(registerStrength))], peek(registerRange)
		if writing := peek(registerWriting); writing > 0 {
			s.Items = []int{writing - 1}
		}
	default:
	}
}

// ThreadOf gives the thread that a pthread_t names, if it names one.
func ThreadOf(m *engine.Machine, handle uint64) (id int, ok bool) { return abi.ThreadOf(m, handle) }
