package api

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"net/http"

	"molinete/internal/store"
	"molinete/web/templates"
)

const (
	teacherCookie = "molinete_teacher"
	studentCookie = "molinete_student"
)

// signedIn is who a request's cookies prove it to be from. A record is zero, with no token, unless they do.
type signedIn struct {
	teacher                    store.Teacher
	student                    store.Student
	teacherToken, studentToken string
}

func (s *Server) recognisePerson(w http.ResponseWriter, r *http.Request) (who signedIn, err error) {
	var teacherErr, studentErr error
	who.teacher, who.teacherToken, teacherErr = byCookie(r, teacherCookie, s.store.TeacherByToken)
	who.student, who.studentToken, studentErr = byCookie(r, studentCookie, s.store.StudentByToken)
	if who != (signedIn{}) {
		// The Back button must have nothing to show to the next person at this computer.
		w.Header().Set("Cache-Control", "no-store")
	}
	return who, cmp.Or(teacherErr, studentErr)
}

func byCookie[T any](r *http.Request, name string, find func(context.Context, string) (T, error)) (person T, token string, err error) {
	cookies := r.CookiesNamed(name)
	if len(cookies) == 0 {
		return person, "", nil
	}
	if person, err = find(r.Context(), cookies[0].Value); errors.Is(err, store.ErrNotFound) {
		return person, "", nil
	}
	return person, cookies[0].Value, err
}

func (who signedIn) viewer() templates.Viewer {
	viewer := templates.Viewer{Student: who.student.Name, Class: who.student.ClassName, Teacher: who.teacher.Name}
	if ids := who.student.ID + who.teacher.ID; ids != "" {
		sum := sha256.Sum256([]byte(ids))
		viewer.Seat = hex.EncodeToString(sum[:8])
	}
	return viewer
}

// setToken sets a cookie that goes when the browser closes, since lab computers are shared. No token removes it.
func (s *Server) setToken(w http.ResponseWriter, r *http.Request, name, token string) {
	cookie := &http.Cookie{Name: name, Value: token, Path: s.prefix + "/", HttpOnly: true, Secure: isHTTPS(r), SameSite: http.SameSiteLaxMode}
	if token == "" {
		cookie.MaxAge = -1
	}
	http.SetCookie(w, cookie)
}
