package store

import (
	"context"
	"time"
)

// LiveSession is a run that several people share, as it was last saved.
type LiveSession struct {
	ID string
	// ClassID and StudentID, either of which may be empty, say whose deletion takes it too.
	ClassID, StudentID string
	Roles, Document    []byte
}

func (l *LiveSession) columns() []any {
	return []any{&l.ID, &l.ClassID, &l.StudentID, &l.Roles, &l.Document}
}

// AddLiveSession stores a new live session.
func (s *Store) AddLiveSession(ctx context.Context, l LiveSession) error {
	return s.write(ctx, needs(`INSERT INTO live_sessions VALUES (?, ?, ?, unixepoch(), ?, ?)`,
		l.ID, orNull(l.ClassID), orNull(l.StudentID), l.Roles, l.Document))
}

// SaveLiveSession stores how a live session stands now.
func (s *Store) SaveLiveSession(ctx context.Context, id string, roles, document []byte) error {
	return s.write(ctx, needs(`UPDATE live_sessions SET saved_at = unixepoch(), roles = ?, document = ? WHERE id = ?`, roles, document, id))
}

// LiveSession finds a live session.
func (s *Store) LiveSession(ctx context.Context, id string) (LiveSession, error) {
	return one[LiveSession](ctx, s,
		`SELECT id, coalesce(class_id, ''), coalesce(student_id, ''), roles, document FROM live_sessions WHERE id = ?`, id)
}

// DeleteLiveSession ends a live session for good, and stops sending any class there.
func (s *Store) DeleteLiveSession(ctx context.Context, id, route string) error {
	return s.writeEvenIfFull(ctx, needs(`DELETE FROM live_sessions WHERE id = ?`, id), may(`UPDATE classes SET sent_to = '' WHERE sent_to = ?`, route))
}

// DeleteOldLiveSessions ends the live sessions that were last saved before a time, and stops sending any class there.
// A session's route is the prefix and its id.
func (s *Store) DeleteOldLiveSessions(ctx context.Context, before time.Time, routePrefix string) error {
	return s.write(ctx,
		may(`UPDATE classes SET sent_to = '' WHERE sent_to IN (SELECT ? || id FROM live_sessions WHERE saved_at < ?)`, routePrefix, before.Unix()),
		may(`DELETE FROM live_sessions WHERE saved_at < ?`, before.Unix()))
}
