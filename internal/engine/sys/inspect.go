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
}

// Sync is how a lock, semaphore or condition stands.
type Sync struct {
	Kind    SyncKind
	Value   int   // a semaphore's units; for a lock, 1 while it is held; an rwlock's readers, or -1; a barrier's count
	Holders []int // a lock's owner; for a semaphore that is used as a lock, the threads that have taken it
	Waiters []int // the longest waiter first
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
	return sync, true
}

// ThreadOf gives the thread that a pthread_t names, if it names one.
func ThreadOf(m *engine.Machine, handle uint64) (id int, ok bool) { return abi.ThreadOf(m, handle) }
