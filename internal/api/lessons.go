package api

import (
	"net/http"

	"github.com/go-chi/chi/v5"

	"molinete/internal/api/apierr"
	"molinete/internal/api/visit"
	"molinete/internal/classroom"
	"molinete/internal/course/lesson"
	"molinete/internal/grade"
	"molinete/internal/store"
	"molinete/web/templates"
)

// progressOf gives a student's ticks. A visitor's are nil, since their browser keeps them.
func (s *Server) progressOf(r *http.Request) (templates.Progress, error) {
	student := visit.Of(r).Student
	if student.ID == "" {
		return nil, nil
	}
	return s.store.Ticks(r.Context(), student.ID)
}

func (s *Server) lessonsPage(w http.ResponseWriter, r *http.Request) error {
	progress, err := s.progressOf(r)
	if err != nil {
		return err
	}
	var classes []store.Class
	if teacher := visit.Of(r).Teacher; teacher.ID != "" {
		if classes, err = s.store.ClassesOf(r.Context(), teacher.ID); err != nil {
			return err
		}
	}
	return render(w, r, templates.Lessons(s.page(r), progress, classes))
}

func (s *Server) glossaryPage(w http.ResponseWriter, r *http.Request) error {
	return render(w, r, templates.Glossary(s.page(r)))
}

func (s *Server) openLesson(w http.ResponseWriter, r *http.Request) error {
	l := lesson.Find(chi.URLParam(r, "lesson"))
	if l == nil {
		return apierr.ErrNotFound
	}
	return s.redirect(w, r, l.Parts[0].Route())
}

func partOf(r *http.Request) (*lesson.Part, error) {
	if l := lesson.Find(chi.URLParam(r, "lesson")); l != nil {
		if part := l.Part(chi.URLParam(r, "part")); part != nil {
			return part, nil
		}
	}
	return nil, apierr.ErrNotFound
}

func (s *Server) partPage(w http.ResponseWriter, r *http.Request) error {
	part, err := partOf(r)
	if err != nil {
		return err
	}
	progress, err := s.progressOf(r)
	if err != nil {
		return err
	}
	return s.renderWorkbench(w, r, s.page(r), templates.LessonOpening(s.page(r), part, progress))
}

func (s *Server) tutor(r *http.Request) lesson.Tutor {
	return lesson.Tutor{Checks: s.checks, Owner: visit.Of(r).Browser, Lang: langOf(r)}
}

func (s *Server) answerPart(r *http.Request) (any, error) {
	part, err := partOf(r)
	if err != nil {
		return nil, err
	}
	var work lesson.Work
	if err := readJSON(r, &work); err != nil {
		return nil, err
	}
	if err := work.Validate(); err != nil {
		return nil, err
	}
	reply, err := s.tutor(r).Judge(r.Context(), part, work)
	if student := visit.Of(r).Student; reply.Status == grade.Solved && student.ID != "" {
		err = s.school.Tick(r.Context(), student, part.Key())
	}
	return reply, err
}

func (s *Server) showPart(r *http.Request) (any, error) {
	part, err := partOf(r)
	if err != nil {
		return nil, err
	}
	return s.tutor(r).Show(r.Context(), part)
}

// assignLesson publishes a copy of a lesson's challenge, in the teacher's language.
func (s *Server) assignLesson(w http.ResponseWriter, r *http.Request, in scope) error {
	l := lesson.Find(chi.URLParam(r, "lesson"))
	if l == nil {
		return apierr.ErrNotFound
	}
	part := l.Assignment()
	a := classroom.Assignment{Task: *part.Challenge}
	a.ClassID, a.Published, a.Title, a.Instructions = in.Class.ID, true, l.Title[langOf(r)], part.Brief(langOf(r))
	id, err := s.school.Assign(r.Context(), a)
	if err != nil {
		return err
	}
	return s.redirect(w, r, dashboardRoute(a.ClassID)+"?assignment="+id)
}

func (s *Server) home(w http.ResponseWriter, r *http.Request) error {
	progress, err := s.progressOf(r)
	if err != nil {
		return err
	}
	return render(w, r, templates.Home(s.page(r), progress))
}
