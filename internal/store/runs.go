package store

import "context"

// Run is something that a student ran or wrote in class without submitting it.
type Run struct {
	ID, StudentID string
	AssignmentID  string // empty outside an assignment
	MadeAt        int64
	Scenario      string
	Steps         int
}

const selectRuns = `SELECT id, student_id, coalesce(assignment_id, ''), made_at, scenario, steps FROM runs `

func (r *Run) columns() []any {
	return []any{&r.ID, &r.StudentID, &r.AssignmentID, &r.MadeAt, &r.Scenario, &r.Steps}
}

// AddRun stores a run in place of any equal one, and forgets all but the student's latest so many.
func (s *Store) AddRun(ctx context.Context, r Run, document []byte, keep int) error {
	return s.write(ctx, addingRun(r, document, keep)...)
}

func addingRun(r Run, document []byte, keep int) []statement {
	return []statement{
		may(`DELETE FROM runs WHERE student_id = ? AND assignment_id IS ? AND steps = ? AND document = ?`,
			r.StudentID, orNull(r.AssignmentID), r.Steps, document),
		needs(`INSERT INTO runs (id, student_id, assignment_id, made_at, scenario, steps, document) VALUES (?, ?, ?, ?, ?, ?, ?)`,
			r.ID, r.StudentID, orNull(r.AssignmentID), r.MadeAt, r.Scenario, r.Steps, document),
		may(`DELETE FROM runs WHERE number IN (SELECT number FROM runs WHERE student_id = ? ORDER BY number DESC LIMIT -1 OFFSET ?)`,
			r.StudentID, keep),
	}
}

// Run finds a run.
func (s *Store) Run(ctx context.Context, id string) (Run, error) {
	return one[Run](ctx, s, selectRuns+`WHERE id = ?`, id)
}

// RunDocument gives a run's document.
func (s *Store) RunDocument(ctx context.Context, id string) (document []byte, err error) {
	err = s.db.QueryRowContext(ctx, `SELECT document FROM runs WHERE id = ?`, id).Scan(&document)
	return document, classify(err)
}

// Runs lists a student's runs, the newest first.
func (s *Store) Runs(ctx context.Context, student string) ([]Run, error) {
	return all[Run](ctx, s, selectRuns+`WHERE student_id = ? ORDER BY number DESC`, student)
}
