package classroom

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"molinete/internal/classroom/plain"
	"molinete/internal/grade"
	"molinete/internal/store"
)

// Ledger is a class's students, assignments and grades. It is shared: do not change it.
type Ledger struct {
	// Students are in the order that they joined. The second of two with one name has "(2)" after it.
	Students    []store.Student
	Assignments []Assignment
	// Progress is by student, for those who have met a goal of a lesson.
	Progress map[string]*Progress
	attempts map[[2]string]Record
}

// Record is one student's attempts at one assignment, the oldest first.
type Record []store.Attempt

// Of gives a student's record at an assignment.
func (l *Ledger) Of(student, assignment string) Record {
	return l.attempts[[2]string{student, assignment}]
}

// Counting gives the attempt that counts: the first that solved it, or else the last. The record must not be empty.
func (r Record) Counting() store.Attempt {
	if at := slices.IndexFunc(r, func(a store.Attempt) bool { return StatusOf(a) == grade.Solved }); at >= 0 {
		return r[at]
	}
	return r[len(r)-1]
}

// Solved reports whether any attempt passed.
func (r Record) Solved() bool { return len(r) > 0 && StatusOf(r.Counting()) == grade.Solved }

// IsLate reports whether an attempt came after the due time.
func (a Assignment) IsLate(attempt store.Attempt) bool {
	return a.DueAt != 0 && attempt.MadeAt > a.DueAt
}

const keptLedgers = 64

// Ledger reads a class. It is cached until the next write to the class, so a dashboard that asks every second reads
// SQLite only when there is news.
func (s *School) Ledger(class string) (*Ledger, error) {
	if len(maps.Collect(s.ledgers.Range)) > keptLedgers {
		s.ledgers.Clear()
	}
	// Others may wait for the same reading, so it does not end with one request.
	entry, _ := s.ledgers.LoadOrStore(class, sync.OnceValues(func() (*Ledger, error) { return s.readLedger(s.closing, class) }))
	ledger, err := entry.(func() (*Ledger, error))()
	if err != nil {
		s.ledgers.Delete(class)
	}
	return ledger, err
}

func (s *School) readLedger(ctx context.Context, class string) (*Ledger, error) {
	students, studentsErr := s.store.Students(ctx, class)
	assignments, assignmentsErr := s.store.Assignments(ctx, class)
	attempts, attemptsErr := s.store.AttemptsOfClass(ctx, class)
	ticks, ticksErr := s.store.TicksOfClass(ctx, class)
	if err := errors.Join(studentsErr, assignmentsErr, attemptsErr, ticksErr); err != nil {
		return nil, err
	}
	l, namesakes := &Ledger{Students: students, Progress: progressOf(ticks), attempts: map[[2]string]Record{}}, map[string]int{}
	for i, student := range students {
		name := plain.Fold(student.Name)
		if namesakes[name]++; namesakes[name] > 1 {
			students[i].Name = fmt.Sprintf("%s (%d)", student.Name, namesakes[name])
		}
	}
	for _, stored := range assignments {
		a, err := readAssignment(stored)
		if err != nil {
			return nil, err
		}
		l.Assignments = append(l.Assignments, a)
	}
	for _, a := range attempts {
		key := [2]string{a.StudentID, a.AssignmentID}
		l.attempts[key] = append(l.attempts[key], a)
	}
	return l, nil
}
