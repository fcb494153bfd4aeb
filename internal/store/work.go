package store

import "context"

// WorkingCopy is the current text of one of a student's programs. migrations/00006_work.sql explains its fields.
type WorkingCopy struct {
	StudentID, Key, Title string
	Version               int64
	Writer                string
	Seq                   int64
	Rival                 string
	SavedAt               int64
	Document, Original    []byte
}

const selectCopies = `SELECT student_id, key, title, version, writer, seq, rival, saved_at, document, original FROM working_copies `

func (c *WorkingCopy) columns() []any {
	return []any{&c.StudentID, &c.Key, &c.Title, &c.Version, &c.Writer, &c.Seq, &c.Rival, &c.SavedAt, &c.Document, &c.Original}
}

// HistoryEntry is a text or a run that something has replaced.
type HistoryEntry struct {
	StudentID string `json:"-"`
	Key       string `json:"-"`
	Title     string `json:"-"`
	ID        string `json:"id"`
	Reason    string `json:"reason"`
	Steps     int    `json:"steps,omitempty"`
	MadeAt    int64  `json:"at"`
	Document  []byte `json:"-"` // left out of lists
}

func (e *HistoryEntry) columns() []any {
	return []any{&e.ID, &e.Reason, &e.Steps, &e.MadeAt, &e.Document}
}

// Program is something that a student has a working copy or a history of.
type Program struct {
	Key     string `json:"key"`
	Title   string `json:"title"`
	SavedAt int64  `json:"at"`
}

func (p *Program) columns() []any { return []any{&p.Key, &p.Title, &p.SavedAt} }

// WorkingCopy finds a student's working copy.
func (s *Store) WorkingCopy(ctx context.Context, student, key string) (WorkingCopy, error) {
	return one[WorkingCopy](ctx, s, selectCopies+`WHERE student_id = ? AND key = ?`, student, key)
}

// LatestWorkingCopy finds the one that a student saved last, among those whose keys begin with a prefix.
func (s *Store) LatestWorkingCopy(ctx context.Context, student, prefix string) (WorkingCopy, error) {
	return one[WorkingCopy](ctx, s, selectCopies+`WHERE student_id = ? AND instr(key, ?) = 1 ORDER BY saved_at DESC, rowid DESC LIMIT 1`, student, prefix)
}

// SaveWorkingCopy writes a copy together with entries of the history, or neither. It fails with [ErrNotFound] unless
// the stored version is still the one that was read, which is 0 where there was no copy.
func (s *Store) SaveWorkingCopy(ctx context.Context, c WorkingCopy, read int64, entries ...HistoryEntry) error {
	statements := []statement{needs(`INSERT INTO working_copies VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, nullif(?10, x''))
		ON CONFLICT DO UPDATE SET title = ?3, version = ?4, writer = ?5, seq = ?6, rival = ?7, saved_at = ?8, document = ?9,
		original = nullif(?10, x'') WHERE version = ?11`,
		c.StudentID, c.Key, c.Title, c.Version, c.Writer, c.Seq, c.Rival, c.SavedAt, c.Document, c.Original, read)}
	for _, entry := range entries {
		statements = append(statements, addingToHistory(entry))
	}
	return s.write(ctx, statements...)
}

// AddToHistory stores an entry, and forgets all but the latest so many of the student's entries whose reason is "run".
func (s *Store) AddToHistory(ctx context.Context, entry HistoryEntry, keptRuns int) error {
	return s.write(ctx, addingToHistory(entry), may(`DELETE FROM work_history WHERE number IN (SELECT number FROM work_history
		WHERE student_id = ? AND reason = 'run' ORDER BY number DESC LIMIT -1 OFFSET ?)`, entry.StudentID, keptRuns))
}

// addingToHistory replaces any entry with the same document, which so becomes the newest.
func addingToHistory(e HistoryEntry) statement {
	return needs(`INSERT OR REPLACE INTO work_history (student_id, key, id, title, reason, steps, made_at, document) VALUES (?, ?, ?, ?, ?, ?, ?, ?)`,
		e.StudentID, e.Key, e.ID, e.Title, e.Reason, e.Steps, e.MadeAt, e.Document)
}

// History lists the entries of one program, the newest first and without their documents.
func (s *Store) History(ctx context.Context, student, key string) ([]HistoryEntry, error) {
	return all[HistoryEntry](ctx, s, `SELECT id, reason, steps, made_at, NULL FROM work_history WHERE student_id = ? AND key = ? ORDER BY number DESC`, student, key)
}

// HistoryEntry finds one entry, with its document.
func (s *Store) HistoryEntry(ctx context.Context, student, key, id string) (HistoryEntry, error) {
	return one[HistoryEntry](ctx, s, `SELECT id, reason, steps, made_at, document FROM work_history WHERE student_id = ? AND key = ? AND id = ?`, student, key, id)
}

// Programs lists a student's programs, the one that was saved last first.
func (s *Store) Programs(ctx context.Context, student string) ([]Program, error) {
	return all[Program](ctx, s, `SELECT key, title, saved_at FROM working_copies WHERE student_id = ?1
		UNION ALL SELECT key, title, max(made_at) FROM work_history WHERE student_id = ?1
			AND key NOT IN (SELECT key FROM working_copies WHERE student_id = ?1) GROUP BY key
		ORDER BY 3 DESC`, student)
}

// WorkSize gives how many working copies a student has, and the bytes of those and of the texts in their history.
func (s *Store) WorkSize(ctx context.Context, student string) (copies int, bytes int64, err error) {
	err = s.db.QueryRowContext(ctx, `SELECT count(*), coalesce(sum(length(document) + coalesce(length(original), 0)), 0) +
		(SELECT coalesce(sum(length(document)), 0) FROM work_history WHERE student_id = ?1 AND reason != 'run')
		FROM working_copies WHERE student_id = ?1`, student).Scan(&copies, &bytes)
	return copies, bytes, classify(err)
}

// DeleteWork deletes one entry of a program's history, or with no id, the program with all its history.
func (s *Store) DeleteWork(ctx context.Context, student, key, id string) error {
	return s.writeEvenIfFull(ctx,
		may(`DELETE FROM work_history WHERE student_id = ?1 AND key = ?2 AND ?3 IN (id, '')`, student, key, id),
		may(`DELETE FROM working_copies WHERE student_id = ?1 AND key = ?2 AND ?3 = ''`, student, key, id))
}

// mergingWork moves one student's work to another. Where both have a copy of a program, the newer stays, and the older
// goes into the history as its rival. The version moves past both, so that no open tab takes the result for its own.
func mergingWork(from, into string) []statement {
	const pairs = ` FROM working_copies a JOIN working_copies b ON a.key = b.key AND a.student_id != b.student_id
		WHERE a.student_id IN (?1, ?2) AND b.student_id IN (?1, ?2) AND (a.saved_at, a.rowid) < (b.saved_at, b.rowid)`
	const id = `'merged-' || a.student_id || '-' || a.version`
	return []statement{
		may(`UPDATE OR IGNORE work_history SET student_id = ?2 WHERE student_id = ?1`, from, into),
		may(`INSERT OR REPLACE INTO work_history (student_id, key, id, title, reason, steps, made_at, document)
			SELECT ?2, a.key, `+id+`, a.title, 'merge', 0, a.saved_at, a.document`+pairs, from, into),
		may(`UPDATE working_copies SET version = past, rival = iif(differs, loser, rival) FROM (SELECT b.rowid AS winner,
			a.version + b.version AS past, a.document != b.document AS differs, `+id+` AS loser`+pairs+`) WHERE rowid = winner`, from, into),
		may(`DELETE FROM working_copies WHERE rowid IN (SELECT a.rowid`+pairs+`)`, from, into),
		may(`UPDATE working_copies SET student_id = ?2 WHERE student_id = ?1`, from, into),
		may(`UPDATE sign_ins SET student_id = ?2, merged_from = coalesce(merged_from, ?1) WHERE student_id = ?1`, from, into),
	}
}

// Merger is a student who has been merged into another.
type Merger struct{ From, Into string }

func (m *Merger) columns() []any { return []any{&m.From, &m.Into} }

// MergerOf finds whom a student was merged into, provided that they were signed in somewhere at the time.
func (s *Store) MergerOf(ctx context.Context, student string) (Merger, error) {
	return one[Merger](ctx, s, `SELECT merged_from, student_id FROM sign_ins WHERE merged_from = ?`, student)
}

// MergerByToken finds the merger that signed a browser out.
func (s *Store) MergerByToken(ctx context.Context, token string) (Merger, error) {
	return one[Merger](ctx, s, `SELECT merged_from, student_id FROM sign_ins WHERE token = ? AND merged_from IS NOT NULL AND expires_at >= unixepoch()`, digest(token))
}
