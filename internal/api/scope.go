package api

// Who may see what. Every id in a classroom route is looked up here, and traced back to the caller. What is someone
// else's gets the same answer as what does not exist.

import (
	"net/http"
	"strings"

	"github.com/go-chi/chi/v5"

	"molinete/internal/api/apierr"
	"molinete/internal/api/visit"
	"molinete/internal/classroom"
	"molinete/internal/i18n"
)

type scope = classroom.Scope

type scopedHandler func(http.ResponseWriter, *http.Request, scope) error

// teaching serves only a teacher, and only about their own classes.
func (s *Server) teaching(handle scopedHandler) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		teacher := visit.Of(r).Teacher
		if teacher.ID == "" {
			return s.turnAway(w, r, "/teacher", i18n.M("classroom.sign-in-first"))
		}
		in, err := s.school.TeachersScope(r.Context(), teacher, func(name string) string { return chi.URLParam(r, name) })
		if err != nil {
			return err
		}
		return apierr.Refused(handle(w, r, in))
	}
}

// studying serves only a student, and only about their own attempts and their class's published assignments.
func (s *Server) studying(handle scopedHandler) handler {
	return func(w http.ResponseWriter, r *http.Request) (err error) {
		in := scope{Student: visit.Of(r).Student}
		if in.Student.ID == "" {
			return s.turnAway(w, r, "/join", i18n.M("classroom.join-first"))
		}
		if id := chi.URLParam(r, "assignment"); id != "" {
			in.Assignment, err = s.school.AssignmentFor(r.Context(), in.Student, id)
		}
		if id := chi.URLParam(r, "attempt"); id != "" && err == nil {
			if in.Attempt, err = s.store.Attempt(r.Context(), id); err == nil && in.Attempt.StudentID != in.Student.ID {
				err = apierr.ErrNotFound
			}
		}
		if err != nil {
			return err
		}
		return apierr.Refused(handle(w, r, in))
	}
}

// turnAway sends a person to the page where they can sign in, and tells a program why it is refused.
func (s *Server) turnAway(w http.ResponseWriter, r *http.Request, route string, why i18n.Message) error {
	if r.Method == http.MethodGet && strings.Contains(r.Header.Get("Accept"), "text/html") {
		return s.redirect(w, r, route)
	}
	return &apierr.Error{Code: apierr.Unauthorized, Message: why}
}

func (s *Server) redirect(w http.ResponseWriter, r *http.Request, route string) error {
	http.Redirect(w, r, s.prefix+route, http.StatusSeeOther)
	return nil
}
