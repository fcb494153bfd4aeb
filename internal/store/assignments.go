package store

import "context"

// Assignment is a challenge set for a class.
type Assignment struct {
	ID, ClassID, Title, Instructions string
	DueAt                            int64 // 0 if it has no due time
	Published                        bool
	Challenge                        []byte
	Attempted                        bool
}

const selectAssignments = `SELECT id, class_id, title, instructions, due_at, published, challenge,
	EXISTS (SELECT 1 FROM attempts WHERE assignment_id = a.id) FROM assignments a `

func (a *Assignment) columns() []any {
	return []any{&a.ID, &a.ClassID, &a.Title, &a.Instructions, &a.DueAt, &a.Published, &a.Challenge, &a.Attempted}
}

// SaveAssignment adds an assignment or changes it. Once it has an attempt, another challenge is refused with [ErrNotFound].
func (s *Store) SaveAssignment(ctx context.Context, a Assignment) error {
	return s.write(ctx, needs(`INSERT INTO assignments (id, class_id, title, instructions, due_at, published, challenge)
		VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7) ON CONFLICT (id) DO UPDATE SET title = ?3, instructions = ?4, due_at = ?5, published = ?6,
		challenge = ?7 WHERE challenge = ?7 OR NOT EXISTS (SELECT 1 FROM attempts WHERE assignment_id = ?1)`,
		a.ID, a.ClassID, a.Title, a.Instructions, a.DueAt, a.Published, a.Challenge))
}

// Assignment finds an assignment.
func (s *Store) Assignment(ctx context.Context, id string) (Assignment, error) {
	return one[Assignment](ctx, s, selectAssignments+`WHERE id = ?`, id)
}

// Assignments lists a class's assignments in the order that they were made.
func (s *Store) Assignments(ctx context.Context, class string) ([]Assignment, error) {
	return all[Assignment](ctx, s, selectAssignments+`WHERE class_id = ? ORDER BY number`, class)
}

// Heading names an assignment.
type Heading struct{ ID, Title, ClassName string }

func (h *Heading) columns() []any { return []any{&h.ID, &h.Title, &h.ClassName} }

// AssignmentsOfTeacher lists the assignments of all a teacher's classes, the newest class first.
func (s *Store) AssignmentsOfTeacher(ctx context.Context, teacher string) ([]Heading, error) {
	return all[Heading](ctx, s, `SELECT a.id, a.title, c.name FROM assignments a JOIN classes c ON c.id = a.class_id
		JOIN class_teachers t ON t.class_id = c.id WHERE teacher_id = ? ORDER BY c.made_at DESC, c.rowid DESC, a.number`, teacher)
}

// DeleteAssignment erases an assignment with its attempts and runs.
func (s *Store) DeleteAssignment(ctx context.Context, id string) error {
	return s.erase(ctx, needs(`DELETE FROM assignments WHERE id = ?`, id))
}
