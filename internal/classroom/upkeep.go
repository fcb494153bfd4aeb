package classroom

import (
	"context"
	"time"

	"molinete/internal/classroom/live"
)

// HandLife is how long a hand stays up. One that was left so at the end of a lab is down by the next.
const HandLife = 2 * time.Hour

const (
	gradingInterval = 20 * time.Second
	expiryInterval  = 10 * time.Minute
)

// Start does what no request asks for, now and from time to time until the school closes: it grades the attempts
// that have no grade, and ends what has been left for too long.
func (s *School) Start(rooms *live.Rooms) {
	s.every(gradingInterval, "finding ungraded attempts", s.gradeLeftovers)
	s.every(expiryInterval, "lowering old hands", func(ctx context.Context) error { return s.lowerOldHands(ctx, time.Now()) })
	s.every(expiryInterval, "ending old live sessions", func(ctx context.Context) error { return rooms.Expire(ctx, time.Now()) })
}

func (s *School) every(interval time.Duration, doing string, chore func(context.Context) error) {
	s.inBackground(func() {
		for s.closing.Err() == nil {
			s.report(doing, chore(s.closing))
			select {
			case <-s.closing.Done():
			case <-time.After(interval):
			}
		}
	})
}

func (s *School) lowerOldHands(ctx context.Context, now time.Time) error {
	students, err := s.store.LowerOldHands(ctx, now.Add(-HandLife))
	for _, student := range students {
		err = s.changedStudent(student, err)
	}
	return err
}
