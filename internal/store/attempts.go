package store

import "context"

// Attempt is one submission, without its documents.
type Attempt struct {
	ID, AssignmentID, StudentID string
	MadeAt                      int64
	Grade
}

// Grade is how an attempt fared. Its Status is empty until it has been graded.
type Grade struct {
	Status, Property string
	Line             int
	Result           []byte // the whole judgement, but for its run
}

const selectAttempts = `SELECT id, assignment_id, student_id, made_at, status, property, line, result FROM attempts `

func (a *Attempt) columns() []any {
	return []any{&a.ID, &a.AssignmentID, &a.StudentID, &a.MadeAt, &a.Status, &a.Property, &a.Line, &a.Result}
}

// AddAttempt stores a student's work, to be graded.
func (s *Store) AddAttempt(ctx context.Context, a Attempt, work []byte) error {
	return s.write(ctx, needs(`INSERT INTO attempts (id, assignment_id, student_id, made_at, work) VALUES (?, ?, ?, ?, ?)`,
		a.ID, a.AssignmentID, a.StudentID, a.MadeAt, work))
}

// GradeAttempt stores an attempt's grade, with the document that was judged if there is one.
func (s *Store) GradeAttempt(ctx context.Context, id string, g Grade, judged []byte) error {
	return s.write(ctx, needs(`UPDATE attempts SET status = ?, property = ?, line = ?, result = ?, judged = nullif(?, x'') WHERE id = ?`,
		g.Status, g.Property, g.Line, g.Result, judged, id))
}

// Attempt finds an attempt.
func (s *Store) Attempt(ctx context.Context, id string) (Attempt, error) {
	return one[Attempt](ctx, s, selectAttempts+`WHERE id = ?`, id)
}

// AttemptDocuments gives what the student sent, and what was judged. Until there is one, that is the work again.
func (s *Store) AttemptDocuments(ctx context.Context, id string) (work, judged []byte, err error) {
	err = s.db.QueryRowContext(ctx, `SELECT work, coalesce(judged, work) FROM attempts WHERE id = ?`, id).Scan(&work, &judged)
	return work, judged, classify(err)
}

// AttemptsOfClass lists a class's attempts, the oldest first and without their Result.
func (s *Store) AttemptsOfClass(ctx context.Context, class string) ([]Attempt, error) {
	return all[Attempt](ctx, s, `SELECT id, assignment_id, student_id, made_at, status, property, line, NULL FROM attempts
		WHERE assignment_id IN (SELECT id FROM assignments WHERE class_id = ?) ORDER BY number`, class)
}

// AttemptsOfStudent lists a student's attempts, the oldest first.
func (s *Store) AttemptsOfStudent(ctx context.Context, student string) ([]Attempt, error) {
	return all[Attempt](ctx, s, selectAttempts+`WHERE student_id = ? ORDER BY number`, student)
}

// UngradedAttempts lists those that wait for a grade, the oldest first.
func (s *Store) UngradedAttempts(ctx context.Context) ([]Attempt, error) {
	return all[Attempt](ctx, s, selectAttempts+`WHERE status = '' ORDER BY number`)
}
