package store

import "context"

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
