package classroom

import (
	"context"

	"molinete/internal/store"
)

// Scope is what a request is about. Each part is set if the route names it, or something that belongs to it.
type Scope struct {
	Teacher    store.Teacher
	Class      store.Class // for a teacher
	Student    store.Student
	Assignment Assignment
	Attempt    store.Attempt
	Run        store.Run
}

// Naming stands for a route that has one id, of that kind.
func Naming(kind, id string) func(string) string {
	return func(name string) string { return map[string]string{kind: id}[name] }
}

// TeachersScope looks up the ids that a request names, and fails with [store.ErrNotFound] unless they are in a class
// that the teacher teaches. idOf gives the id of a kind such as "student", or "".
func (s *School) TeachersScope(ctx context.Context, teacher store.Teacher, idOf func(string) string) (in Scope, err error) {
	class, student, assignment := idOf("class"), idOf("student"), idOf("assignment")
	if id := idOf("attempt"); id != "" {
		in.Attempt, err = s.store.Attempt(ctx, id)
		student, assignment = in.Attempt.StudentID, in.Attempt.AssignmentID
	}
	if id := idOf("run"); id != "" && err == nil {
		in.Run, err = s.store.Run(ctx, id)
		student = in.Run.StudentID
	}
	if student != "" && err == nil {
		in.Student, err = s.store.Student(ctx, student)
		class = in.Student.ClassID
	}
	if assignment != "" && err == nil {
		in.Assignment, err = s.Assignment(ctx, assignment)
		class = in.Assignment.ClassID
	}
	if class != "" && err == nil {
		in.Class, err = s.store.ClassOf(ctx, teacher.ID, class)
	}
	in.Teacher = teacher
	return in, err
}
