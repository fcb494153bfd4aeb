package work

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"time"

	"molinete/internal/i18n"
	"molinete/internal/store"
)

const (
	// batchInterval lines up a class's saves, so that they share one transaction and one wait for the disk.
	batchInterval = 100 * time.Millisecond
	retryInterval = time.Second
	// maxRetryBytes bounds the saves that are held in memory while the database cannot be written.
	maxRetryBytes = 64 << 20
	// maxRaces is how often a save starts again because another changed the copy between its read and its write.
	maxRaces = 20
)

// Service is the work of all students. It is safe for concurrent use.
type Service struct {
	store    *store.Store
	log      *slog.Logger
	maxBytes int64
	closing  chan struct{}
	saving   sync.WaitGroup

	mu     sync.Mutex
	closed bool
	// retrying has the latest failed save of each tab, and each failed entry for the history.
	retrying   map[retryKey]*change
	retryBytes int
	// lastSave is closed once the latest save of a program has been tried. Each waits for the one before, so that saves
	// that carry no version are made in the order in which they came.
	lastSave map[programKey]chan struct{}
}

type programKey struct{ student, key string }

type retryKey struct{ student, key, writerOrDigest string }

// New makes the service of a database. Close it before the store.
func New(db *store.Store, log *slog.Logger) *Service {
	return &Service{store: db, log: log, maxBytes: MaxBytes, closing: make(chan struct{}), retrying: map[retryKey]*change{}, lastSave: map[programKey]chan struct{}{}}
}

// Close gives each save that is not yet on disk one more try, and waits for that.
func (s *Service) Close() {
	s.mu.Lock()
	if !s.closed {
		s.closed = true
		close(s.closing)
	}
	s.mu.Unlock()
	s.saving.Wait()
}

// Save returns once the save is on disk, or has failed. It is made even if the caller has stopped waiting. If the
// database is locked or full, it is also tried again until it succeeds, since the tab may have closed.
func (s *Service) Save(ctx context.Context, student string, save Save) (Result, error) {
	type outcome struct {
		Result
		err error
	}
	done := make(chan outcome, 1)
	s.Start(student, save, func(result Result, err error) { done <- outcome{result, err} })
	select {
	case first := <-done:
		return first.Result, first.err
	case <-ctx.Done():
		return Result{}, ctx.Err()
	}
}

// Start is [Service.Save] without the wait. It calls report once, with the outcome of the first try.
func (s *Service) Start(student string, save Save, report func(Result, error)) {
	c, err := newChange(student, save)
	s.mu.Lock()
	defer s.mu.Unlock()
	if err == nil && s.closed {
		err = ErrClosed
	}
	if err != nil {
		report(Result{}, err)
		return
	}
	program, tried, due := programKey{student, c.Key}, make(chan struct{}), time.Now().Truncate(batchInterval).Add(batchInterval)
	earlier := s.lastSave[program]
	s.lastSave[program] = tried
	s.saving.Go(func() {
		if s.pause(time.Until(due)); earlier != nil {
			<-earlier
		}
		result, err := s.try(c)
		s.noteTried(program, tried)
		report(result, err)
		if worthRetrying(err) {
			s.retry(&c)
		}
	})
}

func (s *Service) noteTried(program programKey, tried chan struct{}) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if close(tried); s.lastSave[program] == tried {
		delete(s.lastSave, program)
	}
}

// ErrClosed refuses a save that comes while the server is stopping.
var ErrClosed = errors.New("no more work is being saved")

func worthRetrying(err error) bool {
	_, refused := errors.AsType[i18n.Message](err)
	return err != nil && !refused && !errors.Is(err, store.ErrNotFound)
}

// pause reports whether the service is still open.
func (s *Service) pause(d time.Duration) bool {
	select {
	case <-time.After(d):
		return true
	case <-s.closing:
		return false
	}
}

func (s *Service) try(c change) (result Result, err error) {
	ctx := context.Background()
	for range maxRaces {
		result, err = s.apply(ctx, c)
		if !errors.Is(err, store.ErrNotFound) {
			break
		}
		_, gone := s.store.Student(ctx, c.student)
		if errors.Is(gone, store.ErrNotFound) {
			merger, err := s.store.MergerOf(ctx, c.student)
			if err != nil {
				return Result{}, err
			}
			c.student = merger.Into
		}
	}
	return result, err
}

// retry goes on until the change is made, or a later one of the same tab has taken its place.
func (s *Service) retry(c *change) {
	key := retryKey{c.student, c.Key, c.Writer}
	if c.Keep != "" || c.Writer == "" || c.Unversioned == Yield {
		key.writerOrDigest = Digest(c.encoded)
	}
	if !s.hold(key, c) {
		return
	}
	for open := true; open; {
		open = s.pause(retryInterval)
		s.mu.Lock()
		c = s.retrying[key]
		s.mu.Unlock()
		_, err := s.try(*c)
		if worthRetrying(err) && !open {
			s.log.Error("a student's work could not be saved before stopping", "error", err)
		} else if !worthRetrying(err) && s.release(key, c) {
			return
		}
	}
}

// hold makes a change the one to retry under its key, and reports whether the caller must do the retrying.
func (s *Service) hold(key retryKey, c *change) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	held, bytes := s.retrying[key], s.retryBytes+len(c.encoded)
	if held != nil {
		bytes -= len(held.encoded)
	}
	if bytes > maxRetryBytes || held != nil && held.Seq > c.Seq {
		return false
	}
	s.retrying[key], s.retryBytes = c, bytes
	return held == nil
}

// release forgets a change that has been made, unless a later one has come meanwhile.
func (s *Service) release(key retryKey, c *change) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.retrying[key] != c {
		return false
	}
	delete(s.retrying, key)
	s.retryBytes -= len(c.encoded)
	return true
}

// Find gives a student's working copy, or nil.
func (s *Service) Find(ctx context.Context, student, key string) (*Copy, error) {
	stored, err := s.store.WorkingCopy(ctx, student, key)
	if errors.Is(err, store.ErrNotFound) {
		return nil, nil
	}
	found := &Copy{Version: stored.Version, At: stored.SavedAt, Document: stored.Document, Original: stored.Original}
	if err == nil && stored.Rival != "" {
		rival, _ := s.store.HistoryEntry(ctx, student, key, stored.Rival) // The student may have deleted it.
		found.Rival = rival.Document
	}
	return found, err
}
