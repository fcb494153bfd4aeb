package classroom

import (
	"context"
	"errors"
	"time"

	"molinete/internal/classroom/plain"
	"molinete/internal/i18n"
	"molinete/internal/limits/quota"
	"molinete/internal/limits/throttle"
	"molinete/internal/store"
)

// The limits on students.
const (
	MaxStudents = 2000 // in one class
	MaxHint     = 1000 // characters
	SignInLife  = 30 * 24 * time.Hour
)

// Newcomer is someone who asks to join a class.
type Newcomer struct {
	Name string
	// Namesake is their word that any student of that name is someone else.
	Namesake bool
}

// Join takes a class's code and a newcomer, or a personal code, and gives the token that signs the student in.
func (s *School) Join(ctx context.Context, who quota.User, typed string, newcomer Newcomer) (token string, err error) {
	code, personal := readCode(typed)
	if personal {
		student, err := s.store.StudentByCode(ctx, code)
		if errors.Is(err, store.ErrNotFound) {
			return "", i18n.M("classroom.wrong-personal-code")
		} else if err != nil {
			return "", err
		}
		return s.store.SignInStudent(ctx, student.ID, SignInLife)
	}
	if !s.guesses.take(who) {
		return "", throttle.ErrTooMany
	}
	class, err := s.store.ClassByCode(ctx, code)
	if errors.Is(err, store.ErrNotFound) {
		return "", i18n.M("classroom.wrong-code")
	}
	if s.guesses.refund(who); err != nil {
		return "", err
	}
	return s.Enrol(ctx, class, newcomer)
}

// Enrol adds a student to a class, and gives the token that signs them in.
func (s *School) Enrol(ctx context.Context, class store.Class, newcomer Newcomer) (token string, err error) {
	switch {
	case !class.Open:
		return "", i18n.M("classroom.joining-closed")
	case class.Students >= MaxStudents:
		return "", i18n.M("classroom.class-full", "limit", MaxStudents)
	}
	student := store.Student{ID: store.NewID(), ClassID: class.ID, Code: newPersonalCode()}
	if student.Name, err = plain.Name(newcomer.Name); err != nil {
		return "", err
	}
	students, err := s.store.Students(ctx, class.ID)
	if err != nil {
		return "", err
	}
	if _, found := Namesake(students, student.Name); found && !newcomer.Namesake {
		return "", ErrNamesake
	}
	if err := s.changedStudent(student, s.store.AddStudent(ctx, student)); err != nil {
		return "", err
	}
	return s.store.SignInStudent(ctx, student.ID, SignInLife)
}

func (s *School) changedStudent(student store.Student, err error) error {
	return s.changed(student.ClassID, student.ID, err)
}

// Leave signs one browser out. The student's work stays in the class.
func (s *School) Leave(ctx context.Context, student store.Student, token string) error {
	return s.changedStudent(student, errors.Join(s.store.SignOut(ctx, token), s.store.SetHand(ctx, student.ID, false)))
}

// RenameStudent changes a student's name.
func (s *School) RenameStudent(ctx context.Context, student store.Student, name string) error {
	name, err := plain.Name(name)
	if err != nil {
		return err
	}
	return s.changedStudent(student, s.store.RenameStudent(ctx, student.ID, name))
}

// ReissueCode gives a student a new personal code, and signs them out everywhere.
func (s *School) ReissueCode(ctx context.Context, student store.Student) error {
	return s.changedStudent(student, s.store.RecodeStudent(ctx, student.ID, newPersonalCode()))
}

// RemoveStudent erases a student and their work.
func (s *School) RemoveStudent(ctx context.Context, student store.Student) error {
	return s.changedStudent(student, s.store.DeleteStudent(ctx, student.ID))
}

// SetHand raises or lowers a student's hand.
func (s *School) SetHand(ctx context.Context, student store.Student, up bool) error {
	return s.changedStudent(student, s.store.SetHand(ctx, student.ID, up))
}

// SendHint shows a student a note until they have read it, and lowers their hand.
func (s *School) SendHint(ctx context.Context, student store.Student, text string) error {
	text, err := plain.Text(text, MaxHint)
	if err != nil {
		return err
	}
	if text == "" {
		return i18n.M("classroom.no-hint")
	}
	return s.changedStudent(student, s.store.AddHint(ctx, student.ID, text))
}

// ReadHints marks a student's hints as read, up to the one of that number.
func (s *School) ReadHints(ctx context.Context, student store.Student, upTo int64) error {
	return s.changedStudent(student, s.store.ReadHints(ctx, student.ID, upTo))
}
