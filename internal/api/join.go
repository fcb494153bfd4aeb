package api

import (
	"errors"
	"net/http"

	"github.com/go-chi/chi/v5"

	"molinete/internal/api/apierr"
	"molinete/internal/api/visit"
	"molinete/internal/classroom"
	"molinete/internal/store"
	"molinete/web/templates"
)

func (s *Server) joinPage(w http.ResponseWriter, r *http.Request) error {
	return s.joinAfter(w, r, "", nil)
}

func (s *Server) joinAfter(w http.ResponseWriter, r *http.Request, className string, failure error) error {
	form := s.formOf(r, failure)
	return writePage(w, r, form.Status, templates.Join(s.page(r), form, className, errors.Is(failure, classroom.ErrNamesake)))
}

func newcomerOf(r *http.Request) classroom.Newcomer {
	return classroom.Newcomer{Name: r.PostFormValue("name"), Namesake: r.PostFormValue("namesake") != ""}
}

func (s *Server) join(w http.ResponseWriter, r *http.Request) error {
	token, err := s.school.Join(r.Context(), visit.Of(r).User, r.PostFormValue("code"), newcomerOf(r))
	if err != nil {
		return s.joinAfter(w, r, "", err)
	}
	return s.signInStudent(w, r, token)
}

// joinByLink serves the class's own link, which asks only for a name.
func (s *Server) joinByLink(w http.ResponseWriter, r *http.Request) error {
	key := chi.URLParam(r, "key")
	class, err := s.store.ClassByCode(r.Context(), key)
	switch {
	case errors.Is(err, store.ErrNotFound), err == nil && class.LinkKey != key: // a short code here would escape the throttle
		return apierr.New(apierr.NotFound, "classroom.link-spent")
	case err != nil:
		return err
	case visit.Of(r).Student.ClassID == class.ID && r.Method != http.MethodPost:
		return s.redirect(w, r, "/class")
	case r.Method != http.MethodPost:
		return s.joinAfter(w, r, class.Name, nil)
	}
	token, err := s.school.Enrol(r.Context(), class, newcomerOf(r))
	if err != nil {
		return s.joinAfter(w, r, class.Name, err)
	}
	return s.signInStudent(w, r, token)
}

// signInStudent signs a browser in, in place of whoever had it before.
func (s *Server) signInStudent(w http.ResponseWriter, r *http.Request, token string) error {
	if err := s.signOutStudent(r); err != nil {
		return err
	}
	s.visits.SetToken(w, r, visit.StudentCookie, token)
	return s.redirect(w, r, "/class")
}

func (s *Server) signOutStudent(r *http.Request) error {
	if v := visit.Of(r); v.StudentToken != "" {
		return s.school.Leave(r.Context(), v.Student, v.StudentToken)
	}
	return nil
}

// leaveClass forgets the student on this computer. The page that follows, and any other that is open, clears what
// the browser has kept: the header for that works only over HTTPS.
func (s *Server) leaveClass(w http.ResponseWriter, r *http.Request) error {
	s.visits.SetToken(w, r, visit.StudentCookie, "")
	s.visits.SetToken(w, r, visit.BrowserCookie, "")
	if err := s.signOutStudent(r); err != nil {
		return err
	}
	return s.redirect(w, r, "/join?left")
}
