package store

import "context"

// Class is a group of students.
type Class struct {
	ID, Name string
	// Code is short enough to type. LinkKey, which cannot be guessed, stands for it in the class's link.
	Code, LinkKey string
	Open          bool
	// SentTo is the route that the teacher last sent everyone to, and SentTurn counts the times.
	SentTo   string
	SentTurn int
	Students int
	MadeAt   int64
}

const selectClasses = `SELECT c.id, c.name, c.code, c.link_key, c.open, c.sent_to, c.sent_turn, c.made_at,
	(SELECT count(*) FROM students WHERE class_id = c.id) FROM classes c `

func (c *Class) columns() []any {
	return []any{&c.ID, &c.Name, &c.Code, &c.LinkKey, &c.Open, &c.SentTo, &c.SentTurn, &c.MadeAt, &c.Students}
}

// AddClass stores an open class with its first teacher. A code in use is [ErrTaken].
func (s *Store) AddClass(ctx context.Context, c Class, teacher string) error {
	return s.write(ctx,
		needs(`INSERT INTO classes (id, name, code, link_key, made_at) VALUES (?, ?, ?, ?, unixepoch())`, c.ID, c.Name, c.Code, c.LinkKey),
		needs(`INSERT INTO class_teachers VALUES (?, ?)`, c.ID, teacher))
}

// Class finds a class.
func (s *Store) Class(ctx context.Context, id string) (Class, error) {
	return one[Class](ctx, s, selectClasses+`WHERE c.id = ?`, id)
}

// ClassByCode finds a class by its code or by its link's key.
func (s *Store) ClassByCode(ctx context.Context, code string) (Class, error) {
	return one[Class](ctx, s, selectClasses+`WHERE c.code = ?1 OR c.link_key = ?1`, code)
}

// ClassOf finds a class, provided that it is the teacher's.
func (s *Store) ClassOf(ctx context.Context, teacher, id string) (Class, error) {
	return one[Class](ctx, s, selectClasses+`JOIN class_teachers ON class_id = c.id WHERE teacher_id = ? AND c.id = ?`, teacher, id)
}

// ClassesOf lists a teacher's classes, the newest first.
func (s *Store) ClassesOf(ctx context.Context, teacher string) ([]Class, error) {
	return all[Class](ctx, s, selectClasses+`JOIN class_teachers ON class_id = c.id WHERE teacher_id = ? ORDER BY c.made_at DESC, c.rowid DESC`, teacher)
}

// RenameClass changes a class's name.
func (s *Store) RenameClass(ctx context.Context, id, name string) error {
	return s.write(ctx, needs(`UPDATE classes SET name = ? WHERE id = ?`, name, id))
}

// OpenClass says whether new students may join.
func (s *Store) OpenClass(ctx context.Context, id string, open bool) error {
	return s.write(ctx, needs(`UPDATE classes SET open = ? WHERE id = ?`, open, id))
}

// RecodeClass gives a class another code and a new link. A code in use is [ErrTaken].
func (s *Store) RecodeClass(ctx context.Context, id, code string) error {
	return s.write(ctx, needs(`UPDATE classes SET code = ?, link_key = ? WHERE id = ?`, code, NewID(), id))
}

// SendClass notes where everyone should go. An empty route leaves them be.
func (s *Store) SendClass(ctx context.Context, id, route string) error {
	return s.write(ctx, needs(`UPDATE classes SET sent_to = ?, sent_turn = sent_turn + 1 WHERE id = ?`, route, id))
}

// UnsendClass withdraws a route that no longer leads anywhere, if that is where the class was sent.
func (s *Store) UnsendClass(ctx context.Context, id, route string) error {
	return s.write(ctx, may(`UPDATE classes SET sent_to = '' WHERE id = ? AND sent_to = ?`, id, route))
}

// DeleteClass erases a class with all its students, assignments, attempts, runs, hints and live sessions.
func (s *Store) DeleteClass(ctx context.Context, id string) error {
	return s.erase(ctx, needs(`DELETE FROM classes WHERE id = ?`, id))
}

// ClassTeachers lists those who teach a class.
func (s *Store) ClassTeachers(ctx context.Context, id string) ([]Teacher, error) {
	return all[Teacher](ctx, s, selectTeachers+`JOIN class_teachers ON teacher_id = t.id WHERE class_id = ? ORDER BY t.name`, id)
}

// AddClassTeacher lets a teacher do all that the class's others can.
func (s *Store) AddClassTeacher(ctx context.Context, id, teacher string) error {
	return s.write(ctx, may(`INSERT OR IGNORE INTO class_teachers VALUES (?, ?)`, id, teacher))
}

// RemoveClassTeacher takes a teacher off a class. For the last one it gives [ErrNotFound].
func (s *Store) RemoveClassTeacher(ctx context.Context, id, teacher string) error {
	return s.write(ctx, needs(`DELETE FROM class_teachers WHERE class_id = ?1 AND teacher_id = ?2
		AND (SELECT count(*) FROM class_teachers WHERE class_id = ?1) > 1`, id, teacher))
}
