package api

import (
	"errors"
	"net/http"

	"github.com/go-chi/chi/v5"

	"molinete/internal/api/apierr"
	"molinete/internal/api/visit"
	"molinete/internal/classroom/account"
	"molinete/internal/store"
	"molinete/web/templates"
)

// teacherPage is a teacher's classes, or the sign-in form.
func (s *Server) teacherPage(w http.ResponseWriter, r *http.Request) error {
	if visit.Of(r).Teacher.ID == "" {
		return s.signInPage(w, r, nil)
	}
	return s.classesPage(w, r, nil)
}

func (s *Server) signInPage(w http.ResponseWriter, r *http.Request, failure error) error {
	teachers, err := s.store.Teachers(r.Context())
	if err != nil {
		return err
	}
	form := s.formOf(r, failure)
	return writePage(w, r, form.Status, templates.SignIn(s.page(r), form, len(teachers) == 0))
}

func (s *Server) classesPage(w http.ResponseWriter, r *http.Request, failure error) error {
	classes, err := s.store.ClassesOf(r.Context(), visit.Of(r).Teacher.ID)
	if err != nil {
		return err
	}
	form := s.formOf(r, failure)
	return writePage(w, r, form.Status, templates.Classes(s.page(r), form, classes))
}

func credentialsOf(r *http.Request) account.Credentials {
	return account.Credentials{Login: r.PostFormValue("login"), Password: r.PostFormValue("password"), Browser: visit.Of(r).Browser}
}

func (s *Server) signIn(w http.ResponseWriter, r *http.Request) error {
	token, err := s.accounts.SignIn(r.Context(), credentialsOf(r))
	if errors.Is(err, account.ErrWrongPassword) {
		err = &apierr.Error{Code: apierr.Unauthorized, Message: apierr.Explain(apierr.Refused(err)).Message}
	}
	if err != nil {
		return s.signInPage(w, r, err)
	}
	s.visits.SetToken(w, r, visit.TeacherCookie, token)
	return s.redirect(w, r, "/teacher")
}

func (s *Server) signOut(w http.ResponseWriter, r *http.Request) error {
	s.visits.SetToken(w, r, visit.TeacherCookie, "")
	if v := visit.Of(r); v.TeacherToken != "" {
		if err := s.store.SignOut(r.Context(), v.TeacherToken); err != nil {
			return err
		}
		s.school.News.Tell(v.Teacher.ID)
	}
	return s.redirect(w, r, "/teacher")
}

// welcome spends an invitation on a new account.
func (s *Server) welcome(w http.ResponseWriter, r *http.Request) error {
	invitation := chi.URLParam(r, "invitation")
	err := s.store.CheckInvitation(r.Context(), invitation)
	if err == nil && r.Method == http.MethodPost {
		var token string
		if token, err = s.accounts.Accept(r.Context(), invitation, r.PostFormValue("name"), credentialsOf(r)); err == nil {
			s.visits.SetToken(w, r, visit.TeacherCookie, token)
			return s.redirect(w, r, "/teacher")
		}
	}
	if errors.Is(err, store.ErrNotFound) {
		return apierr.New(apierr.NotFound, "classroom.invitation-spent")
	}
	form := s.formOf(r, err)
	return writePage(w, r, form.Status, templates.Welcome(s.page(r), form))
}

func (s *Server) accountPage(w http.ResponseWriter, r *http.Request, in scope) error {
	return render(w, r, templates.Account(s.page(r), s.formOf(r, nil), in.Teacher.Login, ""))
}

// changeAccount makes an invitation, or changes the password.
func (s *Server) changeAccount(w http.ResponseWriter, r *http.Request, in scope) error {
	if r.PostFormValue("action") == "invite" {
		token, err := s.accounts.Invite(r.Context(), in.Teacher.ID)
		if err != nil {
			return err
		}
		return render(w, r, templates.Account(s.page(r), templates.Form{}, in.Teacher.Login, s.link(r, "/teacher/welcome/"+token)))
	}
	credentials := credentialsOf(r)
	credentials.Login = in.Teacher.Login
	token, err := s.accounts.ChangePassword(r.Context(), credentials, r.PostFormValue("new-password"))
	if err != nil {
		form := s.formOf(r, err)
		return writePage(w, r, form.Status, templates.Account(s.page(r), form, in.Teacher.Login, ""))
	}
	s.school.News.Tell(in.Teacher.ID)
	s.visits.SetToken(w, r, visit.TeacherCookie, token)
	return s.redirect(w, r, "/teacher/account?changed")
}
