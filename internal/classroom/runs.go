package classroom

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"time"

	"molinete/internal/classroom/work"
	"molinete/internal/session/saved"
	"molinete/internal/store"
)

// KeepRun stores a run that a student is leaving, for the teacher to replay and for the student to carry on from.
// It is dated by its last change, so as not to hide what was submitted since. A failure is only logged, since the text
// is in the working copy.
func (s *School) KeepRun(ctx context.Context, student, assignment string, doc saved.Document, changed time.Time) {
	doc = work.Shortened(doc)
	run := store.Run{
		ID: store.NewID(), StudentID: student, AssignmentID: assignment, MadeAt: changed.Unix(), Scenario: doc.Scenario, Steps: len(doc.Moves),
	}
	encoded, err := json.Marshal(doc)
	if err == nil {
		err = s.store.AddRun(ctx, run, encoded, work.KeptRuns)
	}
	s.report("keeping a run", err)
}

// RunDocument gives a kept run.
func (s *School) RunDocument(ctx context.Context, id string) (doc saved.Document, err error) {
	encoded, err := s.store.RunDocument(ctx, id)
	if err == nil {
		err = json.Unmarshal(encoded, &doc)
	}
	return doc, err
}

// LatestWork gives what a student last typed, ran or submitted for an assignment, or with none, for anything.
// If there is nothing, its error is [store.ErrNotFound].
func (s *School) LatestWork(ctx context.Context, student store.Student, assignment string) (saved.Document, error) {
	now := s.Presence.On(student.ClassID, student.ID, assignment)
	if now.Session != nil && assignment == "" {
		return now.Work()
	}
	run, at, err := s.latestRun(ctx, student, assignment)
	if now.Session != nil {
		run, err = now.Work()
	}
	prefix := ""
	if assignment != "" {
		prefix, at = work.AssignmentKey(assignment), 0 // An assignment's text is always that of its working copy.
	}
	var typed saved.Document
	stored, copyErr := s.store.LatestWorkingCopy(ctx, student.ID, prefix)
	if copyErr != nil || json.Unmarshal(stored.Document, &typed) != nil || stored.SavedAt <= at || work.SameText(typed, run) {
		return run, err
	}
	return typed, nil
}

// latestRun gives the last of a student's kept runs and attempts, and when it was made.
func (s *School) latestRun(ctx context.Context, student store.Student, assignment string) (doc saved.Document, at int64, err error) {
	runs, runsErr := s.store.Runs(ctx, student.ID)
	attempts, attemptsErr := s.store.AttemptsOfStudent(ctx, student.ID)
	if err := errors.Join(runsErr, attemptsErr); err != nil {
		return doc, 0, err
	}
	runs = slices.DeleteFunc(runs, func(r store.Run) bool { return assignment != "" && r.AssignmentID != assignment })
	attempts = slices.DeleteFunc(attempts, func(a store.Attempt) bool { return assignment != "" && a.AssignmentID != assignment })
	switch last := len(attempts) - 1; {
	case last >= 0 && (len(runs) == 0 || attempts[last].MadeAt > runs[0].MadeAt):
		doc, _, err = s.AttemptDocuments(ctx, attempts[last].ID)
		return doc, attempts[last].MadeAt, err
	case len(runs) > 0:
		doc, err = s.RunDocument(ctx, runs[0].ID)
		return doc, runs[0].MadeAt, err
	default:
		return doc, 0, store.ErrNotFound
	}
}
