package api

import (
	"errors"
	"net/http"

	"molinete/internal/api/apierr"
	"molinete/internal/classroom"
	"molinete/internal/classroom/work"
	"molinete/internal/grade"
	"molinete/internal/store"
	"molinete/web/templates"
)

// classPage lists a student's assignments and hints.
func (s *Server) classPage(w http.ResponseWriter, r *http.Request, in scope) error {
	ledger, err := s.school.Ledger(in.Student.ClassID)
	if err != nil {
		return err
	}
	hints, err := s.store.Hints(r.Context(), in.Student.ID)
	if err != nil {
		return err
	}
	return render(w, r, templates.StudentHome(s.page(r), in.Student, ledger, hints))
}

// assignmentPage opens the workbench on an assignment, where the student left off.
func (s *Server) assignmentPage(w http.ResponseWriter, r *http.Request, in scope) error {
	opening := templates.AssignmentOpening(s.page(r), in.Assignment, false)
	if latest, err := s.school.LatestWork(r.Context(), in.Student, in.Assignment.ID); err == nil {
		opening.Resume = latest
	} else if !errors.Is(err, store.ErrNotFound) {
		return err
	}
	return s.renderWorkbench(w, r, s.page(r), opening)
}

// submit answers once the attempt is on disk. Its grade comes over the WebSocket. A page says with ?task which
// assignment it shows, so that nobody is graded on a text that they have not seen.
func (s *Server) submit(w http.ResponseWriter, r *http.Request, in scope) error {
	doc, err := s.readDocumentToKeep(r)
	if err != nil {
		return err
	}
	shown := r.URL.Query().Get("task")
	if shown != "" && shown != in.Assignment.TaskDigest() {
		return apierr.New(apierr.BadRequest, "work.corrected-before-submit")
	}
	id, err := s.school.Submit(r.Context(), in.Student, in.Assignment, doc)
	if err != nil {
		return err
	}
	if shown == "" && in.Assignment.Task.Kind == grade.Fix { // A client of release 1 carries on from its last attempt.
		a := in.Assignment
		save := work.Save{Key: work.AssignmentKey(a.ID), Title: a.Title, Document: doc, Original: &a.Task.Program, Unversioned: work.Overwrite}
		_, _ = s.school.Work.Save(r.Context(), in.Student.ID, save) // The attempt is on disk, and a failed save is retried.
	}
	return writeJSON(w, http.StatusAccepted, map[string]string{"id": id})
}

// judged is an attempt's outcome with the run that was judged.
type judged struct {
	classroom.Outcome
	Run any `json:"run,omitempty"`
}

func (s *Server) attemptRun(w http.ResponseWriter, r *http.Request, in scope) error {
	_, run, err := s.school.AttemptDocuments(r.Context(), in.Attempt.ID)
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, judged{classroom.OutcomeOf(in.Attempt, langOf(r)), run})
}

func (s *Server) raiseHand(w http.ResponseWriter, r *http.Request, in scope) error {
	var body struct{ Up bool }
	if err := readJSON(r, &body); err != nil {
		return err
	}
	return done(w, s.school.SetHand(r.Context(), in.Student, body.Up))
}

func (s *Server) readHints(w http.ResponseWriter, r *http.Request, in scope) error {
	var body struct{ Number int64 }
	if err := readJSON(r, &body); err != nil {
		return err
	}
	return done(w, s.school.ReadHints(r.Context(), in.Student, body.Number))
}

// done answers a request that has no result.
func done(w http.ResponseWriter, err error) error {
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, struct{}{})
}
