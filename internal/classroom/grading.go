package classroom

// An attempt is on disk before it is acknowledged, and is graded afterwards. Whatever has no grade, because the
// server stopped or the disk was full, is found again by a sweep.

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"molinete/internal/grade"
	"molinete/internal/i18n"
	"molinete/internal/jobs"
	"molinete/internal/session/saved"
	"molinete/internal/store"
)

// The limits on one student's attempts at one assignment.
const (
	MaxUngraded = 3
	MaxAttempts = 500
)

// Submit stores an attempt, gives its id, and has it graded. The student's [Notice] brings the grade.
func (s *School) Submit(ctx context.Context, student store.Student, a Assignment, work saved.Document) (string, error) {
	if err := work.Validate(); err != nil {
		return "", err
	}
	if err := s.mayAttempt(ctx, student, a); err != nil {
		return "", err
	}
	if a.Task.Kind == grade.Fix {
		work = work.WithTrace(nil, -1)
	}
	encoded, err := json.Marshal(work)
	if err != nil {
		return "", err
	}
	attempt := store.Attempt{ID: store.NewID(), AssignmentID: a.ID, StudentID: student.ID, MadeAt: time.Now().Unix()}
	if err := s.changedStudent(student, s.store.AddAttempt(ctx, attempt, encoded)); err != nil {
		return "", err
	}
	s.gradeSoon(attempt.ID)
	return attempt.ID, nil
}

func (s *School) mayAttempt(ctx context.Context, student store.Student, a Assignment) error {
	earlier, err := s.store.AttemptsOfStudent(ctx, student.ID)
	made, ungraded := 0, 0
	for _, attempt := range earlier {
		if attempt.AssignmentID == a.ID {
			made++
		}
		if attempt.Status == "" {
			ungraded++
		}
	}
	switch {
	case made >= MaxAttempts:
		return i18n.M("classroom.too-many-attempts", "limit", MaxAttempts)
	case ungraded >= MaxUngraded:
		return i18n.M("classroom.still-grading")
	default:
		return err
	}
}

// Try judges work in the check pool, and stores nothing.
func (s *School) Try(ctx context.Context, owner string, task *grade.Challenge, work saved.Document) (grade.Result, error) {
	var result grade.Result
	err := s.checks.Do(ctx, jobs.Request{Owner: owner}, func(ctx context.Context, budget jobs.Budget) bool {
		// Each model gets what a check of the same program would.
		budget.Time *= time.Duration(max(1, len(task.Models)))
		result = task.Yielding(s.checks.GiveWay).Judge(ctx, work, grade.Limits{Timeout: budget.Time, Memory: budget.Memory})
		return result.Status == grade.Undetermined
	})
	if err != nil {
		return grade.Result{}, err
	}
	return result, nil
}

func (s *School) gradeLeftovers(ctx context.Context) error {
	attempts, err := s.store.UngradedAttempts(ctx)
	for _, attempt := range attempts {
		s.gradeSoon(attempt.ID)
	}
	return err
}

func (s *School) gradeSoon(id string) {
	if _, begun := s.grading.LoadOrStore(id, true); !begun {
		s.inBackground(func() {
			defer s.grading.Delete(id)
			s.report("grading", s.grade(s.closing, id))
		})
	}
}

func (s *School) report(doing string, err error) {
	if err != nil && s.closing.Err() == nil && !errors.Is(err, store.ErrNotFound) {
		s.log.Error(doing+" failed", "error", err)
	}
}

func (s *School) grade(ctx context.Context, id string) error {
	attempt, err := s.store.Attempt(ctx, id)
	if err != nil || attempt.Status != "" {
		return err
	}
	a, err := s.Assignment(ctx, attempt.AssignmentID)
	if err != nil {
		return err
	}
	work, _, err := s.AttemptDocuments(ctx, id)
	if err != nil {
		return err
	}
	result, err := s.Try(ctx, attempt.StudentID, &a.Task, work)
	switch {
	case ctx.Err() != nil, errors.Is(err, jobs.ErrBusy), errors.Is(err, jobs.ErrTooMany):
		return err
	case err != nil: // A fault of ours would only come again.
		result = grade.Unjudged()
	}
	return s.changed(a.ClassID, attempt.StudentID, s.record(ctx, id, result))
}

func (s *School) record(ctx context.Context, id string, result grade.Result) (err error) {
	var judged []byte
	if result.Run != nil {
		if judged, err = json.Marshal(result.Run); err != nil {
			return err
		}
	}
	result.Run = nil
	grade := store.Grade{Status: string(result.Status), Property: string(result.Property), Line: result.Line}
	if grade.Result, err = json.Marshal(result); err != nil {
		return err
	}
	return s.store.GradeAttempt(ctx, id, grade, judged)
}

// AttemptDocuments gives what a student sent, and what was judged with any counterexample.
func (s *School) AttemptDocuments(ctx context.Context, id string) (work, judged saved.Document, err error) {
	sent, graded, err := s.store.AttemptDocuments(ctx, id)
	if err == nil {
		err = errors.Join(json.Unmarshal(sent, &work), json.Unmarshal(graded, &judged))
	}
	return work, judged, err
}
