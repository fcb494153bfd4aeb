package store

import (
	"context"
	"time"
)

// Student is a member of one class.
type Student struct {
	ID, ClassID, Name string
	// Code lets them carry on from another machine.
	Code string
	// HandAt is when they raised their hand, or 0 while it is down.
	HandAt    int64
	MadeAt    int64
	ClassName string
}

const selectStudents = `SELECT s.id, s.class_id, s.name, s.code, s.hand_at, s.made_at, c.name
	FROM students s JOIN classes c ON c.id = s.class_id `

func (s *Student) columns() []any {
	return []any{&s.ID, &s.ClassID, &s.Name, &s.Code, &s.HandAt, &s.MadeAt, &s.ClassName}
}

// AddStudent stores a student.
func (s *Store) AddStudent(ctx context.Context, st Student) error {
	return s.write(ctx, needs(`INSERT INTO students (id, class_id, name, code, made_at) VALUES (?, ?, ?, ?, unixepoch())`,
		st.ID, st.ClassID, st.Name, st.Code))
}

// Student finds a student.
func (s *Store) Student(ctx context.Context, id string) (Student, error) {
	return one[Student](ctx, s, selectStudents+`WHERE s.id = ?`, id)
}

// StudentByCode finds a student by their personal code.
func (s *Store) StudentByCode(ctx context.Context, code string) (Student, error) {
	return one[Student](ctx, s, selectStudents+`WHERE s.code = ?`, code)
}

// Students lists a class in the order that it joined.
func (s *Store) Students(ctx context.Context, class string) ([]Student, error) {
	return all[Student](ctx, s, selectStudents+`WHERE s.class_id = ? ORDER BY s.number`, class)
}

// RenameStudent changes a student's name.
func (s *Store) RenameStudent(ctx context.Context, id, name string) error {
	return s.write(ctx, needs(`UPDATE students SET name = ? WHERE id = ?`, name, id))
}

// RecodeStudent gives a student another personal code, and signs them out everywhere.
func (s *Store) RecodeStudent(ctx context.Context, id, code string) error {
	return s.write(ctx, needs(`UPDATE students SET code = ? WHERE id = ?`, code, id), may(`DELETE FROM sign_ins WHERE student_id = ?`, id))
}

// SetHand raises or lowers a student's hand. One that is up keeps its time.
func (s *Store) SetHand(ctx context.Context, id string, up bool) error {
	return s.write(ctx, may(`UPDATE students SET hand_at = unixepoch() * ?1 WHERE id = ?2 AND (hand_at > 0) != ?1`, up, id))
}

// DeleteStudent erases a student with all their work.
func (s *Store) DeleteStudent(ctx context.Context, id string) error {
	return s.erase(ctx, needs(`DELETE FROM students WHERE id = ?`, id))
}

// MergeStudents gives one student the work, attempts, runs, hints, ticks and live sessions of another, who is deleted.
func (s *Store) MergeStudents(ctx context.Context, from, into string) error {
	statements := mergingWork(from, into)
	for _, table := range []string{"attempts", "runs", "hints", "ticks", "live_sessions"} {
		statements = append(statements, may(`UPDATE OR IGNORE `+table+` SET student_id = ? WHERE student_id = ?`, into, from))
	}
	return s.write(ctx, append(statements, needs(`DELETE FROM students WHERE id = ?`, from))...)
}

// LowerOldHands lowers the hands that were raised before a time, and lists their students.
func (s *Store) LowerOldHands(ctx context.Context, before time.Time) ([]Student, error) {
	students, err := all[Student](ctx, s, selectStudents+`WHERE s.hand_at BETWEEN 1 AND ?`, before.Unix())
	if len(students) == 0 {
		return nil, err
	}
	return students, s.write(ctx, may(`UPDATE students SET hand_at = 0 WHERE hand_at BETWEEN 1 AND ?`, before.Unix()))
}
