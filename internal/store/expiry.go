package store

import (
	"context"
	"time"
)

// LowerOldHands lowers the hands that were raised before a time, and lists their students.
func (s *Store) LowerOldHands(ctx context.Context, before time.Time) ([]Student, error) {
	students, err := all[Student](ctx, s, selectStudents+`WHERE s.hand_at BETWEEN 1 AND ?`, before.Unix())
	if len(students) == 0 {
		return nil, err
	}
	return students, s.write(ctx, may(`UPDATE students SET hand_at = 0 WHERE hand_at BETWEEN 1 AND ?`, before.Unix()))
}

// DeleteOldLiveSessions ends the live sessions that were last saved before a time, and stops sending any class there.
// A session's route is the prefix and its id.
func (s *Store) DeleteOldLiveSessions(ctx context.Context, before time.Time, routePrefix string) error {
	return s.write(ctx,
		may(`UPDATE classes SET sent_to = '' WHERE sent_to IN (SELECT ? || id FROM live_sessions WHERE saved_at < ?)`, routePrefix, before.Unix()),
		may(`DELETE FROM live_sessions WHERE saved_at < ?`, before.Unix()))
}
