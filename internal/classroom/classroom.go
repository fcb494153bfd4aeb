// Package classroom is classes, their students and their assignments. Its parts are packages of their own: account
// (teachers), presence (who is doing what), board (the dashboard), work (what is not yet submitted), export, and live (shared sessions).
//
// It does not decide who may do what to a class: callers find the class through its teacher or its student first.
// A refusal that the user can put right is, or wraps, an i18n.Message.
package classroom

import (
	"context"
	"log/slog"
	"sync"

	"molinete/internal/classroom/presence"
	"molinete/internal/classroom/work"
	"molinete/internal/jobs"
	"molinete/internal/store"
)

// School is every class of a server. It is safe for concurrent use.
type School struct {
	Presence presence.Tracker
	// News has the id of a student, or of their class, whenever their [Notice] may have changed.
	News presence.Signals
	Work *work.Service

	store   *store.Store
	checks  *jobs.Pool
	log     *slog.Logger
	guesses guesses
	ledgers sync.Map // by class

	closing context.Context
	close   context.CancelFunc
	mu      sync.Mutex // keeps chores from being added once closing has begun
	chores  sync.WaitGroup
	grading sync.Map // the ids of the attempts under way
}

// New makes a school. Close it before the store.
func New(db *store.Store, checks *jobs.Pool, log *slog.Logger) *School {
	s := &School{Work: work.New(db, log), store: db, checks: checks, log: log, guesses: newGuesses()}
	s.closing, s.close = context.WithCancel(context.Background())
	return s
}

// Close abandons any grading, which the next start takes up again.
func (s *School) Close() {
	s.mu.Lock()
	s.close()
	s.mu.Unlock()
	s.chores.Wait()
	s.Work.Close()
}

func (s *School) inBackground(chore func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closing.Err() == nil {
		s.chores.Go(chore)
	}
}

// changed follows every write to a class. It tells the student or the class with that id, and passes on the error.
func (s *School) changed(class, audience string, err error) error {
	s.ledgers.Delete(class)
	s.News.Tell(audience)
	return err
}
