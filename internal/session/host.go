package session

// A dormant session has had its machines evicted from memory, and keeps only its source and its moves. That happens
// when it is idle or its memory is needed. The next command replays the moves, which costs time and changes nothing.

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
	"molinete/internal/session/saved"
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
	// Turns, if set, paces compiling, replays and fast runs.
	Turns *turns.Scheduler
	// ScenarioOf, if set, finds a document's scenario, and takes out of the document one that no longer fits.
	ScenarioOf func(*saved.Document) saved.Scenario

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

// trim makes sessions dormant until the budget is kept, in order of size times idle time.
func (h *Host) trim(spared *Session) {
	if h.bytes.Load() <= h.budget() || !h.trimming.TryLock() {
		return
	}
	defer h.trimming.Unlock()
	score := map[*Session]float64{}
	h.mu.Lock()
	for s := range h.sessions {
		bytes, idle := s.bytes.Load(), time.Since(epoch)-time.Duration(s.touched.Load())
		if s != spared && s.awake.Load() && (bytes > usualBytes || idle > inUse) {
			score[s] = float64(bytes) * (1 + idle.Seconds())
		}
	}
	h.mu.Unlock()
	for _, s := range slices.SortedFunc(maps.Keys(score), func(a, b *Session) int { return cmp.Compare(score[b], score[a]) }) {
		if h.bytes.Load() > h.budget() && s.mu.TryLock() {
			s.sleep()
			s.mu.Unlock()
		}
	}
}

// epoch lets a monotonic time fit in an atomic integer.
var epoch = time.Now()

// accounting is what a host knows of a session. The host reads the atomic fields without the session's lock.
type accounting struct {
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
	ctx, end := s.host.Turns.Begin(context.Background(), 2*MaxReplayTime)
	defer end()
	_, m, err := s.host.compile(ctx, s.program.Document, s.program.Document.Version)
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
