package classroom

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"molinete/internal/classroom/plain"
	"molinete/internal/classroom/work"
	"molinete/internal/grade"
	"molinete/internal/i18n"
	"molinete/internal/jobs"
	"molinete/internal/store"
)

// MaxInstructions is the length, in characters, of what a teacher may write for an assignment.
const MaxInstructions = 4000

// Assignment is a stored assignment with its challenge read.
type Assignment struct {
	store.Assignment
	Task grade.Challenge
}

// Route is where students work on it.
func (a Assignment) Route() string { return "/class/assignments/" + a.ID }

// TaskDigest changes whenever the program or its rules do.
func (a Assignment) TaskDigest() string { return work.Digest(a.Challenge) }

// ErrFrozen refuses a change to the program or the rules of an assignment that has an attempt.
var ErrFrozen = fmt.Errorf("%w", i18n.M("assign.attempted-meanwhile"))

func readAssignment(stored store.Assignment) (Assignment, error) {
	a := Assignment{Assignment: stored}
	err := json.Unmarshal(stored.Challenge, &a.Task)
	return a, err
}

// Assignment finds an assignment.
func (s *School) Assignment(ctx context.Context, id string) (Assignment, error) {
	stored, err := s.store.Assignment(ctx, id)
	if err != nil {
		return Assignment{}, err
	}
	return readAssignment(stored)
}

// AssignmentFor finds an assignment, provided that the student may see it.
func (s *School) AssignmentFor(ctx context.Context, student store.Student, id string) (Assignment, error) {
	a, err := s.Assignment(ctx, id)
	if err == nil && (a.ClassID != student.ClassID || !a.Published) {
		return Assignment{}, store.ErrNotFound
	}
	return a, err
}

// Assign stores an assignment of its class, a new one if it has no ID, and gives the ID. It refuses a Task that is
// badly made or pointless. Once there is an attempt, the Task no longer changes.
func (s *School) Assign(ctx context.Context, a Assignment) (id string, err error) {
	if a.Title, err = plain.Name(a.Title); err != nil {
		return "", err
	}
	if a.Instructions, err = plain.Text(a.Instructions, MaxInstructions); err != nil {
		return "", err
	}
	a.Task.Program = a.Task.Program.WithTrace(nil, -1)
	if !a.Attempted {
		if err := s.vet(ctx, a); err != nil {
			return "", err
		}
		if a.Challenge, err = json.Marshal(a.Task); err != nil {
			return "", err
		}
	}
	if a.ID == "" {
		a.ID = store.NewID()
	}
	err = s.store.SaveAssignment(ctx, a.Assignment)
	if errors.Is(err, store.ErrNotFound) { // The first attempt has come since the assignment was read.
		err = ErrFrozen
	}
	return a.ID, s.changed(a.ClassID, a.ClassID, err)
}

// vet searches only briefly, since the teacher is waiting and a search that runs out of time refuses nothing.
func (s *School) vet(ctx context.Context, a Assignment) error {
	var flaw error
	err := s.checks.Do(ctx, jobs.Request{Owner: a.ClassID}, func(ctx context.Context, budget jobs.Budget) bool {
		task := a.Task.Yielding(s.checks.GiveWay)
		if flaw = task.Validate(); flaw == nil {
			flaw = task.Rehearse(ctx, grade.Limits{Timeout: 4 * budget.Time, Memory: budget.Memory})
		}
		return false
	})
	if err != nil {
		return err
	}
	return flaw
}

// Publish shows an assignment to its class, or hides it.
func (s *School) Publish(ctx context.Context, a Assignment, published bool) error {
	a.Published = published
	err := s.store.SaveAssignment(ctx, a.Assignment)
	if err == nil && !published {
		err = s.store.UnsendClass(ctx, a.ClassID, a.Route())
	}
	return s.changed(a.ClassID, a.ClassID, err)
}

// DeleteAssignment erases an assignment with its attempts.
func (s *School) DeleteAssignment(ctx context.Context, a Assignment) error {
	err := s.store.DeleteAssignment(ctx, a.ID)
	if err == nil {
		err = s.store.UnsendClass(ctx, a.ClassID, a.Route())
	}
	return s.changed(a.ClassID, a.ClassID, err)
}
