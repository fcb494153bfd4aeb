package api

import (
	"errors"
	"net/http"

	"molinete/internal/api/apierr"
	"molinete/internal/classroom"
	"molinete/internal/session/saved"
	"molinete/internal/store"
	"molinete/web/templates"
)

// watchPage shows a student's run as it moves. With ?projector it gives a copy to step, without their name.
func (s *Server) watchPage(w http.ResponseWriter, r *http.Request, in scope) error {
	doc, err := s.school.LatestWork(r.Context(), in.Student, "")
	if errors.Is(err, store.ErrNotFound) {
		return apierr.New(apierr.NotFound, "dashboard.nothing-yet")
	} else if err != nil {
		return err
	}
	if r.URL.Query().Has("projector") {
		return s.showCopy(w, r, in, doc, templates.Viewing{})
	}
	return s.renderWorkbench(w, r, s.page(r), templates.ViewingOpening(s.page(r), doc, templates.Viewing{Student: in.Student, Live: true}))
}

// replayPage opens a copy of an attempt, with any counterexample, or of an earlier run.
func (s *Server) replayPage(w http.ResponseWriter, r *http.Request, in scope) (err error) {
	var doc saved.Document
	viewing := templates.Viewing{At: in.Run.MadeAt}
	if in.Attempt.ID != "" {
		viewing = templates.Viewing{At: in.Attempt.MadeAt, Outcome: classroom.OutcomeOf(in.Attempt, langOf(r))}
		_, doc, err = s.school.AttemptDocuments(r.Context(), in.Attempt.ID)
	} else {
		doc, err = s.school.RunDocument(r.Context(), in.Run.ID)
	}
	if err != nil {
		return err
	}
	return s.showCopy(w, r, in, doc, viewing)
}

func (s *Server) showCopy(w http.ResponseWriter, r *http.Request, in scope, doc saved.Document, viewing templates.Viewing) error {
	page := s.page(r)
	if viewing.Student = in.Student; r.URL.Query().Has("projector") {
		doc, viewing.Student, page.Viewer.Student = classroom.Anonymous(doc, in.Student.Name), store.Student{}, ""
	}
	return s.renderWorkbench(w, r, page, templates.ViewingOpening(page, doc, viewing))
}
