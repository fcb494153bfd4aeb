package classroom

import (
	"context"
	"errors"

	"molinete/internal/classroom/account"
	"molinete/internal/classroom/plain"
	"molinete/internal/i18n"
	"molinete/internal/store"
)

// CreateClass makes a class for a teacher, and gives its id.
func (s *School) CreateClass(ctx context.Context, teacher, name string) (string, error) {
	name, err := plain.Name(name)
	if err != nil {
		return "", err
	}
	id := store.NewID()
	return id, withFreeCode(func(code string) error {
		return s.store.AddClass(ctx, store.Class{ID: id, Name: name, Code: code, LinkKey: store.NewID()}, teacher)
	})
}

func withFreeCode(use func(code string) error) (err error) {
	const tries = 20
	for range tries {
		if err = use(newClassCode()); !errors.Is(err, store.ErrTaken) {
			break
		}
	}
	return err
}

// RenameClass changes a class's name.
func (s *School) RenameClass(ctx context.Context, class, name string) error {
	name, err := plain.Name(name)
	if err != nil {
		return err
	}
	return s.changed(class, class, s.store.RenameClass(ctx, class, name))
}

// ChangeCode makes the class's code and link useless, and gives it new ones. Its students stay.
func (s *School) ChangeCode(ctx context.Context, class string) error {
	return withFreeCode(func(code string) error { return s.store.RecodeClass(ctx, class, code) })
}

// Send takes every student's open page to a route. An empty route only withdraws the last.
func (s *School) Send(ctx context.Context, class, route string) error {
	return s.changed(class, class, s.store.SendClass(ctx, class, route))
}

// DeleteClass erases a class and all that is in it.
func (s *School) DeleteClass(ctx context.Context, class string) error {
	return s.changed(class, class, s.store.DeleteClass(ctx, class))
}

// AddTeacher makes the owner of a login a teacher of the class.
func (s *School) AddTeacher(ctx context.Context, class, login string) error {
	teacher, err := s.store.TeacherByLogin(ctx, account.Login(login))
	if errors.Is(err, store.ErrNotFound) {
		return i18n.M("classroom.no-such-teacher")
	} else if err != nil {
		return err
	}
	return s.store.AddClassTeacher(ctx, class, teacher.ID)
}

// RemoveTeacher takes a teacher off the class, unless they are its last.
func (s *School) RemoveTeacher(ctx context.Context, class, teacher string) error {
	err := s.store.RemoveClassTeacher(ctx, class, teacher)
	if errors.Is(err, store.ErrNotFound) {
		return i18n.M("classroom.last-teacher")
	}
	s.News.Tell(teacher)
	return err
}
