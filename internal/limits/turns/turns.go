// Package turns keeps long work, such as a replay or a search, from crowding out a student's single step.
//
// It has two means. A replay or a run to the end works in slices, and each slice waits for a turn; there are half as
// many turns as cores, so a core is always left for steps. A search takes no turns, but calls [Scheduler.GiveWay].
package turns

import (
	"context"
	"runtime"
	"sync/atomic"
	"time"
)

// Slice is how long work may keep a turn.
const Slice = 5 * time.Millisecond

const (
	// quietTime is how long after the last short work the long stops giving way.
	quietTime = 250 * time.Millisecond
	// The server is crowded while short work keeps coming more often than crowdInterval.
	crowdInterval = time.Millisecond
	// crowdRest follows each turn of endless work while it is crowded.
	crowdRest = 4 * Slice
)

// Scheduler shares the cores of one server. It is safe for concurrent use. A nil one makes nobody wait and sets no
// limits, which suits a process that serves no steps.
type Scheduler struct {
	taken chan struct{}
	held  atomic.Int64 // bytes, by the jobs under way
	// The times are nanoseconds since began. Each short work adds crowdInterval to crowdUntil, which therefore runs
	// ahead of the clock only while the server is crowded. It need not be exact.
	began                 time.Time
	busyUntil, crowdUntil atomic.Int64
}

// New makes a scheduler for this process's cores.
func New() *Scheduler {
	return &Scheduler{taken: make(chan struct{}, max(1, runtime.GOMAXPROCS(0)/2)), began: time.Now()}
}

func (s *Scheduler) now() int64 { return int64(time.Since(s.began)) }

// Take waits for a turn, in order of asking. Unless it fails, give the turn back within about a [Slice].
func (s *Scheduler) Take(ctx context.Context) error {
	if s == nil {
		return nil
	}
	select {
	case s.taken <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (s *Scheduler) give() { <-s.taken }

// GiveAndRest ends a turn of work that may never end. On a crowded server the turn then stays idle for a while, since
// such work would otherwise have a core to itself.
func (s *Scheduler) GiveAndRest() {
	switch {
	case s == nil:
	case s.crowdUntil.Load() > s.now()+int64(quietTime/2):
		time.AfterFunc(crowdRest, s.give)
	default:
		s.give()
	}
}

// NoteShortWork says that someone is waiting for a quick answer, and may soon want another.
func (s *Scheduler) NoteShortWork() {
	if s == nil {
		return
	}
	now := s.now()
	s.busyUntil.Store(now + int64(quietTime))
	s.crowdUntil.Store(min(max(s.crowdUntil.Load(), now)+int64(crowdInterval), now+int64(quietTime)))
}

// Busy reports whether there has been short work lately.
func (s *Scheduler) Busy() bool { return s != nil && s.now() < s.busyUntil.Load() }

// GiveWay is for long work to call every millisecond or less. Go lets a goroutine keep a core for 10 ms, fifty times
// what a step needs, so while anyone is stepping this sends the caller to the back of Go's run queue.
func (s *Scheduler) GiveWay() {
	if s.Busy() {
		runtime.Gosched()
	}
}
