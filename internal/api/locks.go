package api

import (
	"context"
	"net/http"

	"github.com/go-chi/chi/v5"

	"molinete/internal/api/apierr"
	"molinete/internal/api/visit"
	"molinete/internal/course/locks"
	"molinete/internal/jobs"
	"molinete/internal/session"
	"molinete/web/templates"
)

func (s *Server) locksPage(w http.ResponseWriter, r *http.Request) error {
	own, err := s.workOn(r, "locks")
	if err != nil {
		return err
	}
	return render(w, r, templates.Locks(s.page(r), own))
}

// aboutLock serves a question about one of the built-in locks.
func aboutLock[T any](s *Server, ask func(*locks.Lock, context.Context, *jobs.Pool, string) (T, error)) handler {
	return s.searching(answering(func(r *http.Request) (any, error) {
		lock := locks.Find(chi.URLParam(r, "lock"))
		if lock == nil {
			return nil, apierr.ErrNotFound
		}
		return ask(lock, r.Context(), s.checks, visit.Of(r).Browser)
	}))
}

// ownLockAnswer has nothing but its diagnostics if the lock does not compile.
type ownLockAnswer struct {
	Diagnostics []session.Diagnostic `json:"diagnostics"`
	Row         *locks.Row           `json:"row,omitempty"`
	Costs       *locks.Costs         `json:"costs,omitempty"`
	// Program is the lock with its workers, for the workbench.
	Program string `json:"program,omitempty"`
}

func (s *Server) ownLock(r *http.Request) (any, error) {
	var body struct{ Source string }
	if err := readJSON(r, &body); err != nil {
		return nil, err
	}
	analysis, err := locks.Problems(s.sessions, body.Source, langOf(r))
	answer := ownLockAnswer{Diagnostics: analysis.Diagnostics}
	if err != nil || !analysis.Compiles {
		return answer, err
	}
	lock, owner := locks.Own(body.Source), visit.Of(r).Browser
	if answer.Row, err = lock.Row(r.Context(), s.checks, owner); err == nil {
		answer.Program = lock.Program.Source
		answer.Costs, err = lock.CostsOf(r.Context(), s.checks, owner, answer.Row)
	}
	return answer, err
}
