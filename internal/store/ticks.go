package store

import "context"

// Tick is a part of a lesson whose goal a student has met.
type Tick struct{ StudentID, Part string }

func (t *Tick) columns() []any { return []any{&t.StudentID, &t.Part} }

// AddTick stores a tick, unless it is there already.
func (s *Store) AddTick(ctx context.Context, t Tick) error {
	return s.write(ctx, may(`INSERT INTO ticks (student_id, part) VALUES (?, ?) ON CONFLICT DO NOTHING`, t.StudentID, t.Part))
}

// Ticks lists the parts that a student has done. It is never nil.
func (s *Store) Ticks(ctx context.Context, student string) ([]string, error) {
	ticks, err := all[Tick](ctx, s, `SELECT student_id, part FROM ticks WHERE student_id = ?`, student)
	parts := make([]string, len(ticks))
	for i, tick := range ticks {
		parts[i] = tick.Part
	}
	return parts, err
}

// TicksOfClass lists the ticks of all of a class's students.
func (s *Store) TicksOfClass(ctx context.Context, class string) ([]Tick, error) {
	return all[Tick](ctx, s, `SELECT student_id, part FROM ticks JOIN students s ON s.id = student_id WHERE s.class_id = ?`, class)
}
