package session

// A session that is left alone, or whose memory is needed, goes dormant: it keeps its source and its moves, and lets
// go of its machines. Whatever next needs the run replays it, so nobody can tell, except by the time that takes.

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"molinete/internal/i18n"
	"molinete/internal/limits/turns"
)

// The defaults of a host.
const (
	DefaultMemory = 384 << 20
	DefaultIdle   = 5 * time.Minute
)

// A session of under usualBytes is never refused, nor made dormant until it has been left alone for inUse.
const (
	usualBytes = 2 << 20
	inUse      = 10 * time.Second
)

// Host makes sessions, and keeps their memory within a budget. Its zero value has the defaults. It is safe for
// concurrent use.
type Host struct {
	Log *slog.Logger
	// Memory is the bytes that the sessions may hold between them, by their own estimates.
	Memory int
	// Idle is how long a session is left alone before it goes dormant.
	Idle time.Duration

	bytes, dormant atomic.Int64
	trimming       sync.Mutex
	mu             sync.Mutex
	sessions       map[*Session]bool
}

// Usage is what a host holds.
type Usage struct{ Sessions, Dormant, Bytes int }

// Usage gives the present counts.
func (h *Host) Usage() Usage {
	h.mu.Lock()
	defer h.mu.Unlock()
	return Usage{len(h.sessions), int(h.dormant.Load()), int(h.bytes.Load())}
}

func (h *Host) budget() int64 { return int64(cmp.Or(h.Memory, DefaultMemory)) }

func (h *Host) add(s *Session) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.sessions == nil {
		h.sessions = map[*Session]bool{}
	}
	h.sessions[s] = true
}

func (h *Host) remove(s *Session) {
	h.mu.Lock()
	defer h.mu.Unlock()
	delete(h.sessions, s)
}

// admit refuses a large run when the host is far over its budget, which means that dormant sessions alone fill it.
func (h *Host) admit(bytes int) error {
	if bytes > usualBytes && h.bytes.Load() > h.budget()*3/2 {
		return turns.ErrShortOfMemory
	}
	return nil
}

// trim makes sessions dormant until the budget is kept, starting with the largest and longest left alone.
func (h *Host) trim(spared *Session) {
	if h.bytes.Load() <= h.budget() || !h.trimming.TryLock() {
		return
	}
	defer h.trimming.Unlock()
	waste := map[*Session]float64{}
	h.mu.Lock()
	for s := range h.sessions {
		bytes, idle := s.bytes.Load(), time.Since(epoch)-time.Duration(s.touched.Load())
		if s != spared && s.awake.Load() && (bytes > usualBytes || idle > inUse) {
			waste[s] = float64(bytes) * (1 + idle.Seconds())
		}
	}
	h.mu.Unlock()
	for _, s := range slices.SortedFunc(maps.Keys(waste), func(a, b *Session) int { return cmp.Compare(waste[b], waste[a]) }) {
		if h.bytes.Load() > h.budget() && s.mu.TryLock() {
			s.sleep()
			s.mu.Unlock()
		}
	}
}

// epoch lets a monotonic time fit in an atomic integer.
var epoch = time.Now()

// residence is a session's standing with its host. The host reads the atomic fields without the session's lock.
type residence struct {
	host           *Host
	bytes, touched atomic.Int64
	awake          atomic.Bool
	countedDormant int64
	idle           *time.Timer
	closed         bool
}

// touch notes that the session has been used.
func (s *Session) touch() {
	s.touched.Store(int64(time.Since(epoch)))
	if s.account(); !s.closed {
		s.idle.Reset(cmp.Or(s.host.Idle, DefaultIdle))
	}
}

// account tells the host what the session now holds.
func (s *Session) account() {
	var bytes, dormant int64
	switch {
	case s.closed || s.program == nil:
	case s.run != nil:
		bytes = int64(s.program.textBytes + s.program.codeBytes + s.run.Size())
	case s.dormant != nil:
		bytes, dormant = int64(s.program.textBytes+s.dormant.Size()), 1
	default:
		bytes = int64(s.program.textBytes)
	}
	s.host.bytes.Add(bytes - s.bytes.Swap(bytes))
	s.host.dormant.Add(dormant - s.countedDormant)
	s.countedDormant = dormant
	s.awake.Store(s.run != nil)
}

func (s *Session) sleepIfIdle() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.controls.Playing {
		s.sleep()
	}
}

func (s *Session) sleep() {
	if s.run == nil {
		return
	}
	if s.controls.Playing {
		s.pause()
		s.announce(i18n.M("limit.paused-for-memory"))
		s.publish()
	}
	s.run, s.dormant = nil, s.run.Dormant()
	clear(s.views)
	clear(s.series)
	s.account()
}

// wake makes sure that a dormant session has its run again. If it fails, the session stays dormant.
func (s *Session) wake() error {
	if s.dormant == nil {
		return nil
	}
	ctx, end := turns.Begin(context.Background(), 2*MaxReplayTime)
	defer end()
	_, m, err := compile(ctx, s.program.Document)
	if err == nil {
		s.run, err = s.dormant.Wake(ctx, m, &s.program.Document)
	}
	switch {
	case err == nil:
		s.dormant = nil
	case !errors.Is(err, turns.ErrShortOfMemory):
		s.host.logger().Error("a session could not be woken", "error", err)
		return ErrBroken
	}
	return err
}

func (h *Host) logger() *slog.Logger { return cmp.Or(h.Log, slog.Default()) }
