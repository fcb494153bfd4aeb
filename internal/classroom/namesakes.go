package classroom

// A name that a class has already is seldom a second person's. Far more often its owner has come back without their
// personal code, and joining again would split their grades in two. So they are asked, and the teacher can merge the two.

import (
	"context"
	"fmt"
	"slices"

	"molinete/internal/classroom/plain"
	"molinete/internal/i18n"
	"molinete/internal/store"
)

// ErrNamesake stops a [Newcomer] whose name is in the class already.
var ErrNamesake = fmt.Errorf("%w", i18n.M("classroom.namesake"))

// Namesake finds the first of some students who has a name, whatever its case and accents.
func Namesake(students []store.Student, name string) (first store.Student, found bool) {
	name = plain.Fold(name)
	at := slices.IndexFunc(students, func(s store.Student) bool { return plain.Fold(s.Name) == name })
	if at < 0 {
		return first, false
	}
	return students[at], true
}

// MergeNamesake gives a student all the work of the first who joined under their name, and removes that one. The
// later one stays because theirs is the personal code that is known, and the browser that is signed in.
func (s *School) MergeNamesake(ctx context.Context, student store.Student) error {
	students, err := s.store.Students(ctx, student.ClassID)
	if err != nil {
		return err
	}
	first, found := Namesake(students, student.Name)
	if !found || first.ID == student.ID {
		return i18n.M("classroom.no-namesake")
	}
	return s.changed(student.ClassID, student.ClassID, s.store.MergeStudents(ctx, first.ID, student.ID))
}
