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
	return render(w, r, templates.Locks(s.page(r)))
}

func (s *Server) lockRow(w http.ResponseWriter, r *http.Request) error {
	return aboutLock(s, w, r, (*locks.Lock).Row)
}

func (s *Server) lockCosts(w http.ResponseWriter, r *http.Request) error {
	return aboutLock(s, w, r, (*locks.Lock).Costs)
}

func aboutLock[T any](s *Server, w http.ResponseWriter, r *http.Request, ask func(*locks.Lock, context.Context, *jobs.Pool, string) (T, error)) error {
	lock := locks.Find(chi.URLParam(r, "lock"))
	if lock == nil {
		return apierr.ErrNotFound
	}
	ctx, cancel := s.untilClosing(r)
	defer cancel()
	answer, err := ask(lock, ctx, s.checks, visit.Of(r).Browser)
	if err := s.checkFailure(r, nil, err); err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, answer)
}

// ownLockAnswer has nothing but its diagnostics if the lock does not compile.
type ownLockAnswer struct {
	Diagnostics []session.Diagnostic `json:"diagnostics"`
	Row         *locks.Row           `json:"row,omitempty"`
	Costs       *locks.Costs         `json:"costs,omitempty"`
	// Program is the lock with its workers, for the workbench.
	Program string `json:"program,omitempty"`
}

func (s *Server) ownLock(w http.ResponseWriter, r *http.Request) error {
	var body struct{ Source string }
	if err := readJSON(r, &body); err != nil {
		return err
	}
	analysis, err := locks.Problems(s.sessions, body.Source, langOf(r))
	if err != nil {
		return apierr.Refused(err)
	}
	answer := ownLockAnswer{Diagnostics: analysis.Diagnostics}
	if analysis.Compiles {
		ctx, cancel := s.untilClosing(r)
		defer cancel()
		lock, owner := locks.Own(body.Source), visit.Of(r).Browser
		if answer.Row, err = lock.Row(ctx, s.checks, owner); err == nil {
			answer.Program = lock.Program.Source
			answer.Costs, err = lock.CostsOf(ctx, s.checks, owner, answer.Row)
		}
	}
	if err := s.checkFailure(r, nil, err); err != nil {
		return apierr.Refused(err)
	}
	return writeJSON(w, http.StatusOK, answer)
}
