package api

// Who may see what. Every id in a classroom route is looked up here, and traced back to the caller. What is someone
// else's gets the same answer as what does not exist.

import (
	"context"
	"errors"
	"net/http"
	"strings"

	"github.com/go-chi/chi/v5"

	"molinete/internal/classroom"
	"molinete/internal/i18n"
	"molinete/internal/store"
)

// scope is what a request is about. Each part is set if the route names it, or something that belongs to it.
type scope struct {
	teacher    store.Teacher
	class      store.Class // for a teacher
	student    store.Student
	assignment classroom.Assignment
	attempt    store.Attempt
	run        store.Run
}

type scopedHandler func(http.ResponseWriter, *http.Request, scope) error

// teaching serves only a teacher, and only about their own classes.
func (s *Server) teaching(handle scopedHandler) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		teacher := visitOf(r).teacher
		if teacher.ID == "" {
			return s.turnAway(w, r, "/teacher", i18n.M("classroom.sign-in-first"))
		}
		in, err := s.teachersScope(r.Context(), teacher, func(name string) string { return chi.URLParam(r, name) })
		if err != nil {
			return err
		}
		return refused(handle(w, r, in))
	}
}

// naming stands for a route that has one id, of that kind.
func naming(kind, id string) func(string) string {
	return func(name string) string { return map[string]string{kind: id}[name] }
}

func (s *Server) teachersScope(ctx context.Context, teacher store.Teacher, idOf func(string) string) (in scope, err error) {
	class, student, assignment := idOf("class"), idOf("student"), idOf("assignment")
	if id := idOf("attempt"); id != "" {
		in.attempt, err = s.store.Attempt(ctx, id)
		student, assignment = in.attempt.StudentID, in.attempt.AssignmentID
	}
	if id := idOf("run"); id != "" && err == nil {
		in.run, err = s.store.Run(ctx, id)
		student = in.run.StudentID
	}
	if student != "" && err == nil {
		in.student, err = s.store.Student(ctx, student)
		class = in.student.ClassID
	}
	if assignment != "" && err == nil {
		in.assignment, err = s.school.Assignment(ctx, assignment)
		class = in.assignment.ClassID
	}
	if class != "" && err == nil {
		in.class, err = s.store.ClassOf(ctx, teacher.ID, class)
	}
	in.teacher = teacher
	return in, err
}

// studying serves only a student, and only about their own attempts and their class's published assignments.
func (s *Server) studying(handle scopedHandler) handler {
	return func(w http.ResponseWriter, r *http.Request) (err error) {
		in := scope{student: visitOf(r).student}
		if in.student.ID == "" {
			return s.turnAway(w, r, "/join", i18n.M("classroom.join-first"))
		}
		if id := chi.URLParam(r, "assignment"); id != "" {
			in.assignment, err = s.school.AssignmentFor(r.Context(), in.student, id)
		}
		if id := chi.URLParam(r, "attempt"); id != "" && err == nil {
			if in.attempt, err = s.store.Attempt(r.Context(), id); err == nil && in.attempt.StudentID != in.student.ID {
				err = errNotFound
			}
		}
		if err != nil {
			return err
		}
		return refused(handle(w, r, in))
	}
}

// turnAway sends a person to the page where they can sign in, and tells a program why it is refused.
func (s *Server) turnAway(w http.ResponseWriter, r *http.Request, route string, why i18n.Message) error {
	if r.Method == http.MethodGet && strings.Contains(r.Header.Get("Accept"), "text/html") {
		return s.redirect(w, r, route)
	}
	return &Error{CodeUnauthorized, why}
}

func (s *Server) redirect(w http.ResponseWriter, r *http.Request, route string) error {
	http.Redirect(w, r, s.prefix+route, http.StatusSeeOther)
	return nil
}

// problemOf gives the status and the words for showing a form again. Any error of ours is such a problem too, since
// an error page would lose what was typed.
func (s *Server) problemOf(r *http.Request, err error) (status int, problem string) {
	if err == nil {
		return http.StatusOK, ""
	}
	failure := explain(refused(err))
	if failure.Code == CodeInternal && !errors.Is(err, context.Canceled) {
		s.log.Error("request failed", "route", routeOf(r), "error", err)
	}
	return statuses[failure.Code], langOf(r).Text(failure.Message)
}
