package api

import (
	"errors"
	"net/http"

	"molinete/internal/classroom"
	"molinete/internal/i18n"
	"molinete/internal/session"
	"molinete/internal/session/saved"
	"molinete/internal/store"
	"molinete/web/templates"
)

// watchPage shows a student's run as it moves. With ?projector it gives a copy to step, without their name.
func (s *Server) watchPage(w http.ResponseWriter, r *http.Request, in scope) error {
	doc, err := s.school.LatestWork(r.Context(), in.student, "")
	if errors.Is(err, store.ErrNotFound) {
		return &Error{CodeNotFound, i18n.M("dashboard.nothing-yet")}
	} else if err != nil {
		return err
	}
	if r.URL.Query().Has("projector") {
		return s.showCopy(w, r, in, doc, templates.Viewing{})
	}
	opening := templates.ViewingOpening(s.page(r), doc, templates.Viewing{Student: in.student, Live: true})
	opening.Topic, opening.Title = session.Heading(doc, langOf(r))
	return render(w, r, templates.Workbench(s.page(r), opening))
}

// replayPage opens a copy of an attempt, with any counterexample, or of an earlier run.
func (s *Server) replayPage(w http.ResponseWriter, r *http.Request, in scope) (err error) {
	var doc saved.Document
	viewing := templates.Viewing{At: in.run.MadeAt}
	if in.attempt.ID != "" {
		viewing = templates.Viewing{At: in.attempt.MadeAt, Outcome: classroom.OutcomeOf(in.attempt, langOf(r))}
		_, doc, err = s.school.AttemptDocuments(r.Context(), in.attempt.ID)
	} else {
		doc, err = s.school.RunDocument(r.Context(), in.run.ID)
	}
	if err != nil {
		return err
	}
	return s.showCopy(w, r, in, doc, viewing)
}

func (s *Server) showCopy(w http.ResponseWriter, r *http.Request, in scope, doc saved.Document, viewing templates.Viewing) error {
	page := s.page(r)
	if viewing.Student = in.student; r.URL.Query().Has("projector") {
		doc, viewing.Student, page.Viewer.Student = classroom.Anonymous(doc, in.student.Name), store.Student{}, ""
	}
	opening := templates.ViewingOpening(page, doc, viewing)
	opening.Topic, opening.Title = session.Heading(doc, langOf(r))
	return render(w, r, templates.Workbench(page, opening))
}
