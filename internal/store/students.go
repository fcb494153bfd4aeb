package store

import "context"

// Student is a member of one class.
type Student struct {
	ID, ClassID, Name string
	// Code lets them carry on from another machine.
	Code string
	// HandAt is when they raised their hand, or 0 while it is down.
	HandAt    int64
	ClassName string
}

const selectStudents = `SELECT s.id, s.class_id, s.name, s.code, s.hand_at, c.name FROM students s JOIN classes c ON c.id = s.class_id `

func (s *Student) columns() []any {
	return []any{&s.ID, &s.ClassID, &s.Name, &s.Code, &s.HandAt, &s.ClassName}
}

// AddStudent stores a student.
func (s *Store) AddStudent(ctx context.Context, st Student) error {
	return s.write(ctx, needs(`INSERT INTO students (id, class_id, name, code) VALUES (?, ?, ?, ?)`, st.ID, st.ClassID, st.Name, st.Code))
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

// Hint is a teacher's note to one student.
type Hint struct {
	Number int64  `json:"number"`
	MadeAt int64  `json:"at"`
	Read   bool   `json:"read"`
	Text   string `json:"text"`
}

func (h *Hint) columns() []any { return []any{&h.Number, &h.MadeAt, &h.Read, &h.Text} }

// AddHint stores a hint, and lowers the student's hand.
func (s *Store) AddHint(ctx context.Context, student, text string) error {
	return s.write(ctx, needs(`UPDATE students SET hand_at = 0 WHERE id = ?`, student),
		needs(`INSERT INTO hints (student_id, made_at, text) VALUES (?, unixepoch(), ?)`, student, text))
}

// Hints lists a student's hints, the oldest first.
func (s *Store) Hints(ctx context.Context, student string) ([]Hint, error) {
	return all[Hint](ctx, s, `SELECT number, made_at, read, text FROM hints WHERE student_id = ? ORDER BY number`, student)
}

// ReadHints marks a student's hints as read, up to one of them.
func (s *Store) ReadHints(ctx context.Context, student string, upTo int64) error {
	return s.write(ctx, may(`UPDATE hints SET read = 1 WHERE student_id = ? AND number <= ? AND NOT read`, student, upTo))
}
