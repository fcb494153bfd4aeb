package visit

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"net/http"

	"molinete/internal/classroom/live"
	"molinete/internal/store"
	"molinete/web/templates"
)

// The cookies that hold a sign-in's token.
const (
	TeacherCookie = "molinete_teacher"
	StudentCookie = "molinete_student"
)

// SignedIn is who a request's cookies prove it to be from. A record is zero, with no token, unless they do.
type SignedIn struct {
	Teacher                    store.Teacher
	Student                    store.Student
	TeacherToken, StudentToken string
}

func (s Site) recognisePerson(w http.ResponseWriter, r *http.Request) (who SignedIn, err error) {
	var teacherErr, studentErr error
	who.Teacher, who.TeacherToken, teacherErr = byCookie(r, TeacherCookie, s.Store.TeacherByToken)
	who.Student, who.StudentToken, studentErr = byCookie(r, StudentCookie, s.Store.StudentByToken)
	if who != (SignedIn{}) {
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

// Viewer is what pages show of who is signed in.
func (who SignedIn) Viewer() templates.Viewer {
	viewer := templates.Viewer{Student: who.Student.Name, Class: who.Student.ClassName, Teacher: who.Teacher.Name}
	if ids := who.Student.ID + who.Teacher.ID; ids != "" {
		sum := sha256.Sum256([]byte(ids))
		viewer.Seat = hex.EncodeToString(sum[:8])
	}
	return viewer
}

// SetToken sets a cookie that goes when the browser closes, since lab computers are shared. No token removes it.
func (s Site) SetToken(w http.ResponseWriter, r *http.Request, name, token string) {
	s.setCookie(w, r, name, token, 0)
}

// Person is who the visitor is in a live session. It knows a teacher or a student on any machine, and anyone else by their browser.
func (v Visit) Person() live.Person {
	if v.Teacher.ID != "" {
		return live.Person{Secret: v.Teacher.ID, Name: v.Teacher.Name, Teacher: true}
	}
	return live.Person{Secret: cmp.Or(v.Student.ID, "browser "+v.Browser), Name: v.Student.Name, Class: v.Student.ClassID, Student: v.Student.ID}
}
